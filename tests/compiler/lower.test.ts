import { lower } from "@situ-lisp/compiler/internal";
import { expect, test } from "vitest";
import { codeOf } from "../support/bare-runtime.ts";
import { treeOf } from "../support/forms.ts";

const lowered = (text: string) => lower(treeOf(text), () => codeOf("1"));

test("a lambda that only receives values becomes a binding", () => {
  expect(lowered("(list (multiple-value-call #'(lambda (&optional a b &rest r) (g a)) (f)))")).toMatchObject({
    args: [
      {
        kind: "multipleValueBind",
        variables: [{ name: { name: "A" } }, { name: { name: "B" } }],
        value: { name: { name: "F" } },
        body: { name: { name: "G" } },
      },
    ],
  });
});

test.each([
  ["has a required parameter", "#'(lambda (a &rest r)) (f)"],
  ["has no rest parameter", "#'(lambda (&optional a)) (f)"],
  ["has a default", "#'(lambda (&optional a (b 1) &rest r)) (f)"],
  ["computes a default", "#'(lambda (&optional (a (g)) &rest r)) (f)"],
  ["asks what was supplied", "#'(lambda (&optional (a nil p) &rest r)) (f)"],
  ["has keywords", "#'(lambda (&rest r &key)) (f)"],
  ["uses the rest", "#'(lambda (&rest r) (g r 1)) (f)"],
  ["binds the rest dynamically", "#'(lambda (&rest r) (declare (special r))) (f)"],
  ["checks the rest", "#'(lambda (&rest r) (declare (null r))) (f)"],
  ["takes the values of two forms", "#'(lambda (&rest r)) (f) (f)"],
  ["is not in sight", "#'g (f)"],
])("a function that %s is called", (_, parts) =>
  expect(lowered(`(multiple-value-call ${parts})`).kind).toBe("multipleValueCall"),
);

test("a load-time value becomes code, an inner one first", () => {
  const kinds: string[] = [];
  const code = codeOf("1");
  const tree = lower(treeOf("(load-time-value (f (load-time-value 1)))"), ({ kind }) => {
    kinds.push(kind);
    return code;
  });
  expect([kinds, tree]).toMatchObject([["constant", "callGlobal"], { kind: "loadTimeValue", value: { code } }]);
});
