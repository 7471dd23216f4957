import { compilerMacros, globalVariables, macros, specialOperators } from "@situ-lisp/expander/internal";
import { type LispFunction, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { functionNameValue, LispSymbol, setterSymbol } from "@situ-lisp/reader/internal";
import { codeOf, type Image, positionInCode } from "@situ-lisp/runtime/internal";
import { findClass } from "../objects/classes.ts";
import { defineGeneric, defineMethod } from "../objects/declarations.ts";
import { genericFunctionOf } from "../objects/generic-functions.ts";
import { asOutputStream } from "../streams/designators.ts";
import { macroLambdaLists, Section } from "../support/section.ts";
import { derivedTypes } from "../types/derived-types.ts";
import { heading, type Part, partsOf, showPart } from "./parts.ts";
import { brief, writeLines } from "./text.ts";

export const description = new Section();

function indented(lines: readonly string[]): string[] {
  return lines.map((line: string) => `  ${line}`);
}

function documentationLines(image: Image, subject: Value, type: Value): string[] {
  const text = image.call("documentation", subject, type);
  return text === NIL ? [] : ["Documentation:", ...indented(stringText(text).split("\n"))];
}

function lambdaListLines(lambdaList: string | undefined): string[] {
  return lambdaList === undefined ? [] : [`Lambda list: (${lambdaList.toUpperCase()})`];
}

function sourceLines(described: LispFunction): string[] {
  const code = codeOf(described);
  const position = code && positionInCode(code, 0);
  if (code?.source === undefined || position === undefined) return [];
  return [`Source: ${typeof code.source === "string" ? code.source : code.source.name}:${position.line}`];
}

function functionLines(image: Image, described: LispFunction): string[] {
  const generic = genericFunctionOf(described);
  const text = documentationLines(image, described, T);
  if (generic === undefined)
    return [...lambdaListLines(described.description?.lambdaList), ...text, ...sourceLines(described)];
  const methods = generic.methods.map((method: Value) => brief(image, method));
  return [...lambdaListLines(described.description?.lambdaList), ...text, "Methods:", ...indented(methods)];
}

/** What a symbol is as an operator, if it is one. */
export function operatorKind(image: Image, name: LispSymbol): string | undefined {
  if (specialOperators.has(name)) return "special operator";
  if (image.definitions.get(macros, name) !== undefined) return "macro";
  const definition = image.cell(name).function;
  return definition && (genericFunctionOf(definition) === undefined ? "function" : "generic function");
}

function operatorLines(image: Image, name: LispSymbol): string[] {
  const macro = image.definitions.get(macros, name);
  const definition = image.cell(name).function;
  if (macro === undefined) return definition === undefined ? [] : functionLines(image, definition);
  const lambdaList = image.definitions.get(macroLambdaLists, name);
  return [...lambdaListLines(lambdaList), ...documentationLines(image, name, symbol("function"))];
}

function variableMeaning(image: Image, name: LispSymbol): [string | undefined, Part] {
  const variable = image.definitions.get(globalVariables, name);
  if (variable?.kind === "symbol-macro") return ["symbol macro", ["Expansion", variable.expansion]];
  const { constant, value } = image.cell(name);
  const kind = constant
    ? "constant"
    : variable !== undefined
      ? "special variable"
      : value === undefined
        ? undefined
        : "variable";
  return [kind, ["Value", value]];
}

/** A paragraph for each thing that the symbol names. */
function symbolLines(image: Image, name: LispSymbol): string[] {
  const meaning = (subject: LispSymbol, kind: string | undefined, lines: () => string[]): string[] =>
    kind === undefined
      ? []
      : ["", `${brief(image, functionNameValue(subject))} names a ${kind}.`, ...indented(lines())];
  const textOf = (type: string): string[] => documentationLines(image, name, symbol(type));
  const [variableKind, value] = variableMeaning(image, name);
  const namedClass = findClass(image, name);
  const { properties } = image.cell(name);
  return [
    ...indented([showPart(image, ["Package", name.home ?? NIL])]),
    ...indented(properties === NIL ? [] : [showPart(image, ["Properties", properties])]),
    ...meaning(name, variableKind, () => [showPart(image, value), ...textOf("variable")]),
    ...[name, setterSymbol(name)].flatMap((each: LispSymbol) =>
      meaning(each, operatorKind(image, each), () => operatorLines(image, each)),
    ),
    ...meaning(name, image.definitions.get(compilerMacros, name) && "compiler macro", () => textOf("compiler-macro")),
    ...meaning(name, image.definitions.get(derivedTypes, name) && "type", () => textOf("type")),
    ...meaning(name, namedClass && "class", () => objectLines(image, namedClass ?? NIL)),
  ];
}

function objectLines(image: Image, object: Value): string[] {
  if (typeof object === "function") return functionLines(image, object);
  return [
    ...documentationLines(image, object, T),
    ...partsOf(image, object).map((part: Part) => showPart(image, part)),
  ];
}

defineGeneric(description, "describe-object", "object stream");

defineMethod(description, "describe-object", [], "object stream", (image, object, stream) => {
  const details = object instanceof LispSymbol ? symbolLines(image, object) : indented(objectLines(image, object));
  writeLines(image, stream, [heading(image, object), ...details]);
  return [];
});

description.defineFunction("describe", "object &optional stream", (image, object, designator) => {
  const stream = asOutputStream(image, designator);
  stream.freshLine();
  image.call("describe-object", object, stream.lispObject);
  stream.freshLine();
  return [];
});
