// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// How Lisp's data is stored and taken apart.

export {
  ArrayHeader,
  arraySizeLimit,
  type ElementType,
  GeneralVector,
  generalElements,
  holdsCharacters,
  isBitVector,
  LispArray,
  SimpleVector,
} from "./data/arrays.ts";
export { BitVector, bitElements } from "./data/bit-vectors.ts";
export { characterName, codeOfName, digitWeight, downcase, isGraphic, tabulate, upcase } from "./data/characters.ts";
export {
  admitBignum,
  checkpoint,
  checkpointAt,
  foreseeInteger,
  heavyStep,
  type IntegerWatcher,
  watching,
} from "./data/checkpoints.ts";
export {
  asciiInCase,
  type Codes,
  codesOfText,
  copyCodes,
  joinCodes,
  sameCodes,
  startAlike,
  textOfCodes,
  unionOfCodes,
} from "./data/codes.ts";
export { Definitions, Namespace } from "./data/definitions.ts";
export { elementsForRange, elementTypes, integerElementTypes, isWideElementType } from "./data/element-types.ts";
export {
  errorOf,
  Fault,
  type FaultTemplate,
  indexError,
  type Message,
  message,
  objectsOfFault,
  programError,
  simpleError,
  typeError,
  unsupportedError,
} from "./data/faults.ts";
export { inherit } from "./data/inheritance.ts";
export { Journal } from "./data/journal.ts";
export { checkNesting, checkPlainLength, isStackOverflow, nestingLimit, plainArrayLimit } from "./data/limits.ts";
export {
  checkFormList,
  formItems,
  functionNameValue,
  ListBuilder,
  listLength,
  listOnto,
  measureList,
  parseFunctionName,
  startsWith,
} from "./data/lists.ts";
export { doubleElements, IntegerVector, octetElements, singleElements } from "./data/number-vectors.ts";
export {
  approximate,
  bigGcd,
  bitLength,
  doubleFormat,
  type FloatFormat,
  highIndex,
  isBetweenSingles,
  lowIndex,
  makeComplex,
  makeRational,
  mostNegativeFixnum,
  roundQuotient,
  singleFormat,
  toBigInt,
  toFixnum,
  wordHalves,
  wordMemory,
} from "./data/numbers.ts";
export { intern, PackageTable } from "./data/package-table.ts";
export {
  commonLispPackage,
  keywordPackage,
  Nil,
  situPackage,
  standardSymbolCount,
  systemPackage,
} from "./data/shared-symbols.ts";
export { showFault, showForm, showMessage } from "./data/show.ts";
export {
  type Argument,
  ArityFault,
  arityError,
  checkKeywords,
  describeArity,
  destructure,
  findKeyword,
  type KeywordArguments,
  type LambdaListPattern,
  lambdaListPattern,
  maximumArguments,
} from "./data/signature.ts";
export { typedZeros } from "./data/slabs.ts";
export {
  activeCount,
  allocateString,
  baseCharacterElements,
  baseCharacterLimit,
  characterElements,
  leadingCodes,
  makeString,
  nameCodes,
  nameString,
  nilElements,
  SimpleString,
  stringCodes,
} from "./data/strings.ts";
export { LispObject, LispSymbol, Package, setterSymbol, symbolSerial } from "./data/symbols.ts";
export { formTemplate } from "./data/template.ts";
export {
  Character,
  Complex,
  Cons,
  characterCodeLimit,
  DoubleFloat,
  fromBoolean,
  isRational,
  isReal,
  isTrue,
  Ratio,
  SingleFloat,
} from "./data/values.ts";
export { wordElementTypes } from "./data/word-vectors.ts";

// Source texts, ranges and diagnostics.

export { findDamage, opaqueTokens, RepairedSource } from "./source/damage.ts";
export { type DecodedSource, decodeSource, keepingOffsets, normalizeSourceText } from "./source/decode.ts";
export { type Expansion, isError, unknownOrigin } from "./source/diagnostics.ts";
export { describeLookalike, findLookalike } from "./source/lookalikes.ts";
export { Ranges } from "./source/ranges.ts";
export { harmless, renderExcerpt, renderLocation } from "./source/render.ts";
export { sourceOf } from "./source/source.ts";
export { consesOf, guessedOccurrences, traceSymbols } from "./source/trace-symbols.ts";

// The lossless tree, as forms.

export { featureHolds } from "./lossless/features.ts";
export { FormMaker } from "./lossless/forms.ts";
export { TolerantClient } from "./lossless/tolerant-client.ts";

// The reader algorithm and readtables.

export { type CharacterInput, endOfInput, TextInput } from "./syntax/input.ts";
export { parseIntegerText, parseNumberToken } from "./syntax/number-tokens.ts";
export { Reader } from "./syntax/reader.ts";
export {
  type DispatchTable,
  type MacroReader,
  type MacroSyntax,
  type ReaderHost,
  type ReaderMacro,
  type ReadState,
  Readtable,
  type ReadtableCase,
} from "./syntax/readtable.ts";
export { makeUserPackage, StandaloneClient } from "./syntax/standalone-client.ts";
export { dispatchingMacro, readDispatched, standardReadtable } from "./syntax/standard-readtable.ts";

// What is behind the public entrance.

export { printAtom } from "./public/print-form.ts";
export { type FormReader, plainClient, standardFormReader } from "./public/read.ts";
export { diagnosticOfFault, runStage } from "./public/stage.ts";
