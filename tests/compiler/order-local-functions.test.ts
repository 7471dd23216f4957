import { orderLocalFunctions } from "@situ-lisp/compiler/internal";
import { expect, test } from "vitest";
import { treeOf } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

/** The forms that bind, and the names that they bind, in order. */
const outline = (text: string) =>
  [...showTree(orderLocalFunctions(treeOf(text))).matchAll(/\((let\*|labels) |\((\w+) \(lambda/g)]
    .map(([, form, name]) => form ?? name)
    .join(" ");

test.each([
  ["functions that call none", "(f ()) (g ())", "let* F G"],
  ["a function after the one that it calls", "(f () (g)) (g () (h)) (h ())", "let* H G F"],
  ["one that calls itself", "(f () (f))", "labels F"],
  ["one that only names itself", "(f () #'f)", "labels F"],
  ["two that call each other", "(f () (g)) (g () (f))", "labels F G"],
  ["what a recursive function calls", "(f () (f) (g)) (g ())", "let* G labels F"],
  ["what calls a recursive function", "(f () (g)) (g () (h)) (h () (h))", "labels H let* G F"],
  ["one between two recursive functions", "(f () (f) (g)) (g () (h)) (h () (h))", "labels F G H"],
  ["the functions within a function", "(f () (f) (labels ((g ())) (g)))", "labels F let* G"],
])("orders %s", (_, functions, expected) => expect(outline(`(labels (${functions}) (f))`)).toBe(expected));
