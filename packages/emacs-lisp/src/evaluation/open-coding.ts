// The fast paths of the JavaScript tier that agree with Emacs Lisp's functions, and the rewritings that lead to them.
// Whatever a fast path does not cover, such as a marker or an infinite result, is a call to the function itself.

import type { Value } from "@situ-lisp/reader";
import { extreme, type Primitive, primitives, primitiveTable } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const openCoding = new Section();

const sameName =
  "eq eql equal not null consp atom listp symbolp car cdr cons list length stringp integerp numberp + - * / 1+ 1- = /= < > <= >= zerop mod abs logand logior logxor lognot ash";
const otherName: Readonly<Record<string, string>> = { "%": "rem", aref: "svref", floatp: "%double-float-p" };

for (const name of sameName.split(" ")) openCoding.define(primitives, name, primitiveTable[name]);
for (const [name, row] of Object.entries(otherName)) openCoding.define(primitives, name, primitiveTable[row]);

/** Common Lisp's setters take the new value first, and Emacs Lisp's last. */
function valueLast(setter: Primitive): Primitive {
  return {
    ...setter,
    gives: setter.arity[0] - 1,
    lower: (site, ...operands) => setter.lower(site, ...operands.slice(-1), ...operands.slice(0, -1)),
  };
}

for (const [name, row] of Object.entries({ setcar: "(setf car)", setcdr: "(setf cdr)", aset: "(setf svref)" }))
  openCoding.define(primitives, name, valueLast(primitiveTable[row]));

openCoding.define(primitives, "min", extreme("<", false));
openCoding.define(primitives, "max", extreme(">", false));

// Not `/`, which divides in floats from the start if any argument is one.
for (const name of ["+", "-", "*", "logand", "logior", "logxor"]) {
  openCoding.defineTransform(name, "a b c &rest others", (_, a, b, c, others) => {
    return [b, c, ...others].reduce((sum: Value, next: Value) => elisp`(${el(name)} ${sum} ${next})`, a);
  });
}

for (const path of ["aa", "ad", "da", "dd"]) {
  openCoding.defineTransform(
    `c${path}r`,
    "list",
    (_, list) => elisp`(${el(`c${path[0]}r`)} (${el(`c${path[1]}r`)} ${list}))`,
  );
}

// The compiler turns these two into a plain call and a reversed jump.
openCoding.defineTransform(
  "funcall",
  "function &rest arguments",
  (_, callee, args) => elisp`(core:funcall ${callee} ${args})`,
);
for (const name of ["not", "null"])
  openCoding.defineTransform(name, "object", (_, object) => elisp`(core:not ${object})`);
openCoding.define(primitives, "core:not", primitiveTable.not);
