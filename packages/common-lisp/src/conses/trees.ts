// Conses as trees. Each walk recurses on cars and loops on cdrs, so that a long list needs no stack.
import { eql, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint } from "@situ-lisp/reader/internal";
import {
  applyKey,
  type Comparison,
  comparison,
  keyFunction,
  matcherOf,
  type TestKeys,
  variants,
} from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { findAssociation, plainAssociation } from "./association-lists.ts";

export const trees = new Section();

/** The replacement for a subtree, or nothing to look inside it. */
type Replacer = (subtree: Value) => Value | undefined;

function copyReplacing(tree: Value, replace: Replacer): Value {
  const whole = replace(tree);
  if (whole !== undefined || !(tree instanceof Cons)) return whole ?? tree;
  const copy = new Cons(copyReplacing(tree.car, replace), tree.cdr);
  for (let last = copy; ; ) {
    checkpoint();
    const tail = last.cdr;
    const replacement = replace(tail);
    if (replacement !== undefined) last.cdr = replacement;
    if (replacement !== undefined || !(tail instanceof Cons)) return copy;
    const cell = new Cons(copyReplacing(tail.car, replace), tail.cdr);
    last.cdr = cell;
    last = cell;
  }
}

function replaceInPlace(tree: Value, replace: Replacer): Value {
  const whole = replace(tree);
  if (whole !== undefined) return whole;
  for (let cell = tree; cell instanceof Cons; cell = cell.cdr) {
    checkpoint();
    cell.car = replaceInPlace(cell.car, replace);
    const rest = replace(cell.cdr);
    if (rest === undefined) continue;
    cell.cdr = rest;
    break;
  }
  return tree;
}

function copyTree(tree: Value): Value {
  if (!(tree instanceof Cons)) return tree;
  const copy = new Cons(copyTree(tree.car), tree.cdr);
  for (let last = copy; last.cdr instanceof Cons; last = last.cdr) {
    checkpoint();
    last.cdr = new Cons(copyTree(last.cdr.car), last.cdr.cdr);
  }
  return copy;
}

trees.defineFunction("copy-tree", "tree", (_, tree) => copyTree(tree));

for (const [prefix, walk] of [
  ["", copyReplacing],
  ["n", replaceInPlace],
] as const) {
  for (const { suffix, subject, testKeys, matcher } of variants) {
    trees.defineFunction(
      `${prefix}subst${suffix}`,
      `new ${subject} tree &key ${testKeys}`,
      (image, replacement, old, tree, { key, test, testNot }: TestKeys) => {
        const unwanted = matcher(image, old, key, test, testNot);
        return walk(tree, (subtree: Value) => (unwanted.matches(subtree) ? replacement : undefined));
      },
    );
  }

  trees.defineFunction(`${prefix}sublis`, "alist tree &key key test test-not", (image, alist, tree, keys) => {
    const same = comparison(image, keys.test, keys.testNot);
    const key = keyFunction(image, keys.key);
    return walk(tree, (subtree: Value) => {
      const sought = applyKey(key, subtree);
      const plain = same === eql ? plainAssociation(sought, alist) : undefined;
      const pair = plain ?? findAssociation(alist, "car", matcherOf(sought, same));
      return pair instanceof Cons ? pair.cdr : undefined;
    });
  });
}

function treesEqual(first: Value, second: Value, same: Comparison): boolean {
  let a = first;
  let b = second;
  for (; a instanceof Cons && b instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!treesEqual(a.car, b.car, same)) return false;
  }
  return !(a instanceof Cons || b instanceof Cons) && same(a, b);
}

trees.defineFunction("tree-equal", "tree-1 tree-2 &key test test-not", (image, first, second, keys) => {
  return treesEqual(first, second, comparison(image, keys.test, keys.testNot));
});
