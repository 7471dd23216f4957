// What tools may rely on. Every name here keeps working in every later release.

export { isVector } from "./data/arrays.ts";
export { car, cdr, isProperList, list, listItems, listOf } from "./data/lists.ts";
export { makeInteger } from "./data/numbers.ts";
export { keyword, NIL, type Nil, symbol, T } from "./data/shared-symbols.ts";
export type { ArgumentsOf, Signature } from "./data/signature.ts";
export { isString, stringText } from "./data/strings.ts";
export { gensym, type LispObject, type LispSymbol, type Package } from "./data/symbols.ts";
export { type FormTemplate, type Insert, lisp } from "./data/template.ts";
export {
  type Character,
  type Complex,
  type Cons,
  type DoubleFloat,
  eql,
  type Float,
  type FunctionDescription,
  type Integer,
  isFloat,
  isInteger,
  isKeyword,
  isList,
  isNumber,
  type LispFunction,
  type LispNumber,
  type List,
  type Ratio,
  type Rational,
  type Real,
  type SingleFloat,
  type Value,
} from "./data/values.ts";
export { type ParseOptions, parse } from "./lossless/parse.ts";
export {
  type Branch,
  descendants,
  isForm,
  type Leaf,
  nodesAt,
  print,
  type SymbolLeaf,
  type SyntaxNode,
  type SyntaxTree,
} from "./lossless/tree.ts";
export {
  cons,
  isCharacter,
  isCons,
  isSymbol,
  makeCharacter,
  makeFloat,
  makeString,
  makeVector,
  vectorItems,
} from "./public/forms.ts";
export { type PrintOptions, printForm } from "./public/print-form.ts";
export {
  type ReaderContext,
  read,
  type SourceForm,
  type StandardClientOptions,
  standardClient,
} from "./public/read.ts";
export type { StageContext, StageResult } from "./public/stage.ts";
export { sourceOfBytes } from "./source/decode.ts";
export type { Diagnostic, Origin, Severity } from "./source/diagnostics.ts";
export type { Ranges } from "./source/ranges.ts";
export { renderDiagnostic } from "./source/render.ts";
export { type Position, type Range, Source } from "./source/source.ts";
export type { FloatFormatName } from "./syntax/number-tokens.ts";
export type { ReaderClient } from "./syntax/readtable.ts";
