// What stands around the statements of a routine in a unit: its parameters, its variables and its factory.
import { maximumArguments } from "@situ-lisp/reader/internal";
import { type Code, parameterCount } from "../../bytecode/code.ts";
import type { LinkedCode } from "../linked-code.ts";
import type { AllocatedRoutine } from "./passes/allocate-variables.ts";
import { print } from "./passes/print.ts";
import type { Unit } from "./unit.ts";

/** The allocator gives the parameters the first variables, in order. */
function variableNames(first: number, end: number, prefix: string = "v"): string[] {
  return Array.from({ length: Math.max(0, end - first) }, (_, index: number) => `${prefix}${first + index}`);
}

/** The statement that checks the number of arguments. */
function arityCheck(code: Code, unit: Unit): string {
  const { required } = code.signature;
  const most = maximumArguments(code.signature);
  const bounds = [
    ...(required > 0 ? [`arguments.length < ${required}`] : []),
    ...(most < Infinity ? [`arguments.length > ${most}`] : []),
  ];
  const wrong = most === required ? `arguments.length !== ${required}` : bounds.join(" || ");
  return wrong === ""
    ? ""
    : `if (${wrong}) operations.wrongArgumentCount(image, ${unit.refer(code)}, arguments.length);`;
}

/** Fills the variables of the rest list and the keywords from `more`. */
function receiveMore(code: Code, unit: Unit): string[] {
  const { required, optional, rest, keys, allowOtherKeys } = code.signature;
  const firstKey = code.capturedCount + required + optional + (rest ? 1 : 0);
  const lines = rest
    ? [
        `v${firstKey - 1} = NIL; for (let index = more.length - 1; index >= 0; index--) v${firstKey - 1} = new Cons(more[index], v${firstKey - 1});`,
      ]
    : [];
  if (keys === undefined) return lines;
  const check = `operations.checkKeywordArguments(image, ${unit.refer(code)}, more);`;
  const clauses = [...new Set(keys)].map((key): string => {
    const targets = keys.flatMap((each, index) => (each === key ? [`v${firstKey + index} = `] : []));
    return `  if (t === ${unit.refer(key)}) { ${targets.join("")}more[index + 1]; continue; }`;
  });
  // From the right, so that the leftmost of two equal keywords wins.
  const loop = ["for (let index = more.length - 2; index >= 0; index -= 2) {", "  t = more[index];", ...clauses];
  return [...lines, `if (more.length & 1) ${check}`, ...loop, ...(allowOtherKeys ? [] : [`  ${check}`]), "}"];
}

function addStatements(routine: AllocatedRoutine, declared: number, prologue: string, code: Code, unit: Unit): void {
  const variables = [...variableNames(declared, routine.locationCount), ...variableNames(0, routine.slotCount, "s")];
  const declaration = `var ${[...variables, "t", "u", "x", "resumed"].join(", ")};`;
  // Unlike `let`, this takes no code.
  unit.lines.push({ text: `  ${declaration}${prologue}`, point: { code, offset: 0 } });
  for (const line of print(routine, unit.refer)) unit.lines.push(line);
}

/**
 * Adds a function to a unit, and gives the code of an object that has its body and its factory. The factory's closures
 * only receive the arguments. The rest is in the body, since V8 takes the unit's names for constants only in a function
 * that is made once.
 */
export function addFunction(linked: LinkedCode, routine: AllocatedRoutine, unit: Unit): string {
  const { code, description } = linked;
  const { capturedCount, signature } = code;
  const positional = capturedCount + signature.required + signature.optional;
  const all = variableNames(0, capturedCount + parameterCount(signature));
  unit.add(`const body = function (${["mark", ...all].join(", ")}) {`);
  addStatements(routine, all.length, "", code, unit);
  unit.add("};");
  const takesMore = signature.rest || signature.keys !== undefined;
  const parameters = [...all.slice(capturedCount, positional), ...(takesMore ? ["...more"] : [])];
  unit.add(`const factory = (${all.slice(0, capturedCount).join(", ")}) => {`);
  unit.add(`  const closure = function (${parameters.join(", ")}) {`);
  const more = takesMore ? [`var ${[...all.slice(positional), "t"].join(", ")};`, ...receiveMore(code, unit)] : [];
  for (const text of [arityCheck(code, unit), ...more])
    if (text !== "") unit.lines.push({ text: `    ${text}`, point: { code, offset: 0 } });
  const current = `(${unit.refer(linked)}.body ?? ${unit.refer(linked.tiers.coldBody(linked))})`;
  unit.add(`    return ${current}(${["this", ...all].join(", ")});`);
  unit.add(`  };${description === undefined ? "" : ` closure.description = ${unit.refer(description)};`}`);
  unit.add("  return closure;");
  unit.add("};");
  return "{ body, factory }";
}

/** Adds a loop to a unit, and gives the code of an object that has it. */
export function addLoop({ code }: LinkedCode, routine: AllocatedRoutine, unit: Unit): string {
  unit.add("const loop = function (activation) {");
  addStatements(routine, 0, " const { registers } = activation;", code, unit);
  unit.add("};");
  return "{ loop }";
}
