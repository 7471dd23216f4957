// Hooks: variables that hold lists of functions. In a buffer's own list, t stands for the default list.

import { car, cdr, type LispSymbol, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { defaultCell } from "../buffers/local-variables.ts";
import { asSymbol, isEmacsNumber } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { isLambdaList } from "../support/function-cells.ts";
import { getProperty, putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const hooks = new Section();

/** The property that holds `(function . depth)` for the functions whose depth is not 0. */
const DEPTHS = el("hook--depth-alist");
const appendedDepth = 90;

/** A hook may be void, or hold a single function. */
function membersOf(value: Value = NIL): Value[] {
  if (value === NIL) return [];
  return value instanceof Cons && !isLambdaList(value) ? listItems(value) : [value];
}

function functionsOf(image: Image, hook: LispSymbol): Value[] {
  const shared = membersOf(defaultCell(image, hook).value).filter((member: Value) => member !== T);
  if (!isLocal(image, hook)) return shared;
  return membersOf(image.cell(hook).value).flatMap((member: Value) => (member === T ? shared : [member]));
}

function isLocal(image: Image, hook: LispSymbol): boolean {
  return image.call(el("local-variable-p"), hook) !== NIL;
}

/** The list that `add-hook` and `remove-hook` change. */
function ownMembers(image: Image, hook: LispSymbol, local: Value): Value[] {
  if (local === NIL) return membersOf(defaultCell(image, hook).value);
  return isLocal(image, hook) ? membersOf(image.cell(hook).value) : [T];
}

function storeMembers(image: Image, hook: LispSymbol, local: Value, members: Value[]): Value {
  if (local === NIL) return image.call(el("set-default"), hook, listOf(members));
  defaultCell(image, hook).value ??= NIL;
  if (members.length === 1 && members[0] === T) return image.call(el("kill-local-variable"), hook);
  return image.call(el("set"), image.call(el("make-local-variable"), hook), listOf(members));
}

function otherDepths(image: Image, hook: LispSymbol, member: Value): Value[] {
  return listItems(getProperty(image, hook, DEPTHS)).filter((entry: Value) => !equal(car(entry), member));
}

hooks.defineFunction("add-hook", "hook function &optional depth local", (image, name, added, given, local) => {
  const hook = asSymbol(name);
  const members = ownMembers(image, hook, local);
  if (!members.some((member: Value) => equal(member, added))) {
    const depth = isEmacsNumber(given) ? given : given === NIL ? 0 : appendedDepth;
    const depths = [...(depth === 0 ? [] : [new Cons(added, depth)]), ...otherDepths(image, hook, added)];
    const depthOf = (member: Value): Value =>
      cdr(depths.find((entry: Value) => car(entry) === member) ?? new Cons(member, 0));
    const isLess = (a: Value, b: Value): boolean => image.call(el("<"), a, b) !== NIL;
    // Among equals, a function with a positive depth goes last, and any other first.
    const follows = (member: Value): boolean =>
      isLess(0, depth) ? isLess(depth, depthOf(member)) : !isLess(depthOf(member), depth);
    const position = members.findIndex(follows);
    members.splice(position < 0 ? members.length : position, 0, added);
    if (depths.length > 0) putProperty(image, hook, DEPTHS, listOf(depths));
  }
  return storeMembers(image, hook, local, members);
});

hooks.defineFunction("remove-hook", "hook function &optional local", (image, name, removed, local) => {
  const hook = asSymbol(name);
  if (getProperty(image, hook, DEPTHS) !== NIL)
    putProperty(image, hook, DEPTHS, listOf(otherDepths(image, hook, removed)));
  const kept = ownMembers(image, hook, local).filter((member: Value) => !equal(member, removed));
  return storeMembers(image, hook, local, kept);
});

/** Calls each function until one's value is decisive, and returns that value. */
function runUntil(
  image: Image,
  hook: Value,
  call: (member: Value) => Value,
  isDecisive: (value: Value) => boolean,
): Value | undefined {
  for (const member of functionsOf(image, asSymbol(hook))) {
    const value = call(member);
    if (isDecisive(value)) return value;
  }
  return undefined;
}

function defineRunner(name: string, isDecisive: (value: Value) => boolean, otherwise: Value): void {
  hooks.defineFunction(name, "hook &rest arguments", (image, hook, args) => {
    return runUntil(image, hook, (member: Value) => image.toFunction(member)(...args), isDecisive) ?? otherwise;
  });
}

defineRunner("run-hook-with-args", () => false, NIL);
defineRunner("run-hook-with-args-until-success", (value) => value !== NIL, NIL);
defineRunner("run-hook-with-args-until-failure", (value) => value === NIL, T);

hooks.defineFunction("run-hook-wrapped", "hook wrapper &rest arguments", (image, hook, wrapper, args) => {
  return (
    runUntil(
      image,
      hook,
      (member: Value) => image.toFunction(wrapper)(member, ...args),
      (value) => value !== NIL,
    ) ?? NIL
  );
});

hooks.defineFunction("run-hooks", "&rest hooks", (image, names) => {
  for (const name of names) for (const member of functionsOf(image, asSymbol(name))) image.toFunction(member)();
  return NIL;
});
hooks.defineAlias("run-mode-hooks", "run-hooks");
hooks.markStandIns("run-mode-hooks");
