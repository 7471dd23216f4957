import { localiseThrows } from "@situ-lisp/compiler/internal";
import { expect, test } from "vitest";
import { treeOf } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

test.each([
  ["(catch 'a (catch 'b (throw 'a 1)))", "(catch 'A (block A (catch 'B (returnFrom A '1))))"],
  ["(catch 'a (catch 'a (throw 'a 1)))", "(catch 'A (catch 'A (block A (returnFrom A '1))))"],
  ["(catch 'a (throw 'b (throw 'a (throw 'a 1))))", "(catch 'A (block A (throw 'B (returnFrom A (returnFrom A '1)))))"],
  ["(catch 'a (catch (throw 'a 1) 2))", "(catch 'A (block A (catch (returnFrom A '1) '2)))"],
])("%s", (text, shown) => expect(showTree(localiseThrows(treeOf(text)))).toBe(shown));

test.each([
  ["under a tag that is computed", "(catch 'a (catch tag (throw 'a 1)))"],
  ["to a tag that is computed", "(catch 'a (throw tag 1))"],
  ["to a tag that is no symbol", "(catch 1 (throw 1 1))"],
  ["from a closure", "(catch 'a #'(lambda () (throw 'a 1)))"],
  ["from a load-time value", "(catch 'a (load-time-value (throw 'a 1)))"],
])("leaves a throw %s", (_, text) => expect(showTree(localiseThrows(treeOf(text)))).toBe(showTree(treeOf(text))));
