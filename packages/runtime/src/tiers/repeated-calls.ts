// For library functions that call a function once for each element, such as `reduce` and `sort`.
import { type LispFunction, lisp, type Value } from "@situ-lisp/reader";
import { LispSymbol, lambdaListPattern } from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { instructionSet } from "../bytecode/instructions.ts";
import type { Image } from "../image/image.ts";
import { LibraryDescription } from "../library/functions.ts";
import { link, makeClosure } from "./closures.ts";

/** The code of `(lambda (a b) (values (name a b)))`, which the JavaScript tier open codes like any other. */
function forwardingCode(name: LispSymbol, count: number): Code {
  const registers = Array.from({ length: count }, (_, index: number) => index);
  const lambdaList = registers.map(() => "argument").join(" ");
  return {
    name: lisp`#'${name}`,
    lambdaList,
    documentation: undefined,
    signature: lambdaListPattern(lambdaList),
    capturedCount: 0,
    registerCount: count,
    hasLoop: false,
    words: [instructionSet.primitive.code, 0, 0, count, ...registers, instructionSet.returnOne.code, 0],
    constants: [name],
    children: [],
    source: undefined,
    positions: [],
  };
}

/** The quickest way to call a designated function many times with `count` arguments, for its first value. */
export function functionToRepeat(image: Image, designator: Value, count: 1 | 2): LispFunction {
  const designated = image.toFunction(designator);
  if (designated.translation) return designated.translation;
  const { description } = designated;
  const name = description?.name;
  if (!(name instanceof LispSymbol) || image.tier === "interpreter" || image.observer !== undefined) return designated;
  const cell = image.cell(name);
  if (cell.function !== designated) return designated;
  if (!(description instanceof LibraryDescription)) return cell.entry;
  description.forwarders[count] ??= makeClosure(link(image, forwardingCode(name, count)));
  return description.forwarders[count].translation ?? description.forwarders[count];
}
