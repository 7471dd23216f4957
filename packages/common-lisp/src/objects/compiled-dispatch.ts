// A hot generic function that has seen few combinations of arguments gets a function of its own, which tests for each
// in turn. Its layouts and methods are constants, so the engine can inline the whole call. There is one for each way in
// which the generic function is called, so that the keywords too are checked and matched only once.
import { eql, type LispFunction, type Signature, type Value } from "@situ-lisp/reader";
import { LispObject, maximumArguments } from "@situ-lisp/reader/internal";
import {
  argumentNames,
  type Body,
  type CallShape,
  GeneratedCode,
  type Image,
  isSameShape,
  Structure,
} from "@situ-lisp/runtime/internal";
import { commonClassOf, type LayoutFinder, layoutFinder, layoutOf } from "./classes.ts";
import { type EqlObjects, isBoxedNumber } from "./dispatch-cache.ts";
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
  | { readonly kind: "typeName"; readonly name: string; readonly layout: Layout }
  | { readonly kind: "finder"; readonly layout: Layout };

export function argumentTest(layouts: LayoutFinder, { eqlObjects }: DispatchPosition, argument: Value): ArgumentTest {
  if (eqlObjects?.numberOf(argument) !== undefined) return { kind: "object", object: argument };
  if (argument instanceof Instance || argument instanceof Structure) return { kind: "field", layout: argument.layout };
  const layout = layouts.of(argument);
  if (commonClassOf(argument) >= 0) return { kind: "constructor", maker: argument.constructor, layout };
  return argument instanceof LispObject
    ? { kind: "typeName", name: argument.typeName, layout }
    : { kind: "finder", layout };
}

export interface DispatchCase {
  /** One for each position. */
  readonly tests: readonly ArgumentTest[];
  readonly run: LispFunction;
  /** If it only reads or writes a local slot of an instance, the slot's index; or else -1. */
  readonly slotIndex: number;
}

export interface DispatchRequest {
  readonly signature: Signature;
  readonly positions: readonly DispatchPosition[];
  readonly cases: readonly DispatchCase[];
  /** Takes any call that fits no case. */
  readonly otherwise: LispFunction;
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
  const expected = test.kind === "constructor" ? test.maker : test.kind === "typeName" ? test.name : test.layout;
  return [`${test.kind}${index} === ${code.refer(expected)}`, ...exclusions(code, position, test.layout)];
}

function slotAccess(arity: number, slotIndex: number): string {
  if (slotIndex < 0) return "";
  const slot = `a${arity - 1}.${slotField(slotIndex)}`;
  if (arity > 1) return `image.valueCount = 1; return ${slot} = a0;`;
  return `if (${slot} !== undefined) { image.valueCount = 1; return ${slot}; }`;
}

/** The cases that do the same, together. */
function grouped(cases: readonly DispatchCase[]): DispatchCase[][] {
  const groups: DispatchCase[][] = [];
  for (const each of cases) {
    const group = groups.find(([{ run, slotIndex }]) => run === each.run && slotIndex === each.slotIndex);
    if (group === undefined) groups.push([each]);
    else group.push(each);
  }
  return groups;
}

function compileBody(image: Image, request: DispatchRequest, shape: CallShape): Body | undefined {
  const { signature, positions, cases, otherwise } = request;
  const code = new GeneratedCode(image);
  const args = code.argumentsOf(shape);
  const matches = ({ tests }: DispatchCase): string =>
    tests.flatMap((test, level: number) => conditions(code, positions[level], test)).join(" && ") || "true";
  const clause = (group: readonly DispatchCase[]): string =>
    `if (${group.map(matches).join(" || ")}) { ${slotAccess(signature.required, group[0].slotIndex)} return ${code.call(group[0].run, args, "mark")}; }`;
  // Each thing is asked once of an argument, and what takes a call last.
  const needsCall = ({ tests }: DispatchCase): boolean =>
    tests.some(({ kind }) => kind === "typeName" || kind === "finder");
  const ask = (kind: ArgumentTest["kind"], question: (argument: string) => string): string =>
    positions
      .filter((_, level: number) => cases.some(({ tests }) => tests[level].kind === kind))
      .map(({ index }) => `const ${kind}${index} = ${question(`a${index}`)};`)
      .join("\n");
  return code.compileBody(
    shape.length,
    `${ask("field", (argument) => `${argument}.layout`)}
     ${ask("constructor", (argument) => `${argument}.constructor`)}
     ${grouped(cases.filter((each: DispatchCase) => !needsCall(each)))
       .map(clause)
       .join("\n")}
     ${ask("typeName", (argument) => `${argument}.typeName`)}
     ${ask("finder", (argument) => `${code.refer(layoutFinder(image))}.of(${argument})`)}
     ${grouped(cases.filter(needsCall)).map(clause).join("\n")}
     return ${code.refer(otherwise)}.call(${["mark", ...args].join(", ")});`,
  );
}

/** The code for one set of cases. Each part is generated when it is first wanted. */
export class CompiledDispatch {
  /** Callers may hold on to an entry, so it must notice when the cases are no longer true. */
  isCurrent = true;
  private readonly bodies: { readonly shape: CallShape; readonly body: Body | undefined }[] = [];

  constructor(
    private readonly image: Image,
    private readonly request: DispatchRequest,
  ) {}

  readonly linker = (given: CallShape): Body | undefined => {
    const { signature } = this.request;
    if (given.length < signature.required || given.length > maximumArguments(signature)) return undefined;
    const start = signature.required + signature.optional;
    const shape = given.map((keyword, index: number) =>
      index >= start && (index - start) % 2 === 0 ? keyword : undefined,
    );
    const known = this.bodies.find((each) => isSameShape(each.shape, shape));
    if (known !== undefined) return known.body;
    const body = compileBody(this.image, this.request, shape);
    this.bodies.push({ shape, body });
    return body;
  };

  /** A function that is quick for these numbers of arguments. */
  entry(counts: readonly number[]): LispFunction | undefined {
    const code = new GeneratedCode(this.image);
    const clauses = counts.map((count: number): string => {
      const body = this.linker(new Array<undefined>(count).fill(undefined));
      return body === undefined
        ? ""
        : `case ${count}: return ${code.refer(body)}(${["this", ...argumentNames(count)].join(", ")});`;
    });
    return code.compile(
      argumentNames(Math.max(0, ...counts)),
      `if (${code.refer(this)}.isCurrent === true) switch (arguments.length) { ${clauses.join("\n")} }
       return ${code.refer(this.request.otherwise)}.apply(this, arguments);`,
    );
  }
}
