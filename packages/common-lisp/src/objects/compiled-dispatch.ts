// A hot generic function that has seen few combinations of arguments gets a function of its own, which tests for each
// in turn. Its layouts and effective methods are constants, so the engine can inline the whole call.
import { eql, type LispFunction, type Signature, type Value } from "@situ-lisp/reader";
import { maximumArguments } from "@situ-lisp/reader/internal";
import { type Image, Structure } from "@situ-lisp/runtime/internal";
import { commonClassOf, type LayoutFinder, layoutFinder, layoutOf } from "./classes.ts";
import { type EqlObjects, isBoxedNumber } from "./dispatch-cache.ts";
import { argumentNames, GeneratedCode } from "./generated-code.ts";
import { hasFixedArity } from "./lambda-lists.ts";
import { Instance, instanceOf, type Layout, slotField } from "./model.ts";

/** Past this many, a hash table is quicker than a row of tests. */
export const mostCompiledCases = 40;

/** A parameter that some method specializes. */
export interface DispatchPosition {
  readonly index: number;
  readonly eqlObjects: EqlObjects | undefined;
}

/** How one argument is recognised. Any but the first kind also has to be none of the objects of eql specializers. */
export type ArgumentTest =
  | { readonly kind: "object"; readonly object: Value }
  | { readonly kind: "field"; readonly layout: object }
  | { readonly kind: "constructor"; readonly maker: unknown; readonly layout: Layout }
  | { readonly kind: "finder"; readonly layout: Layout };

export function argumentTest(layouts: LayoutFinder, { eqlObjects }: DispatchPosition, argument: Value): ArgumentTest {
  if (eqlObjects?.numberOf(argument) !== undefined) return { kind: "object", object: argument };
  if (argument instanceof Instance || argument instanceof Structure) return { kind: "field", layout: argument.layout };
  const layout = layouts.of(argument);
  return commonClassOf(argument) < 0
    ? { kind: "finder", layout }
    : { kind: "constructor", maker: argument.constructor, layout };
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

/** Past this many, looking an argument up is quicker than comparing it with each. */
const mostComparedObjects = 8;

function isObject(code: GeneratedCode, argument: string, object: Value): string {
  return isBoxedNumber(object)
    ? `${code.refer(eql)}(${argument}, ${code.refer(object)})`
    : `${argument} === ${code.refer(object)}`;
}

/** The conditions under which an argument that has passed a test of its class is the object of no eql specializer. */
function exclusions(code: GeneratedCode, { index, eqlObjects }: DispatchPosition, layout: object): string[] {
  // An instance may come to have any layout.
  const mayPass = (object: Value): boolean =>
    instanceOf(object) !== undefined ||
    (object instanceof Structure ? object.layout : layoutOf(code.image, object)) === layout;
  const objects = eqlObjects?.objects.filter(mayPass) ?? [];
  if (objects.length > mostComparedObjects) return [`${code.refer(eqlObjects)}.numberOf(a${index}) === undefined`];
  return objects.map((object: Value) => `!(${isObject(code, `a${index}`, object)})`);
}

function conditions(code: GeneratedCode, position: DispatchPosition, test: ArgumentTest): string[] {
  const { index } = position;
  if (test.kind === "object") return [isObject(code, `a${index}`, test.object)];
  const expected = test.kind === "constructor" ? test.maker : test.layout;
  return [`${test.kind}${index} === ${code.refer(expected)}`, ...exclusions(code, position, test.layout)];
}

function slotAccess(arity: number, slotIndex: number): string {
  if (slotIndex < 0) return "";
  const slot = `a${arity - 1}.${slotField(slotIndex)}`;
  if (arity > 1) return `image.valueCount = 1; return ${slot} = a0;`;
  return `if (${slot} !== undefined) { image.valueCount = 1; return ${slot}; }`;
}

function grouped(cases: readonly DispatchCase[]): DispatchCase[][] {
  const groups = new Map<string, DispatchCase[]>();
  for (const each of cases) {
    const key = `${each.key} ${each.slotIndex}`;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()];
}

export function compileDispatch(image: Image, request: DispatchRequest): LispFunction | undefined {
  const { signature, positions, cases, otherwise, validity } = request;
  const code = new GeneratedCode(image);
  const parameters = argumentNames(signature.required);
  const passOn = (callee: string): string => `return ${callee}.apply(this, arguments);`;
  const call = (callee: LispFunction): string => {
    if (hasFixedArity(signature)) return code.tailCall(callee, parameters);
    return `if (${code.refer(callee)}.translation !== undefined) ${passOn(`${code.refer(callee)}.translation`)} ${passOn(code.refer(callee))}`;
  };
  const matches = ({ tests }: DispatchCase): string =>
    tests.flatMap((test, level: number) => conditions(code, positions[level], test)).join(" && ") || "true";
  const clause = (group: readonly DispatchCase[]): string =>
    `if (${group.map(matches).join(" || ")}) { ${slotAccess(signature.required, group[0].slotIndex)} ${call(group[0].build())} }`;
  // Each thing is asked once of an argument, and the finder last.
  const needsFinder = ({ tests }: DispatchCase): boolean => tests.some(({ kind }) => kind === "finder");
  const ask = (kind: ArgumentTest["kind"], question: (argument: string) => string): string =>
    positions
      .filter((_, level: number) => cases.some(({ tests }) => tests[level].kind === kind))
      .map(({ index }) => `const ${kind}${index} = ${question(`a${index}`)};`)
      .join("\n");
  const fits = `arguments.length >= ${signature.required} && arguments.length <= ${maximumArguments(signature)}`;
  return code.compile(
    parameters,
    `if (${fits} && ${code.refer(validity)}.isCurrent) {
       ${ask("field", (argument) => `${argument}.layout`)}
       ${ask("constructor", (argument) => `${argument}.constructor`)}
       ${grouped(cases.filter((each: DispatchCase) => !needsFinder(each)))
         .map(clause)
         .join("\n")}
       ${ask("finder", (argument) => `${code.refer(layoutFinder(image))}.of(${argument})`)}
       ${grouped(cases.filter(needsFinder)).map(clause).join("\n")}
     }
     ${passOn(code.refer(otherwise))}`,
  );
}
