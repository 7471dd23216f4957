// Calls of the standard's functions that can be seen to fail: an unknown keyword, or a faulty format control.
import { unknownKeyword } from "@situ-lisp/compiler/internal";
import type { Node } from "@situ-lisp/expander";
import { type Diagnostic, isKeyword, isString, type LispSymbol, stringText, symbol } from "@situ-lisp/reader";
import { Fault, lambdaListPattern, showFault, showForm } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image } from "@situ-lisp/runtime/internal";
import { type Item, parseControl } from "../printer/format/syntax.ts";

type Problem = Pick<Diagnostic, "code" | "message">;

/** Where the format control is among the arguments. */
const controlPositions: ReadonlyMap<LispSymbol, number> = new Map([
  [symbol("format"), 1],
  [symbol("error"), 0],
  [symbol("warn"), 0],
]);

/** How many arguments a control takes before its first directive that may skip, repeat or stop. */
function argumentsNeeded(items: readonly Item[]): number {
  let count = 0;
  for (const item of items) {
    if (typeof item === "string") continue;
    if ("ASWCDBOXRFEG$".includes(item.character)) count++;
    else if (!"%&|~T_I\n".includes(item.character)) break;
  }
  return count;
}

function controlProblem([control, ...args]: readonly Node[]): Problem | undefined {
  if (control?.kind !== "constant" || !isString(control.value)) return undefined;
  try {
    const needed = argumentsNeeded(parseControl(stringText(control.value)));
    if (needed <= args.length) return undefined;
    const message = `This format control needs ${needed} argument${needed === 1 ? "" : "s"}, but is given ${args.length}.`;
    return { code: "format-control", message };
  } catch (thrown: unknown) {
    if (thrown instanceof Fault) return { code: "format-control", message: showFault(thrown) };
    throw thrown;
  }
}

function keywordProblem(image: Image, name: LispSymbol, args: readonly Node[]): Problem | undefined {
  if (!args.some((node: Node) => node.kind === "constant" && isKeyword(node.value))) return undefined;
  const lambdaList = image.definitions.get(builtinFunctions, name)?.lambdaList;
  if (lambdaList === undefined) return undefined;
  const unknown = unknownKeyword(lambdaListPattern(lambdaList), args);
  if (unknown === undefined) return undefined;
  return { code: "unknown-keyword", message: `${showForm(name)} has no keyword parameter ${showForm(unknown)}.` };
}

/** These are style warnings, since the call may be for another Lisp and never be reached. */
export function findFaultyLibraryCalls(image: Image, nodes: readonly Node[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const node of nodes) {
    if (node.kind !== "callGlobal" || node.name.standardIndex < 0) continue;
    const { name, args, origin } = node;
    const position = controlPositions.get(name);
    const problem = position === undefined ? keywordProblem(image, name, args) : controlProblem(args.slice(position));
    if (problem !== undefined) diagnostics.push({ severity: "style-warning", origin, ...problem });
  }
  return diagnostics;
}
