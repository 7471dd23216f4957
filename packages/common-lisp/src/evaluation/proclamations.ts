import {
  declarationNames,
  globalVariables,
  inlineProclamations,
  parseQuality,
  qualities,
} from "@situ-lisp/expander/internal";
import { isKeyword, lisp, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, Namespace, simpleError, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunctionName, asSymbol } from "../support/arguments.ts";
import { always } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { isTypeName } from "../types/parse.ts";

export const proclamations = new Section();

export const proclaimedVariableTypes = new Namespace<Value>("variable type");
export const proclaimedFunctionTypes = new Namespace<Value>("function type");

export function proclaimSpecial(image: Image, name: LispSymbol): void {
  const kind = isKeyword(name) ? "constant" : image.definitions.get(globalVariables, name)?.kind;
  if (kind === "constant" || kind === "symbol-macro") {
    throw simpleError`${name} is a ${kind === "constant" ? "constant" : "symbol macro"}, so it cannot be made special.`;
  }
  if (kind === undefined) assertUnlocked(image, name, "made special");
  image.definitions.set(globalVariables, name, { kind: "special" });
}

function proclaim(image: Image, specifier: Value): void {
  if (specifier === NIL) throw typeError(specifier, "cons");
  const { definitions } = image;
  const [head, ...items] = listItems(specifier);
  const proclaimType = (type: Value, names: readonly Value[]): void => {
    for (const name of names) definitions.set(proclaimedVariableTypes, asSymbol(name), type);
  };
  switch (head) {
    case symbol("special"):
      for (const name of items) proclaimSpecial(image, asSymbol(name));
      break;
    case symbol("inline"):
    case symbol("notinline"):
      for (const name of items)
        definitions.set(inlineProclamations, asFunctionName(name), head === symbol("inline") ? "inline" : "notinline");
      break;
    case symbol("optimize"):
      for (const item of items) definitions.set(qualities, ...parseQuality(item));
      break;
    case symbol("declaration"):
      for (const name of items.map(asSymbol)) {
        if (isTypeName(image, name)) throw simpleError`${name} names a type, so it cannot be a declaration.`;
        definitions.set(declarationNames, name, true);
      }
      break;
    case symbol("ftype"):
      for (const name of items.slice(1)) definitions.set(proclaimedFunctionTypes, asFunctionName(name), items[0]);
      break;
    case symbol("type"):
      proclaimType(items[0] ?? T, items.slice(1));
      break;
    default:
      if (head instanceof LispSymbol && definitions.get(declarationNames, head)) break;
      proclaimType(
        head,
        items.filter((item: Value) => item instanceof LispSymbol),
      );
  }
}

proclamations.defineFunction("proclaim", "declaration-specifier", (image, specifier) => {
  proclaim(image, specifier);
  return [];
});

proclamations.defineMacro("declaim", "&rest declaration-specifiers", (_, specifiers) => {
  return always(...specifiers.map((specifier: Value) => lisp`(proclaim '${specifier})`));
});

/** Runs `body`, and then takes back the optimize qualities that it proclaimed, so that they end with their file. */
export function keepingQualities<Result>({ definitions }: Image, body: () => Result): Result {
  const saved = new Map(
    definitions.names(qualities).map((name: LispSymbol) => [name, definitions.get(qualities, name)]),
  );
  try {
    return body();
  } finally {
    for (const name of definitions.names(qualities)) definitions.set(qualities, name, saved.get(name));
  }
}
