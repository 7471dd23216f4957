// A traced name holds a tracer in place of its function, and gets a new one whenever it is redefined.
import { type LispFunction, type LispSymbol, lisp, listItems, listOf, symbol, T, type Value } from "@situ-lisp/reader";
import { functionNameValue, simpleError } from "@situ-lisp/reader/internal";
import { type Image, imageState, makeFunction } from "@situ-lisp/runtime/internal";
import { asFunctionName } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { operatorKind } from "./describe.ts";
import { brief, writeLines } from "./text.ts";

export const tracing = new Section();

const traceState = imageState(() => ({
  names: new Set<LispSymbol>(),
  /** The function inside each tracer. */
  originals: new WeakMap<LispFunction, LispFunction>(),
  depth: 0,
  /** Printing may call traced functions, and those calls are not reported. */
  reporting: false,
}));

function report(image: Image, text: () => string): void {
  const state = traceState(image);
  state.reporting = true;
  try {
    writeLines(image, image.value(symbol("*trace-output*")), [
      `${"  ".repeat(Math.min(state.depth, 20) + 1)}${state.depth}: ${text()}`,
    ]);
  } finally {
    state.reporting = false;
  }
}

function makeTracer(image: Image, name: Value, definition: LispFunction): LispFunction {
  const state = traceState(image);
  const original = state.originals.get(definition) ?? definition;
  const show = (objects: readonly Value[]): string => objects.map((object: Value) => brief(image, object)).join(" ");
  const tracer = makeFunction(image, name, "&rest arguments", (_, args) => {
    if (state.reporting || !state.names.has(asFunctionName(name))) return image.valuesOf(original(...args));
    report(image, () => `(${show([name, ...args])})`);
    let values: Value[];
    state.depth++;
    try {
      values = image.valuesOf(original(...args));
    } finally {
      state.depth--;
    }
    report(image, () => `${show([name])} returned ${values.length === 0 ? "no values" : show(values)}`);
    return values;
  });
  state.originals.set(tracer, original);
  // With the original's description and instance, a traced generic function can still be given methods.
  return Object.assign(tracer, original);
}

function setTraced(image: Image, name: LispSymbol, traced: boolean): void {
  const { names, originals } = traceState(image);
  const cell = image.cell(name);
  if (traced) names.add(name);
  else names.delete(name);
  cell.wrap = traced ? (definition: LispFunction) => makeTracer(image, functionNameValue(name), definition) : undefined;
  image.setFunction(name, cell.function && (originals.get(cell.function) ?? cell.function));
}

tracing.defineMacro("trace", "&rest function-names", (_, names) => lisp`(%trace '(${names}))`);
tracing.defineMacro("untrace", "&rest function-names", (_, names) => lisp`(%untrace '(${names}))`);

tracing.defineFunction("%trace", "names", (image, written) => {
  const names = listItems(written).map(asFunctionName);
  if (names.length === 0) return listOf([...traceState(image).names].map(functionNameValue));
  for (const name of names) {
    if (image.cell(name).function !== undefined) continue;
    const kind = operatorKind(image, name);
    throw simpleError`${functionNameValue(name)} cannot be traced, because it is ${kind ? `a ${kind}` : "not defined"}.`;
  }
  for (const name of names) setTraced(image, name, true);
  return written;
});

tracing.defineFunction("%untrace", "names", (image, written) => {
  const names = listItems(written).map(asFunctionName);
  const traced = traceState(image).names;
  for (const name of names.length === 0 ? [...traced] : names) if (traced.has(name)) setTraced(image, name, false);
  return T;
});
