// The operators for what the bytecode does by itself: variables, values, regions and the ways out of a routine.
import type { Integer, Value } from "@situ-lisp/reader";
import { ExitPoint } from "../../../image/exits.ts";
import type { Cell, Image } from "../../../image/image.ts";
import {
  anyType,
  functionType,
  isSubtype,
  meet,
  noType,
  nullType,
  overlap,
  symbolType,
  type Type,
  trueType,
} from "../../../types/lattice.ts";
import { all } from "../guards.ts";
import type { Input } from "../input.ts";
import { type Effect, givesBoolean, type Operator, type Site, tagged, test } from "../operator.ts";
import { compareWords, isWideWord } from "./words.ts";

type Template = (site: Site, ...operands: string[]) => string;

/** An operator with one way to compute a tagged result from tagged operands. */
export function operator(name: string, effect: Effect | undefined, template: Template, type: Type = anyType): Operator {
  return {
    name,
    effect,
    type: () => type,
    lower: (site, ...operands) => tagged([true, template(site, ...operands.map((each: Input) => each.tagged))]),
  };
}

/** One after which control does not go on. Its code may be any statements. */
export function ending(name: string, template: Template, effect: Effect = "write"): Operator {
  return operator(name, effect, template, noType);
}

/** One that tells whether something holds. */
export function question(name: string, template: Template): Operator {
  return {
    name,
    type: givesBoolean,
    lower: (site, ...operands) => test([true, template(site, ...operands.map((each: Input) => each.tagged))]),
  };
}

/** A call of one of the functions in tiers/operations.ts. */
function shared(name: string): Template {
  return (_, ...operands) => `operations.${name}(${["image", ...operands].join(", ")})`;
}

/** The type of the answer to whether a value of one type has another. */
export function typeOfTest(known: Type, wanted: Type): Type {
  return isSubtype(known, wanted) ? trueType : overlap(known, wanted) ? symbolType : nullType;
}

export function isOfType(wanted: Type, isExpected: boolean): Operator {
  return {
    name: "has-type",
    type: (known) => typeOfTest(known, wanted),
    lower(_, object) {
      const { low, high } = meet(object.type, wanted);
      if (!isWideWord(object.type) || !isWideWord(meet(object.type, wanted)))
        return test([true, `${isExpected ? object.is(wanted) : object.turnsOutToBe(wanted)}`]);
      const bound = (relation: string, limit: Integer): string =>
        `${compareWords(relation, object, object.literal(limit))}`;
      return test([
        true,
        `${all(low === object.type.low || bound(">=", low), high === object.type.high || bound("<=", high))}`,
      ]);
    },
  };
}

/** Its operand, once a test has shown it to have the type of the result. */
export const refine: Operator = operator("refine", undefined, (_, object) => object);

export const makeBox: Operator = operator("make-box", undefined, (_, value) => `new Box(${value})`);
export const getBox: Operator = operator("get-box", undefined, (_, box) => `${box}.value`);
export const setBox: Operator = operator("set-box", "write", (_, box, value) => `${box}.value = ${value}`);
export const isSupplied: Operator = question("supplied", (_, parameter) => `${parameter} !== undefined`);
export const areSame: Operator = question("same", (_, a, b) => `${a} === ${b}`);

/** `place` is a slot's name, an element of the interpreter's registers, or a field of the image. */
export function load(place: string): Operator {
  return operator(`load ${place}`, undefined, () => place);
}

export function store(place: string): Operator {
  return operator(`store ${place}`, "write", (_, value) => `${place} = ${value}`);
}

export function getSpecial(cell: Cell): Operator {
  return operator(
    "get-special",
    "write",
    ({ refer }) => `${refer(cell)}.value ?? image.missingValue(${refer(cell)}.name)`,
  );
}

export function stillHasValue(cell: Cell, value: Value): Operator {
  return { ...question("has-value", ({ refer }) => `${refer(cell)}.value === ${refer(value)}`), assumes: cell.name };
}

export function setSpecial(cell: Cell): Operator {
  return operator("set-special", "write", ({ refer }, value) => `${refer(cell)}.value = ${value}`);
}

export function getFunction(cell: Cell): Operator {
  const template: Template = ({ refer }) => `${refer(cell)}.function ?? image.missingFunction(${refer(cell)}.name)`;
  return operator("get-function", "write", template, functionType);
}

function hasOwnBindings({ observer, dialect }: Image): boolean {
  return observer !== undefined || dialect.customBindings === true;
}

/** Gives what `unbind` takes. */
export function bind(image: Image, cell: Cell): Operator {
  return operator("bind", "write", ({ refer }, value) =>
    hasOwnBindings(image)
      ? `${refer(cell)}.bind(${value})`
      : `(t = ${refer(cell)}.value, ${refer(cell)}.value = ${value}, t)`,
  );
}

export function unbind(image: Image, cell: Cell): Operator {
  return operator("unbind", "write", ({ refer }, saved) =>
    hasOwnBindings(image) ? `${refer(cell)}.unbind(${saved})` : `${refer(cell)}.value = ${saved}`,
  );
}

export const bindAll: Operator = operator("bind-all", "write", shared("bindAll"));
export const unbindAll: Operator = operator("unbind-all", "write", (_, undo) => `${undo}()`);

/** Fills the value register. The first operand is not used, but counts. */
export const setValues: Operator = operator("set-values", "write", (_, ...values) => {
  const others = values.map((value: string, index: number) => `values[${index}] = ${value}`).slice(1);
  return [...others, `image.valueCount = ${values.length}`].join(", ");
});

export function getValue(index: number): Operator {
  return operator(`get-value ${index}`, undefined, () => `image.valueCount > ${index} ? values[${index}] : NIL`);
}

export const saveValues: Operator = operator("save-values", undefined, shared("saveValues"));
export const restoreValues: Operator = operator("restore-values", "write", shared("restoreValues"));

/** These two keep the value register over a cleanup. */
export const holdValues: Operator = operator(
  "hold-values",
  undefined,
  () => "image.valueCount === 1 ? undefined : image.valuesOf(NIL)",
);
export const releaseValues: Operator = operator("release-values", "write", (_, held) => {
  return `${held} === undefined ? image.valueCount = 1 : image.produce(${held})`;
});

export const enterCatch: Operator = operator(
  "enter-catch",
  "write",
  (_, tag) => `image.catches.enter(${tag}, image.tailCalls)`,
);
export const leaveCatch: Operator = operator(
  "leave-catch",
  "write",
  (_, point) => `image.catches.depth = ${point}.depth`,
);
export const enterExitPoint: Operator = operator(
  "enter-exit-point",
  "write",
  ({ refer }) => `new ${refer(ExitPoint)}(image.tailCalls)`,
);
export const leaveExitPoint: Operator = operator("leave-exit-point", "write", (_, point) => `${point}.live = false`);
export const arrive: Operator = operator("arrive", "write", shared("arrive"));
export const prepareThrow: Operator = operator("prepare-throw", "write", shared("prepareThrow"));
export const prepareExit: Operator = operator("prepare-exit", "write", shared("prepareExit"));
export const isPending: Operator = question("is-pending", (_, result) => `${result} === pending`);
export const takePending: Operator = operator("take-pending", undefined, () => "image.pending");

export function checkBy(check: (value: Value) => void): Operator {
  return operator("check", "write", ({ refer }, value) => `${refer(check)}(${value})`);
}

/** For the entry of a function and the head of a loop. A poll heeds the alarm too, so code that counts need not. */
export function poll({ watchdog, alarm }: Image): Operator | undefined {
  if (watchdog !== undefined) return operator("poll", "write", () => "--image.fuel < 0 && image.poll()");
  return alarm && operator("poll", "write", ({ refer }) => `${refer(alarm)}[0] !== 0 && image.poll()`);
}

export const returnValue: Operator = ending("return", (_, value) => `return ${value}`);
export const passOn: Operator = ending("pass-on", (_, unfinished) => `return passOn(image, mark, ${unfinished})`);
export const throwExit: Operator = ending("throw", (_, point) => `throw ${point}`);
export const failCheck: Operator = ending(
  "fail-check",
  (site, ...operands) => `return ${shared("failCheck")(site, ...operands)}`,
);
export const fail: Operator = ending("fail", (site, message) => `return ${shared("fail")(site, message)}`);
