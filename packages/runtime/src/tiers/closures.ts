// Moves a function between the tiers: up when it is hot, and down again when its translation has guessed wrong.

import type { LispFunction, Value } from "@situ-lisp/reader";
import { parseFunctionName } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { type Body, type CallShape, redirectCalls } from "../image/call-links.ts";
import type { Cell, Image } from "../image/image.ts";
import { interpret, interpretRegisters } from "./interpreter.ts";
import { GeneratedCode } from "./javascript/generated-code.ts";
import { translate, translatedLoop } from "./javascript/translate.ts";
import { type ClosureFactory, ClosureOrigin, heatOfCall, LinkedCode, originOf, type Tiers } from "./linked-code.ts";
import type { Mark } from "./unwinding.ts";

/** The translation of code that is about to be called, if it is time for one. */
function factoryIfHot(linked: LinkedCode): ClosureFactory | undefined {
  const { tier, hotEnough } = linked.image;
  if (linked.factory !== undefined || linked.untranslatable || tier === "interpreter") return linked.factory;
  linked.heat += heatOfCall(linked.image);
  if (tier === "eager" || linked.heat >= hotEnough) translate(linked);
  return linked.factory;
}

/** The cell whose function a closure is, by its own name. */
function cellOf({ code, image }: LinkedCode, closure: LispFunction): Cell | undefined {
  const name = code.name === undefined ? undefined : parseFunctionName(code.name);
  const cell = name && image.cell(name);
  return cell?.function === closure ? cell : undefined;
}

/** The translated body of a closure, or a small function that puts the arguments in the order that it takes. */
function bodyFor(origin: ClosureOrigin, shape: CallShape): Body | undefined {
  const { body, image } = origin.linked;
  const code = new GeneratedCode(image);
  const args = code.argumentsOf(shape);
  const operands = code.operands(origin, args);
  if (operands === undefined) return undefined;
  if (operands.every((operand: string, index: number) => operand === (args[index] ?? "undefined"))) return body;
  return code.compileBody(shape.length, `return ${code.refer(body)}(${["mark", ...operands].join(", ")});`);
}

/** Sends a closure's calls to a translation, or back to the interpreter. Calls by name go straight there. */
function redirect(linked: LinkedCode, closure: LispFunction, translation: LispFunction | undefined): void {
  closure.translation = translation ?? null;
  const cell = cellOf(linked, closure);
  if (cell === undefined) return;
  // Only the calls of a sole closure are taken back when its translation is retired.
  const origin = translation !== undefined && closure === linked.soleClosure ? originOf(closure) : undefined;
  redirectCalls(cell, translation ?? closure, origin && ((shape: CallShape) => bodyFor(origin, shape)));
}

/** A closure that keeps its identity when its code gets hot. */
function coldClosure(linked: LinkedCode, captured: Value[]): LispFunction {
  function warmUp(this: Mark, ...args: Value[]): Value {
    const translation = factoryIfHot(linked)?.(...captured);
    if (translation === undefined) return interpret(linked, captured, args, this);
    redirect(linked, closure, translation);
    return translation.apply(this, args);
  }
  // Only passing the arguments on lets V8 do so without making an array of them.
  const closure: LispFunction = function (this: Mark, ...args: Value[]): Value {
    return (closure.translation ?? warmUp).apply(this, args);
  };
  closure.translation = null;
  closure.origin = new ClosureOrigin(linked, captured);
  closure.description = linked.description;
  linked.knownClosures++;
  if (captured.length > 0) linked.image.observer?.closureMade(closure, captured);
  return closure;
}

/** Code that makes so few closures is likely to keep them, as methods and matchers are kept. */
const mostKnownClosures = 100;

/** The first few closures of some code are cold even if it is hot, since only a cold one has an origin. */
export function makeClosure(linked: LinkedCode, ...captured: Value[]): LispFunction {
  const { factory, knownClosures } = linked;
  if (captured.length === 0) linked.soleClosure ??= coldClosure(linked, captured);
  else if (factory !== undefined && knownClosures >= mostKnownClosures) return factory(...captured);
  return linked.soleClosure ?? coldClosure(linked, captured);
}

function coldBody(linked: LinkedCode): Body {
  return (mark, ...operands) => {
    factoryIfHot(linked);
    if (linked.body !== undefined) return linked.body(mark, ...operands);
    const registers = new Array<Value | undefined>(linked.registerCount);
    for (let index = 0; index < operands.length; index++) registers[index] = operands[index];
    return interpretRegisters(linked, registers, mark);
  };
}

/** Gives up the translations of some code. It is interpreted for a while, so that its profile shows what has changed. */
function retire(linked: LinkedCode): void {
  linked.retirements++;
  linked.heat = -linked.code.words.length;
  linked.loops = undefined;
  linked.factory = undefined;
  linked.body = undefined;
  if (linked.soleClosure?.translation) redirect(linked, linked.soleClosure, undefined);
}

const tiers: Tiers = { makeClosure, translatedLoop, coldBody, retire };

export function link(image: Image, code: Code): LinkedCode {
  return new LinkedCode(image, code, tiers);
}

/** Runs the code of a top-level form, and returns its first value. */
export function execute(image: Image, code: Code): Value {
  const linked = link(image, code);
  linked.isTopLevel = true;
  const run = makeClosure(linked);
  return image.observer === undefined ? run() : image.observer.executing(code, run);
}
