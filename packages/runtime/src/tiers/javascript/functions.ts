// Translates a function, and those nested in it, to factories: JavaScript functions from the captured values to
// the closure.
import { maximumArguments } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
import type { LinkedCode } from "../linked-code.ts";
import { Flow } from "./flow.ts";
import { pollStatement, StatementTranslator } from "./statements.ts";
import type { Unit } from "./unit.ts";

function registerNames(first: number, end: number): string[] {
  return Array.from({ length: Math.max(0, end - first) }, (_, index: number) => `r${first + index}`);
}

/** Checks the arguments, and fills the registers of the rest list and the keywords from `more`. */
function receiveArguments(code: Code, flow: Flow, unit: Unit): void {
  const { signature } = code;
  const { required, rest, keys } = signature;
  const most = maximumArguments(signature);
  const bounds = [
    ...(required > 0 ? [`arguments.length < ${required}`] : []),
    ...(most < Infinity ? [`arguments.length > ${most}`] : []),
  ];
  const wrong = most === required ? `arguments.length !== ${required}` : bounds.join(" || ");
  if (wrong !== "")
    flow.write(`if (${wrong}) operations.wrongArgumentCount(image, ${unit.refer(code)}, arguments.length);`);
  let register = code.capturedCount + required + signature.optional;
  if (rest) flow.write(`r${register++} = listOf(more);`);
  if (keys === undefined) return;
  const check = `operations.checkKeywordArguments(image, ${unit.refer(code)}, more);`;
  flow.write(`if (more.length & 1) ${check}`);
  // From the right, so that the leftmost of two equal keywords wins.
  flow.nest("for (let index = more.length - 2; index >= 0; index -= 2) {", () => {
    flow.write("t = more[index];");
    for (const key of new Set(keys)) {
      const targets = keys.flatMap((each, index) => (each === key ? [`r${register + index} = `] : []));
      flow.write(`if (t === ${unit.refer(key)}) { ${targets.join("")}more[index + 1]; continue; }`);
    }
    if (!signature.allowOtherKeys) flow.write(check);
  });
}

/** Adds a function's factory to a unit, and returns its name. */
export function translateFunction(linked: LinkedCode, unit: Unit): string {
  const { code, description, image } = linked;
  const { signature, capturedCount } = code;
  const add = (text: string): number => unit.lines.push({ text, point: undefined });
  const factories = code.children.map((child: Code, index: number): string => {
    const factory = translateFunction(linked.child(index), unit);
    // A closure that captures nothing is made once, which also lets V8 specialise its code.
    if (child.capturedCount === 0) add(`const ${factory}d = ${factory}();`);
    return factory;
  });
  const flow = new Flow(code.registerCount);
  flow.point = { code, offset: 0 };
  receiveArguments(code, flow, unit);
  if (image.watchdog !== undefined) flow.write(pollStatement);
  const closure = (child: number, captured: string): string =>
    `${factories[child]}${captured === "" ? "d" : `(${captured})`}`;
  new StatementTranslator(linked, unit, flow, closure).translateAll();

  const name = unit.nextFunctionName();
  const positionalEnd = capturedCount + signature.required + signature.optional;
  const parameters = [
    ...registerNames(capturedCount, positionalEnd),
    ...(signature.rest || signature.keys ? ["...more"] : []),
  ];
  const floats = [...flow.floatRegisters].map((register: number) => `f${register} = 0`);
  add(
    `function ${name}(${registerNames(0, capturedCount).join(", ")}) { const closure = function (${parameters.join(", ")}) {`,
  );
  add(`  let ${[...registerNames(positionalEnd, code.registerCount), ...floats, "t", "u", "x = 0"].join(", ")};`);
  for (const line of flow.lines) if (line.text !== "") unit.lines.push(line);
  add(`}; ${description === undefined ? "" : `closure.description = ${unit.refer(description)}; `}return closure; }`);
  return name;
}
