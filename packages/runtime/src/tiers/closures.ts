// Moves a function between the tiers: up when it is hot, and down again when its translation has guessed wrong.

import type { LispFunction, Value } from "@situ-lisp/reader";
import { parseFunctionName } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { topLevelCode } from "../image/backtrace.ts";
import type { Cell, Image } from "../image/image.ts";
import { interpret } from "./interpreter.ts";
import { translate, translatedLoop } from "./javascript/translate.ts";
import { type ClosureBody, type ClosureFactory, heatOfCall, LinkedCode, type Tiers } from "./linked-code.ts";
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

/** Sends a closure's calls to a translation, or back to the interpreter. Calls by name go straight there. */
function redirect(linked: LinkedCode, closure: LispFunction, translation: LispFunction | undefined): void {
  closure.translation = translation;
  const cell = cellOf(linked, closure);
  if (cell === undefined) return;
  cell.entry = translation ?? closure;
  cell.settled = translation !== undefined;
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
  closure.translation = undefined;
  if (linked.description !== undefined) closure.description = linked.description;
  if (captured.length > 0) linked.image.observer?.closureMade(closure, captured);
  return closure;
}

export function makeClosure(linked: LinkedCode, ...captured: Value[]): LispFunction {
  if (captured.length > 0) return linked.factory?.(...captured) ?? coldClosure(linked, captured);
  linked.soleClosure ??= coldClosure(linked, captured);
  return linked.soleClosure;
}

/** What the closures that a retired translation made go on with. */
function interpretedBody(linked: LinkedCode): ClosureBody {
  const body: ClosureBody = (mark, ...operands) => {
    if (factoryIfHot(linked) !== undefined) return (linked.body ?? body)(mark, ...operands);
    const values = operands.flat().filter((each): each is Value => each !== undefined);
    return interpret(linked, values.splice(0, linked.code.capturedCount), values, mark);
  };
  return body;
}

/** Gives up the translations of some code. It is interpreted for a while, so that its profile shows what has changed. */
function retire(linked: LinkedCode): void {
  linked.retirements++;
  linked.heat = -linked.code.words.length;
  linked.loops = undefined;
  linked.factory = undefined;
  if (linked.soleClosure?.translation !== undefined) redirect(linked, linked.soleClosure, undefined);
  if (linked.body !== undefined) linked.body = interpretedBody(linked);
}

const tiers: Tiers = { makeClosure, translatedLoop, retire };

export function link(image: Image, code: Code): LinkedCode {
  return new LinkedCode(image, code, tiers);
}

/** Runs the code of a top-level form, and returns its first value. */
export function execute(image: Image, code: Code): Value {
  topLevelCode(image).add(code);
  const run = makeClosure(link(image, code));
  return image.observer === undefined ? run() : image.observer.executing(code, run);
}
