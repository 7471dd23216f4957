// The operators that call Lisp functions and make closures.
import { type LispFunction, NIL, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { CallLink } from "../../../image/call-links.ts";
import type { Cell } from "../../../image/image.ts";
import { functionType } from "../../../types/lattice.ts";
import type { LinkedCode } from "../../linked-code.ts";
import { longestChain } from "../../unwinding.ts";
import { all } from "../guards.ts";
import type { Input } from "../input.ts";
import { counts, givesAnything, type Operator, type PrimitiveTable, plain, type Site, tagged } from "../operator.ts";
import { operator, question } from "./machine.ts";

/** See tiers/unwinding.ts. */
export interface Convention {
  readonly isTail: boolean;
  /** The result may be `pending`. */
  readonly acceptsExits: boolean;
}

function plainCall(callee: string, args: readonly string[], { acceptsExits }: Convention): string {
  return acceptsExits ? `${callee}.call(${["true", ...args].join(", ")})` : `${callee}(${args.join(", ")})`;
}

/** V8 never inlines at a call site that has seen two functions, so the calls made while there is no body get their own. */
function bodyCall(
  holder: string,
  operands: readonly string[],
  { acceptsExits }: Convention,
  cold: (args: string) => string,
): string {
  const args = [acceptsExits ? "true" : "undefined", ...operands].join(", ");
  return `(u = ${holder}.body) !== undefined ? u(${args}) : ${cold(args)}`;
}

/** `call` is the call as it is made while it may take stack. */
function callCode(
  callee: string,
  args: readonly string[],
  convention: Convention,
  call: string = plainCall(callee, args, convention),
): string {
  if (!convention.isTail) return call;
  const counted = `(image.tailCalls = t + 1, u = ${call}, image.tailCalls = t, u)`;
  const chained = `callInTail(${["image", "mark", callee, ...args].join(", ")})`;
  return `typeof mark !== "number" && (t = image.tailCalls) < ${longestChain} ? ${counted} : ${chained}`;
}

function callOperator(name: string, { isTail }: Convention, code: (site: Site, operands: Input[]) => string): Operator {
  return {
    name: isTail ? `tail-${name}` : name,
    effect: "call",
    type: givesAnything,
    lower: (site, ...operands) => tagged([true, code(site, operands)]),
  };
}

function codesOf(operands: readonly Input[]): string[] {
  return operands.map((operand: Input) => operand.tagged);
}

export function callGlobal(cell: Cell, convention: Convention, link?: CallLink): Operator {
  return callOperator("call-global", convention, ({ refer }, operands) => {
    const [entry, args] = [`${refer(cell)}.entry`, codesOf(operands)];
    const checked = plainCall(entry, args, convention);
    return callCode(entry, args, convention, link ? bodyCall(refer(link), args, convention, () => checked) : checked);
  });
}

/** A call that is not in tail position, of a closure that need not be made. The operands are those of its body. */
export function callLocal(linked: LinkedCode, convention: Convention): Operator {
  const cold = linked.tiers.coldBody(linked);
  return callOperator("call-local", convention, ({ refer }, operands) =>
    bodyCall(refer(linked), codesOf(operands), convention, (args: string) => `${refer(cold)}(${args})`),
  );
}

/** A call of a function that takes no mark, and calls no Lisp code in tail position. */
export function callLibrary(callee: LispFunction): Operator {
  return operator("call-library", "call", ({ refer }, ...args) => `${refer(callee)}(${args.join(", ")})`);
}

export function callConstant(callee: LispFunction, convention: Convention): Operator {
  return callOperator("call-constant", convention, ({ refer }, args) =>
    callCode(refer(callee), codesOf(args), convention),
  );
}

/**
 * A call of a function designator. Going straight to a closure's translation lets V8 see which code each site calls. A
 * function that has none yet is called from another site, so as not to spoil that.
 */
function designatorCall(designator: Input, args: readonly string[], convention: Convention): string {
  const { tagged: code } = designator;
  const isFunction = designator.isSurely(functionType);
  const callee = isFunction ? code : `image.toFunction(${code})`;
  const isHot = `((u = ${code}.translation) === undefined ? ${isFunction ? `(u = ${code}, true)` : `typeof (u = ${code}) === "function"`} : u !== null)`;
  return callCode(
    callee,
    args,
    convention,
    `${isHot} ? ${plainCall("u", args, convention)} : ${plainCall(callee, args, convention)}`,
  );
}

/** The first operand is the function designator. */
export function callValue(convention: Convention): Operator {
  return callOperator("call", convention, (_, [callee, ...args]) => designatorCall(callee, codesOf(args), convention));
}

export const spreadLists: Operator = operator("spread-lists", "write", (_, ...lists) => {
  return `operations.spreadLists(${["image", ...lists].join(", ")})`;
});

/** The second operand is an array of the arguments. */
export function callSpreading(convention: Convention): Operator {
  return callOperator("call-spreading", convention, (_, [callee, args]) =>
    designatorCall(callee, [`...${args.tagged}`], convention),
  );
}

const longestSpread = 64;

/** Adds the items of a short proper list to the arguments. */
function withItems(args: Value[], list: Value): Value[] | undefined {
  let tail = list;
  // V8 calls into the engine for a `push` that has met arrays of numbers and arrays of objects.
  for (; tail instanceof Cons && args.length < longestSpread; tail = tail.cdr) args[args.length] = tail.car;
  return tail === NIL ? args : undefined;
}

/** Where the list is long or wrong, the library's `apply` is what is called. */
export function callApplying(cell: Cell, convention: Convention): Operator {
  return callOperator("apply", convention, ({ refer }, operands) => {
    const [callee, ...args] = codesOf(operands);
    const [leading, list] = [args.slice(0, -1), args[args.length - 1]];
    const isFunction = operands[0].is(functionType);
    const spread = `(x = ${refer(withItems)}([${leading.join(", ")}], ${list})) !== undefined`;
    return [
      `${all(isFunction, `${list} === NIL`)} ? ${designatorCall(operands[0], leading, convention)}`,
      `${all(isFunction, spread)} ? ${designatorCall(operands[0], ["...x"], convention)}`,
      callCode(`${refer(cell)}.entry`, [callee, ...args], convention),
    ].join(" : ");
  });
}

export interface ClosureOperator extends Operator {
  readonly linked: LinkedCode;
}

export function isClosureOperator(candidate: Operator): candidate is ClosureOperator {
  return "linked" in candidate;
}

export function closure(linked: LinkedCode): ClosureOperator {
  const { makeClosure } = linked.tiers;
  const template = ({ refer }: Site, ...captured: string[]): string => {
    if (captured.length === 0) return refer(makeClosure(linked));
    const cold = `${refer(makeClosure)}(${refer(linked)}, ${captured.join(", ")})`;
    return `${refer(linked)}.factory?.(${captured.join(", ")}) ?? ${cold}`;
  };
  return { ...operator("closure", undefined, template, functionType), linked };
}

export function isStillDefinedAs(cell: Cell, definition: LispFunction): Operator {
  return {
    ...question("is-defined-as", ({ refer }) => `${refer(cell)}.function === ${refer(definition)}`),
    assumes: cell,
  };
}

export const callPrimitives: PrimitiveTable = {
  // Lowering makes a call of this, as it does of `funcall`.
  apply: { ...plain, arity: counts(2, 6), multipleValues: true, effect: "call" },
};
