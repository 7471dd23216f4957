import { gensym, lisp, symbol, type Value } from "@situ-lisp/reader";
import type { Section } from "../support/section.ts";

type Operation = (a: Value, b: Value) => Value;
export type Relation = (a: Value, b: Value) => boolean;

export function fold(operation: Operation, first: Value, others: readonly Value[], start: number = 0): Value {
  let result = first;
  for (let index = start; index < others.length; index++) result = operation(result, others[index]);
  return result;
}

/** Rewrites `(name a b c)` as `(name (name a b) c)`. */
export function defineFoldTransform(section: Section, name: string): void {
  const call: Operation = (a, b) => lisp`(${symbol(name)} ${a} ${b})`;
  section.defineTransform(name, "a b c &rest more", (_, a, b, c, more) => fold(call, a, [b, c, ...more]));
}

/** `check` is for a lone argument, which is the result. */
export function defineAssociative(
  section: Section,
  name: string,
  lambdaList: "&rest numbers" | "&rest integers",
  identity: Value,
  check: (value: Value) => Value,
  operation: Operation,
): void {
  section.defineFunction(name, lambdaList, (_, args: Value[]) => {
    return args.length === 0 ? identity : fold(operation, check(args[0]), args, 1);
  });
  defineFoldTransform(section, name);
}

type ComparisonList = "number &rest numbers" | "character &rest characters";

/** A comparison that must hold between neighbours. Every argument is checked, even once the answer is known. */
export function defineChain(section: Section, name: string, lambdaList: ComparisonList, holds: Relation): void {
  section.defineFunction(name, lambdaList, (_, first: Value, others: Value[]) => {
    if (others.length === 0) holds(first, first);
    let all = true;
    for (let index = 0; index < others.length; index++) {
      if (!holds(index === 0 ? first : others[index - 1], others[index])) all = false;
    }
    return all;
  });
  section.defineTransform(name, "a b c &rest more", (_, a, b, c, more) => {
    const operands = [a, b, c, ...more];
    const results: Value[] = operands.slice(1).map(() => gensym("HOLDS"));
    const tests = results.map((each, index) => lisp`(${each} (${symbol(name)} ${operands.slice(index, index + 2)}))`);
    return lisp`(let (${tests}) ${results.reduceRight((rest, each) => lisp`(if ${each} ${rest} nil)`)})`;
  });
}

/** A comparison that holds if no two arguments are the same. */
export function defineAllDifferent(section: Section, name: string, lambdaList: ComparisonList, same: Relation): void {
  section.defineFunction(name, lambdaList, (_, first: Value, others: Value[]) => {
    if (others.length === 0) same(first, first);
    let different = true;
    for (const other of others) if (same(first, other)) different = false;
    for (let later = 1; different && later < others.length; later++) {
      for (let earlier = 0; earlier < later; earlier++) if (same(others[earlier], others[later])) return false;
    }
    return different;
  });
}
