// The tagged template that builds forms: lisp`(if ${test} (progn ${body}) nil)`. A value is inserted, an array of
// values is spliced, a boolean becomes T or NIL and a JavaScript string becomes a Lisp string. The text may hold
// lists, dots, ', #', integers, strings without escapes, and symbols as `symbol` spells them.
import { listOnto } from "./lists.ts";
import { NIL, symbol } from "./shared-symbols.ts";
import { makeString } from "./strings.ts";
import type { LispSymbol } from "./symbols.ts";
import { Cons, fromBoolean, type Value } from "./values.ts";

/** A value is inserted and an array is spliced. A boolean becomes `t` or `nil`, and a string a Lisp string. */
export type Insert = Value | readonly Value[] | boolean | string;
export type FormTemplate = (text: TemplateStringsArray, ...inserts: Insert[]) => Value;

type Part =
  | { readonly kind: "atom"; readonly value: Value }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "hole"; readonly index: number }
  | { readonly kind: "list"; readonly parts: readonly Part[]; readonly tail: Part | undefined };

const holeMark = "\u0001";

function parse(text: TemplateStringsArray, resolve: (spelling: string) => LispSymbol): Part {
  const source = text.join(` ${holeMark} `);
  const tokens = source.match(/"[^"]*"|#'|[()']|[^\s()']+/g) ?? [];
  let position = 0;
  let holes = 0;
  const prefixed = (name: string): Part => {
    return { kind: "list", parts: [{ kind: "atom", value: resolve(name) }, next()], tail: undefined };
  };
  const next = (): Part => {
    const token: string | undefined = tokens[position++];
    if (token === undefined || token === ")") throw new Error(`Unbalanced template: ${source}`);
    if (token === holeMark) return { kind: "hole", index: holes++ };
    if (token === "'") return prefixed("quote");
    if (token === "#'") return prefixed("function");
    if (token.startsWith('"')) return { kind: "string", value: token.slice(1, -1) };
    if (token !== "(") return { kind: "atom", value: /^-?\d+$/.test(token) ? Number(token) : resolve(token) };
    const parts: Part[] = [];
    while (tokens[position] !== ")" && tokens[position] !== ".") parts.push(next());
    if (tokens[position++] === ")") return { kind: "list", parts, tail: undefined };
    const tail = next();
    position++;
    return { kind: "list", parts, tail };
  };
  const whole = next();
  if (position !== tokens.length) throw new Error(`Unbalanced template: ${source}`);
  return whole;
}

function isSplice(insert: Insert): insert is readonly Value[] {
  return Array.isArray(insert);
}

function convert(insert: Insert): Value {
  if (isSplice(insert)) return listOnto(insert, NIL);
  if (typeof insert === "boolean") return fromBoolean(insert);
  return typeof insert === "string" ? makeString(insert) : insert;
}

function build(part: Part, inserts: readonly Insert[]): Value {
  if (part.kind === "atom") return part.value;
  if (part.kind === "string") return makeString(part.value);
  if (part.kind === "hole") return convert(inserts[part.index]);
  const { parts, tail } = part;
  let result = tail === undefined ? NIL : build(tail, inserts);
  for (let index = parts.length - 1; index >= 0; index--) {
    const element = parts[index];
    if (element.kind === "hole") {
      const insert = inserts[element.index];
      result = isSplice(insert) ? listOnto(insert, result) : new Cons(convert(insert), result);
    } else result = new Cons(element.kind === "atom" ? element.value : build(element, inserts), result);
  }
  return result;
}

/** A template tag for a dialect's own way of spelling symbols. Each template is parsed on its first use. */
export function formTemplate(resolve: (spelling: string) => LispSymbol): FormTemplate {
  const parsed = new WeakMap<TemplateStringsArray, Part>();
  return (text, ...inserts) => {
    let part = parsed.get(text);
    if (part === undefined) {
      part = parse(text, resolve);
      parsed.set(text, part);
    }
    return build(part, inserts);
  };
}

/**
 * Builds a form, as in lisp`(if ${test} (progn ${forms}) nil)`. The text may hold lists, dots, ', #', integers, strings
 * without escapes, keywords and the standard's symbols. Insert any other symbol as a value.
 */
export const lisp: FormTemplate = formTemplate(symbol);
