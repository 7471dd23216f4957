// What stands around the statements of a routine in a unit: its parameters, its variables and its factory.
import { maximumArguments } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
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

function addStatements(
  routine: AllocatedRoutine,
  declared: number,
  prologue: readonly string[],
  code: Code,
  unit: Unit,
): void {
  const variables = [...variableNames(declared, routine.locationCount), ...variableNames(0, routine.slotCount, "s")];
  unit.add(`  let ${[...variables, "t", "u", "x = 0", "resumed = false"].join(", ")};`);
  for (const text of prologue) if (text !== "") unit.lines.push({ text: `  ${text}`, point: { code, offset: 0 } });
  for (const line of print(routine, unit.refer)) unit.lines.push(line);
}

/** Adds a function to a unit, and gives the code of its factory, which makes a closure from the captured values. */
export function addFunction(linked: LinkedCode, routine: AllocatedRoutine, unit: Unit): string {
  const { code, description } = linked;
  const { capturedCount, signature } = code;
  const declared = capturedCount + signature.required + signature.optional;
  const more = signature.rest || signature.keys !== undefined ? ["more"] : [];
  const parameters = [...variableNames(capturedCount, declared), ...more.map((name: string) => `...${name}`)].join(
    ", ",
  );
  const described = description === undefined ? "" : ` closure.description = ${unit.refer(description)};`;
  if (capturedCount === 0) {
    unit.add(`const closure = function (${parameters}) {`);
    addStatements(
      routine,
      declared,
      ["const mark = this;", arityCheck(code, unit), ...receiveMore(code, unit)],
      code,
      unit,
    );
    unit.add(`};${described}`);
    return "() => closure";
  }
  // V8 takes the unit's names for constants only in a function that is made once. So the body is such a function.
  const all = [...variableNames(0, declared), ...more].join(", ");
  unit.add(`${unit.refer(linked)}.body = function (mark, ${all}) {`);
  addStatements(routine, declared, receiveMore(code, unit), code, unit);
  unit.add("};");
  const closure = `function (${parameters}) { ${arityCheck(code, unit)} return ${unit.refer(linked)}.body(this, ${all}); }`;
  return `(${variableNames(0, capturedCount).join(", ")}) => { const closure = ${closure};${described} return closure; }`;
}

/** Adds a loop to a unit, and gives its name. */
export function addLoop({ code }: LinkedCode, routine: AllocatedRoutine, unit: Unit): string {
  unit.add("const loop = function (activation) {");
  addStatements(routine, 0, ["const { registers } = activation;"], code, unit);
  unit.add("};");
  return "loop";
}
