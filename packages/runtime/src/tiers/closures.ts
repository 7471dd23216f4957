// Chooses the tier that a function runs on.

import { type LispFunction, parseFunctionName, type Value } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { topLevelCode } from "../image/backtrace.ts";
import type { Image } from "../image/image.ts";
import { interpret } from "./interpreter.ts";
import { translate } from "./javascript/translate.ts";
import { type ClosureFactory, heatOfCall, hotEnough, LinkedCode } from "./linked-code.ts";

/** The translation of code that is about to be called, if it is time for one. */
function factoryIfHot(linked: LinkedCode): ClosureFactory | undefined {
  const { tier } = linked.image;
  if (linked.factory !== undefined || linked.untranslatable || tier === "interpreter") return linked.factory;
  const atOnce = !linked.wasCalled && (tier === "eager" || (linked.code.hasLoop && linked.isGuarded));
  linked.wasCalled = true;
  linked.heat += heatOfCall;
  if (atOnce || linked.heat >= hotEnough) translate(linked);
  return linked.factory;
}

/** A closure keeps its identity when its code gets hot, but calls by name then go straight to the translation. */
export function makeClosure(linked: LinkedCode, captured: Value[]): LispFunction {
  if (linked.factory !== undefined) return linked.factory(...captured);
  const warmUp = (...args: Value[]): Value => {
    const translated = factoryIfHot(linked)?.(...captured);
    closure.translation = translated;
    if (translated === undefined) return interpret(linked, captured, args, makeClosure);
    const name = linked.code.name === undefined ? undefined : parseFunctionName(linked.code.name);
    const cell = name && linked.image.cell(name);
    if (cell?.function === closure) {
      cell.entry = translated;
      cell.settled = true;
    }
    return translated(...args);
  };
  // Only passing the arguments on lets V8 do so without making an array of them.
  const closure: LispFunction = (...args: Value[]): Value => (closure.translation ?? warmUp)(...args);
  closure.translation = undefined;
  if (linked.description !== undefined) closure.description = linked.description;
  if (captured.length > 0) linked.image.observer?.closureMade(closure, captured);
  return closure;
}

/** Runs the code of a top-level form, and returns its first value. */
export function execute(image: Image, code: Code): Value {
  topLevelCode(image).add(code);
  const run = makeClosure(new LinkedCode(image, code), []);
  return image.observer === undefined ? run() : image.observer.executing(code, run);
}
