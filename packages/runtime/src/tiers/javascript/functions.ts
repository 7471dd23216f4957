// Translates a function, and those nested in it, to factories: JavaScript functions from the captured values to
// the closure.

import { maximumArguments, parseFunctionName } from "@situ-lisp/reader/internal";
import type { Code } from "../../bytecode/code.ts";
import { analyseLiveness } from "../../bytecode/liveness.ts";
import type { Cell } from "../../image/image.ts";
import type { LinkedCode } from "../linked-code.ts";
import { Flow } from "./flow.ts";
import { StatementTranslator, type Surroundings, writePoll } from "./statements.ts";
import type { Unit } from "./unit.ts";

function registerNames(first: number, end: number): string[] {
  return Array.from({ length: Math.max(0, end - first) }, (_, index: number) => `r${first + index}`);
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

/** Fills the registers of the rest list and the keywords from `more`. */
function receiveMore(code: Code, flow: Flow, unit: Unit): void {
  const { signature } = code;
  const { required, rest, keys } = signature;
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

/** The longest code, in words, that is worth a second copy. */
const longestTwin = 300;

/** The cell of a small global function with only required parameters that calls itself. */
function recursiveCell({ code, image }: LinkedCode): Cell | undefined {
  const name = code.name === undefined ? undefined : parseFunctionName(code.name);
  const isSimple = maximumArguments(code.signature) === code.signature.required && code.words.length <= longestTwin;
  return name !== undefined && isSimple && code.constants.includes(name) ? image.cell(name) : undefined;
}

/** Only code with floats asks, so the analysis waits until then. */
export function livenessOf(linked: LinkedCode): (label: number, register: number) => boolean {
  let isLive: ((label: number, register: number) => boolean) | undefined;
  return (label: number, register: number): boolean => {
    isLive ??= linked.isGuarded ? () => true : analyseLiveness(linked.code);
    return isLive(label, register);
  };
}

/** Adds a body's lines to a unit, after the declaration of the registers that are not parameters. */
export function addLines(firstRegister: number, registerCount: number, flow: Flow, unit: Unit): void {
  const matrices = [...flow.matrixRegisters].map((register: number) => `s${register}, w${register}`);
  const floats = [...flow.floatRegisters].map((register: number) => `f${register} = 0`);
  unit.add(
    `  let ${[...registerNames(firstRegister, registerCount), ...floats, ...matrices, "t", "u", "x = 0"].join(", ")};`,
  );
  for (const line of flow.lines) if (line.text !== "") unit.lines.push(line);
}

/** The JavaScript parameters that receive a function's arguments. */
function parametersOf({ capturedCount, signature }: Code): string[] {
  const positional = registerNames(capturedCount, capturedCount + signature.required + signature.optional);
  return signature.rest || signature.keys ? [...positional, "...more"] : positional;
}

/** Adds `const name = function (parameters) ...;` to a unit. `first` is its first statement. */
function addBody(
  name: string,
  parameters: readonly string[],
  first: string,
  linked: LinkedCode,
  unit: Unit,
  surroundings: Surroundings,
): void {
  const { code } = linked;
  const flow = new Flow(code.registerCount, livenessOf(linked));
  flow.point = { code, offset: 0 };
  if (first !== "") flow.write(first);
  receiveMore(code, flow, unit);
  writePoll(flow, unit);
  new StatementTranslator(linked, unit, flow, surroundings).translateAll();
  unit.add(`const ${name} = function (${parameters.join(", ")}) {`);
  addLines(code.capturedCount + code.signature.required + code.signature.optional, code.registerCount, flow, unit);
  unit.add("};");
}

/** Adds the factories of the nested functions to a unit. */
export function addChildren(linked: LinkedCode, unit: Unit): Surroundings["closure"] {
  const factories = linked.code.children.map((child: Code, index: number): string => {
    const factory = translateFunction(linked.child(index), unit);
    // A closure that captures nothing is made once, which also lets V8 specialise its code.
    if (child.capturedCount === 0) unit.add(`const ${factory}d = ${factory}();`);
    return factory;
  });
  return (child: number, captured: string): string => `${factories[child]}${captured === "" ? "d" : `(${captured})`}`;
}

/** Adds a function's factory to a unit, and returns its name. */
export function translateFunction(linked: LinkedCode, unit: Unit): string {
  const { code, description } = linked;
  const closure = addChildren(linked, unit);
  const name = unit.nextFunctionName();
  const captured = registerNames(0, code.capturedCount);
  const parameters = parametersOf(code);
  const check = arityCheck(code, unit);
  const plain: Surroundings = { closure, twinned: undefined };
  if (captured.length > 0) {
    // V8 takes the unit's names for constants only in a function that is made once. So the body is such a function.
    const all = [...captured, ...parameters.map((parameter: string) => parameter.replace("...", ""))];
    addBody(`${name}Body`, all, "", linked, unit, plain);
    unit.add(`function ${name}(${captured.join(", ")}) {`);
    unit.add(
      `const closure = function (${parameters.join(", ")}) { ${check} return ${name}Body(${all.join(", ")}); };`,
    );
  } else {
    unit.add(`function ${name}() {`);
    // V8 never inlines a function into itself, so a recursive function calls a copy, which calls it back.
    const twinned = recursiveCell(linked);
    if (twinned !== undefined) addBody("twin", parameters, "", linked, unit, plain);
    addBody("closure", parameters, check, linked, unit, { closure, twinned });
  }
  unit.add(`${description === undefined ? "" : `closure.description = ${unit.refer(description)}; `}return closure; }`);
  return name;
}
