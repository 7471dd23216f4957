// What SBCL's packages ask of definitions, and no standard function tells.
import { list, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, makeString } from "@situ-lisp/reader/internal";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { macroLambdaLists, Section } from "../support/section.ts";
import { derivedTypes } from "../types/derived-types.ts";
import { isTypeName } from "../types/parse.ts";

export const reflection = new Section();

const stringOrNil = (text: string | undefined): Value => (text === undefined ? NIL : makeString(text));

/** A lambda list is given as text, without its parentheses. */
reflection.defineFunction("%function-description", "function", (_, described) => {
  const { description } = asFunction(described);
  return [description?.name ?? NIL, stringOrNil(description?.lambdaList)];
});

reflection.defineFunction("%macro-lambda-list", "name", (image, name) => {
  return stringOrNil(image.definitions.get(macroLambdaLists, asSymbol(name)));
});

reflection.defineFunction("%expand-type-1", "type-specifier", (image, specifier) => {
  const head = specifier instanceof Cons ? specifier.car : specifier;
  const expander = head instanceof LispSymbol ? image.definitions.get(derivedTypes, head) : undefined;
  return expander === undefined ? [specifier, NIL] : [expander(head === specifier ? list(head) : specifier), T];
});

reflection.defineFunction("%type-name-p", "name", (image, name) => isTypeName(image, asSymbol(name)));
