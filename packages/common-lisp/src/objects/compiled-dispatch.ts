// A hot generic function that has seen few combinations of classes gets a function of its own, which tests for each
// in turn. Its layouts and effective methods are constants, so the engine can inline the whole call.
import type { LispFunction, Value } from "@situ-lisp/reader/internal";
import { generateFunction, type Image, Structure } from "@situ-lisp/runtime/internal";
import type { LayoutFinder } from "./classes.ts";
import { Instance, slotField } from "./model.ts";

/** Past this many, a hash table is quicker than a row of tests. */
export const mostCompiledCases = 12;

/** How to recognise one argument's class: by its own `layout` field where it has one, or else by asking the finder. */
export interface ArgumentTest {
  readonly index: number;
  readonly hasField: boolean;
  readonly layout: object;
}

export function argumentTest(layouts: LayoutFinder, argument: Value, index: number): ArgumentTest {
  const hasField = argument instanceof Instance || argument instanceof Structure;
  return { index, hasField, layout: hasField ? argument.layout : layouts.of(argument) };
}

export interface DispatchCase {
  readonly tests: readonly ArgumentTest[];
  /** Makes the effective method afresh. */
  build(): LispFunction;
  /** If it only reads or writes a local slot of an instance, the slot's index; or else -1. */
  readonly slotIndex: number;
}

/** Any call that fits no case goes to `otherwise`. */
export function compileDispatch(
  image: Image,
  layouts: LayoutFinder,
  arity: number,
  cases: readonly DispatchCase[],
  otherwise: LispFunction,
): LispFunction | undefined {
  const referents: Record<string, unknown> = { layouts, otherwise };
  let count = 0;
  const refer = (object: object): string => {
    referents[`k${++count}`] = object;
    return `k${count}`;
  };
  const args = Array.from({ length: arity }, (_, index: number) => `a${index}`).join(", ");
  const clauses = cases.map(({ tests, build, slotIndex }: DispatchCase): string => {
    const conditions = tests.map(
      ({ index, hasField, layout }) =>
        `${hasField ? `a${index}.layout` : `layouts.of(a${index})`} === ${refer(layout)}`,
    );
    const slot = `a${arity - 1}.${slotField(slotIndex)}`;
    const access =
      arity === 1
        ? `if (${slot} !== undefined) { image.valueCount = 1; return ${slot}; }`
        : `image.valueCount = 1; return ${slot} = a0;`;
    return `if (${conditions.join(" && ") || "true"}) { ${slotIndex < 0 ? "" : access} return ${refer(build())}(${args}); }`;
  });
  const text = `function (${args}) {
    if (arguments.length !== ${arity}) return otherwise(...arguments);
    ${clauses.join("\n")}
    return otherwise(${args}); }`;
  return generateFunction(image, referents, text);
}
