// Iteration over the symbols of packages. It runs over a snapshot, so the body may change the packages freely.
import {
  gensym,
  keyword,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  type Package,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import { destructure, ListBuilder, programError } from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { iterateOverList } from "../iteration/do.ts";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { asPackages } from "./designators.ts";

export const packageIteration = new Section();

type Entry = readonly [found: LispSymbol, status: Value, within: Package];

export function inheritedSymbols(heir: Package): LispSymbol[] {
  const offered = new Set<LispSymbol>();
  for (const { externals } of heir.uses) for (const external of externals.values()) offered.add(external);
  return [...offered].filter(({ name }: LispSymbol) => heir.accessibility(name) === "inherited");
}

const symbolsByStatus = new Map<Value, (within: Package) => LispSymbol[]>([
  [keyword("INTERNAL"), ({ internals }) => [...internals.values()]],
  [keyword("EXTERNAL"), ({ externals }) => [...externals.values()]],
  [keyword("INHERITED"), inheritedSymbols],
]);

/** In loops, since V8's `flatMap` calls into the engine for each element. */
function forEachEntry(image: Image, packages: Value, statuses: Value, visit: (...entry: Entry) => void): void {
  const wanted = new Set(listItems(statuses));
  for (const within of asPackages(image, packages))
    for (const status of wanted)
      for (const found of symbolsByStatus.get(status)?.(within) ?? []) visit(found, status, within);
}

packageIteration.defineFunction("%package-symbols", "packages statuses", (image, packages, statuses) => {
  const symbols = new ListBuilder();
  forEachEntry(image, packages, statuses, (found: LispSymbol) => symbols.add(found));
  return symbols.finish();
});

packageIteration.defineFunction("%package-iterator", "packages statuses", (image, packages, statuses) => {
  const entries: Entry[] = [];
  forEachEntry(image, packages, statuses, (...entry: Entry) => entries.push(entry));
  let index = 0;
  return makeFunction(image, symbol("with-package-iterator"), "", () =>
    index < entries.length ? [T, ...entries[index++]] : NIL,
  );
});

packageIteration.defineMacro("with-package-iterator", "specification &body body", (_, specification, body) => {
  const [name, packages, statuses] = destructure("name package-list &rest symbol-types", specification);
  if (statuses.length === 0 || !statuses.every((status: Value) => symbolsByStatus.has(status))) {
    throw programError`${specification} must end in one or more of :INTERNAL, :EXTERNAL and :INHERITED.`;
  }
  const iterator = gensym("ITERATOR");
  return lisp`(let ((${iterator} (%package-iterator ${packages} '(${statuses}))))
                (macrolet ((${nameIn(name, "an iterator's name")} () '(funcall ${iterator}))) ${body}))`;
});

function overSymbols(
  variable: Value,
  packages: Value,
  statuses: Value,
  result: Value | undefined,
  body: Value[],
): Value {
  return lisp`(block nil ${iterateOverList(variable, lisp`(%package-symbols ${packages} '${statuses})`, result, body)})`;
}

for (const [name, statuses] of [
  ["do-symbols", [":internal", ":external", ":inherited"]],
  ["do-external-symbols", [":external"]],
] as const) {
  packageIteration.defineMacro(name, "specification &body body", (_, specification, body) => {
    const [variable, within = symbol("*package*"), result] = destructure(
      "variable &optional package result",
      specification,
    );
    return overSymbols(variable, lisp`(list ${within})`, listOf(statuses.map(symbol)), result, body);
  });
}

packageIteration.defineMacro("do-all-symbols", "specification &body body", (_, specification, body) => {
  const [variable, result] = destructure("variable &optional result", specification);
  return overSymbols(variable, lisp`(list-all-packages)`, lisp`(:internal :external)`, result, body);
});
