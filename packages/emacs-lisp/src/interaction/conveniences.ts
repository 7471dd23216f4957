// describe, trace and time. Only the REPL's image has them, since Emacs has none of these three names.
import { type LispFunction, type LispSymbol, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { codeOf, type Image, imageState } from "@situ-lisp/runtime/internal";
import { printToString, writeText } from "../printer/output.ts";
import { asSymbol } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { indirectFunction, isMacroDefinition, SpecialForm, setSymbolFunction } from "../support/function-cells.ts";
import { getProperty } from "../support/properties.ts";
import { emacsFunction } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

function writeLine(image: Image, text: string): void {
  image.call(el("terpri"), NIL, el("t"));
  writeText(image, `${text}\n`);
}

function describeOperator(definition: Value): string {
  if (definition instanceof SpecialForm) return "a special form";
  if (isMacroDefinition(definition)) return "a macro";
  if (typeof definition !== "function") return "a function";
  const lambdaList = codeOf(definition)?.lambdaList ?? definition.description?.lambdaList;
  return lambdaList === undefined ? "a function" : `a function of (${lambdaList.toLowerCase()})`;
}

function describe(image: Image, object: Value): Value {
  const [name, type] = [printToString(image, object, true), image.call(el("type-of"), object)];
  const lines: string[] = [];
  const add = (what: string, documentation: Value): void => {
    lines.push(`${name} is ${what}.`);
    if (documentation !== NIL) lines.push(printToString(image, documentation, false).replace(/^/gm, "  "));
  };
  if (type === el("symbol")) {
    const [definition, { value }] = [indirectFunction(image, object), image.cell(asSymbol(object))];
    if (definition !== NIL) add(describeOperator(definition), image.call(el("documentation"), object));
    if (value !== undefined) {
      const documentation = getProperty(image, asSymbol(object), el("variable-documentation"));
      add(`a variable whose value is ${printToString(image, value, true)}`, documentation);
    }
  }
  if (lines.length === 0) add(`of the type ${printToString(image, type, true)}`, NIL);
  writeLine(image, lines.join("\n"));
  return NIL;
}

const tracing = imageState(() => ({ depth: 0, originals: new Map<LispSymbol, LispFunction>() }));

function traced(image: Image, name: LispSymbol, definition: LispFunction): LispFunction {
  const state = tracing(image);
  state.originals.set(name, definition);
  return emacsFunction(image, name, "&rest arguments", (_, args): Value => {
    const margin = `${"| ".repeat(Math.min(state.depth, 20))}${++state.depth}`;
    try {
      writeLine(image, `${margin} -> ${printToString(image, listOf([name, ...args]), true)}`);
      const result = definition(...args);
      writeLine(image, `${margin} <- ${printToString(image, name, true)}: ${printToString(image, result, true)}`);
      return result;
    } finally {
      state.depth--;
    }
  });
}

function trace(image: Image, name: LispSymbol): Value {
  const cell = image.cell(name);
  if (cell.function === undefined) throw error`${name} is not a function`;
  if (cell.wrap !== undefined) return name;
  cell.wrap = (definition: LispFunction) => traced(image, name, definition);
  image.setFunction(name, cell.function);
  return name;
}

function untrace(image: Image, name: LispSymbol): Value {
  const [cell, { originals }] = [image.cell(name), tracing(image)];
  if (cell.wrap === undefined) return NIL;
  cell.wrap = undefined;
  image.setFunction(name, cell.function && originals.get(name));
  originals.delete(name);
  return name;
}

function time(image: Image, body: Value): Value {
  const start = performance.now();
  const result = image.toFunction(body)();
  writeLine(image, `Elapsed time: ${((performance.now() - start) / 1000).toFixed(3)} seconds`);
  return result;
}

export function defineConveniences(image: Image): void {
  const define = (name: string, action: (image: Image, argument: Value) => Value): void =>
    setSymbolFunction(image, el(name), emacsFunction(image, el(name), "argument", action));
  const defineMacro = (name: string, expand: (forms: Value[]) => Value): void => {
    const expander = emacsFunction(image, el(name), "&rest forms", (_, forms) => expand(forms));
    setSymbolFunction(image, el(name), new Cons(el("macro"), expander));
  };
  for (const name of ["describe", "describe-symbol", "describe-function", "describe-variable"]) define(name, describe);
  define("trace-function", (_, name: Value) => trace(image, asSymbol(name)));
  define("untrace-function", (_, name: Value) => untrace(image, asSymbol(name)));
  define("%time", time);
  defineMacro("trace", (names) => elisp`(list ${names.map((name: Value) => elisp`(trace-function '${name})`)})`);
  defineMacro("untrace", (names) => {
    const chosen: Value[] = names.length > 0 ? names : [...tracing(image).originals.keys()];
    return elisp`(list ${chosen.map((name: Value) => elisp`(untrace-function '${name})`)})`;
  });
  defineMacro("time", (forms) => elisp`(%time #'(lambda () (progn ${forms})))`);
}
