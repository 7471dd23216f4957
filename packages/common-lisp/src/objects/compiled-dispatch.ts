// A hot generic function that has seen few combinations of arguments gets a function of its own, which tests for each
// in turn. Its layouts and effective methods are constants, so the engine can inline the whole call.
import { eql, type LispFunction, maximumArguments, type Signature, type Value } from "@situ-lisp/reader/internal";
import { type Image, Structure } from "@situ-lisp/runtime/internal";
import { type LayoutFinder, layoutFinder } from "./classes.ts";
import { type EqlObjects, isBoxedNumber } from "./dispatch-cache.ts";
import { GeneratedCode } from "./generated-code.ts";
import { hasFixedArity } from "./lambda-lists.ts";
import { Instance, slotField } from "./model.ts";

/** Past this many, a hash table is quicker than a row of tests. */
export const mostCompiledCases = 40;

/** A parameter that some method specializes. */
export interface DispatchPosition {
  readonly index: number;
  readonly eqlObjects: EqlObjects | undefined;
}

/** How one argument is recognised: as the object of an eql specializer, or else by its layout. */
export type ArgumentTest = { readonly object: Value } | { readonly layout: object; readonly hasField: boolean };

export function argumentTest(layouts: LayoutFinder, { eqlObjects }: DispatchPosition, argument: Value): ArgumentTest {
  if (eqlObjects?.numberOf(argument) !== undefined) return { object: argument };
  const hasField = argument instanceof Instance || argument instanceof Structure;
  return { hasField, layout: hasField ? argument.layout : layouts.of(argument) };
}

export interface DispatchCase {
  /** One for each position. */
  readonly tests: readonly ArgumentTest[];
  /** The same for cases that have the same methods. */
  readonly key: string;
  /** Makes the effective method afresh. */
  build(): LispFunction;
  /** If it only reads or writes a local slot of an instance, the slot's index; or else -1. */
  readonly slotIndex: number;
}

export interface DispatchRequest {
  readonly signature: Signature;
  readonly positions: readonly DispatchPosition[];
  readonly cases: readonly DispatchCase[];
  /** Takes any call that fits no case. */
  readonly otherwise: LispFunction;
  /** Callers may hold on to the function, so it must notice when its cases are no longer true. */
  readonly validity: { readonly isCurrent: boolean };
}

/** The statement that finds an argument's layout, if any case asks for it. The object of an eql specializer has none. */
function layoutStatement(
  code: GeneratedCode,
  { index, eqlObjects }: DispatchPosition,
  tests: readonly ArgumentTest[],
): string {
  const byLayout = tests.filter((test: ArgumentTest) => "layout" in test);
  if (byLayout.length === 0) return "";
  const argument = `a${index}`;
  const finder = `${code.refer(layoutFinder(code.image))}.of(${argument})`;
  const withField = byLayout.filter(({ hasField }) => hasField).length;
  const layout =
    withField === 0 ? finder : withField === byLayout.length ? `${argument}.layout` : `${argument}.layout ?? ${finder}`;
  if (eqlObjects === undefined) return `const l${index} = ${layout};`;
  return `const l${index} = ${code.refer(eqlObjects)}.numberOf(${argument}) === undefined ? ${layout} : undefined;`;
}

function condition(code: GeneratedCode, index: number, test: ArgumentTest): string {
  if ("layout" in test) return `l${index} === ${code.refer(test.layout)}`;
  const object = code.refer(test.object);
  return isBoxedNumber(test.object) ? `${code.refer(eql)}(a${index}, ${object})` : `a${index} === ${object}`;
}

function slotAccess(arity: number, slotIndex: number): string {
  if (slotIndex < 0) return "";
  const slot = `a${arity - 1}.${slotField(slotIndex)}`;
  if (arity > 1) return `image.valueCount = 1; return ${slot} = a0;`;
  return `if (${slot} !== undefined) { image.valueCount = 1; return ${slot}; }`;
}

export function compileDispatch(image: Image, request: DispatchRequest): LispFunction | undefined {
  const { signature, positions, cases, otherwise, validity } = request;
  const code = new GeneratedCode(image);
  const parameters = Array.from({ length: signature.required }, (_, index: number) => `a${index}`);
  // The receiver is passed on, since it says what a translated method may return.
  const passOn = (callee: LispFunction): string => `return ${code.refer(callee)}.apply(this, arguments);`;
  const call = (callee: LispFunction): string =>
    hasFixedArity(signature)
      ? `return ${code.refer(callee)}.call(${["this", ...parameters].join(", ")});`
      : passOn(callee);
  const clauses = (chosen: readonly DispatchCase[]): string => {
    const groups = new Map<string, DispatchCase[]>();
    for (const each of chosen)
      groups.set(`${each.key} ${each.slotIndex}`, [...(groups.get(`${each.key} ${each.slotIndex}`) ?? []), each]);
    const matches = ({ tests }: DispatchCase): string =>
      tests.map((test, level: number) => condition(code, positions[level].index, test)).join(" && ") || "true";
    const clause = (group: readonly DispatchCase[]): string =>
      `if (${group.map(matches).join(" || ")}) { ${slotAccess(signature.required, group[0].slotIndex)} ${call(group[0].build())} }`;
    return [...groups.values()].map(clause).join("\n");
  };
  const needsLayout = ({ tests }: DispatchCase): boolean => tests.some((test: ArgumentTest) => "layout" in test);
  const layouts = positions.map((position, level: number) =>
    layoutStatement(
      code,
      position,
      cases.map(({ tests }) => tests[level]),
    ),
  );
  const most = maximumArguments(signature);
  return code.compile(
    parameters,
    `if (arguments.length < ${signature.required} || arguments.length > ${most} || !${code.refer(validity)}.isCurrent) ${passOn(otherwise)}
     ${clauses(cases.filter((each: DispatchCase) => !needsLayout(each)))}
     ${layouts.join("\n")}
     ${clauses(cases.filter(needsLayout))}
     ${call(otherwise)}`,
  );
}
