// Making an instance without calling the generic functions, which is possible when programs have added only after
// methods to them. What is to be done is a plan, which is followed step by step until it is hot, and then compiled.

import { type LispFunction, T, type Value } from "@situ-lisp/reader";
import { GeneratedCode, type Image } from "@situ-lisp/runtime/internal";
import { isConstantFunction } from "./constant-initforms.ts";
import type { Method } from "./methods.ts";
import { type EffectiveSlot, Instance, inlineSlots, type Layout, slotField } from "./model.ts";
import { isAmong } from "./slots.ts";

export interface Constructor {
  /** Takes the class, or its name, and then the values of the initargs. */
  run: LispFunction;
  /** Whether its caller must be ready to signal a fault. */
  readonly throwsFaults: boolean;
}

export interface ConstructionPlan {
  readonly layout: Layout;
  /** Those of the initargs that are given, and then those of the defaults. */
  readonly names: readonly Value[];
  readonly defaults: readonly LispFunction[];
  /** The after methods of `shared-initialize` and of `initialize-instance`, each in the order in which they run. */
  readonly afterSharing: readonly Method[];
  readonly afterInitializing: readonly Method[];
}

/** By then the initforms and methods have been translated. */
const usesUntilCompiled = 300;

export function interleave<Item>(names: readonly Item[], values: readonly Item[]): Item[] {
  const initargs: Item[] = [];
  for (let index = 0; index < names.length; index++) initargs.push(names[index], values[index]);
  return initargs;
}

/** The slots that get a value, each with the position of its initarg, or -1. */
function filledSlots({ layout, names }: ConstructionPlan): { slot: EffectiveSlot; position: number }[] {
  return layout.slots
    .map((slot: EffectiveSlot) => ({
      slot,
      position: names.findIndex((name: Value) => isAmong(name, slot.initargs)),
    }))
    .filter(({ slot, position }) => position >= 0 || slot.initfunction !== undefined);
}

const functionOf = (method: Method): LispFunction => method.body(undefined, method);

function compilePlan(image: Image, plan: ConstructionPlan): LispFunction | undefined {
  const { layout, names, defaults } = plan;
  const code = new GeneratedCode(image);
  const values = names.map((_, index: number) => `v${index}`);
  const given = values.slice(0, values.length - defaults.length);
  const initargs = interleave(
    names.map((name: Value) => code.refer(name)),
    values,
  );
  const moreSlots = layout.unboundSlots.slice();
  const fill = ({ slot, position }: { slot: EffectiveSlot; position: number }): string => {
    const { index, shared, initfunction } = slot;
    const constant = position < 0 && initfunction && isConstantFunction(initfunction) ? initfunction() : undefined;
    if (constant !== undefined && index >= inlineSlots) {
      moreSlots[index - inlineSlots] = constant;
      return "";
    }
    const value =
      position >= 0 ? values[position] : constant === undefined ? code.call(initfunction, []) : code.refer(constant);
    if (shared === undefined) return `instance.${slotField(index)} = ${value};`;
    return `${code.refer(shared)}.value ${position >= 0 ? "=" : "??="} ${value};`;
  };
  const run = (method: Method, ...leading: string[]): string =>
    `${code.call(functionOf(method), ["instance", ...leading, ...initargs])};`;
  const statements = [
    ...defaults.map(
      (each: LispFunction, index: number) => `const ${values[given.length + index]} = ${code.call(each, [])};`,
    ),
    `const instance = new ${code.refer(Instance)}(${code.refer(layout)}, ${code.refer(moreSlots)});`,
    ...filledSlots(plan).map(fill),
    ...plan.afterSharing.map((method: Method) => run(method, code.refer(T))),
    ...plan.afterInitializing.map((method: Method) => run(method)),
  ];
  return code.compile(["designator", ...given], `${statements.join("\n")} image.valueCount = 1; return instance;`);
}

export function directConstructor(image: Image, plan: ConstructionPlan): Constructor {
  const { layout, names, defaults } = plan;
  const filled = filledSlots(plan);
  const [afterSharing, afterInitializing] = [plan.afterSharing.map(functionOf), plan.afterInitializing.map(functionOf)];
  let uses = 0;
  const made: Constructor = {
    throwsFaults: false,
    run(_: Value, ...values: Value[]): Value {
      if (++uses === usesUntilCompiled && image.observer === undefined) made.run = compilePlan(image, plan) ?? made.run;
      for (const initfunction of defaults) values.push(initfunction());
      const instance = new Instance(layout);
      for (const { slot, position } of filled) {
        const { index, shared, initfunction } = slot;
        if (shared === undefined) instance.set(index, position >= 0 ? values[position] : initfunction?.());
        else shared.value = position >= 0 ? values[position] : (shared.value ?? initfunction?.());
      }
      for (const run of afterSharing) run(instance, T, ...interleave(names, values));
      for (const run of afterInitializing) run(instance, ...interleave(names, values));
      image.valueCount = 1;
      return instance;
    },
  };
  return made;
}
