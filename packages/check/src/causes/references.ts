// The global names that compiled code mentions, whether or not it ever runs.

import type { Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { type Code, decodeInstructions } from "@situ-lisp/runtime";
import { type BacktraceFrame, LoadTimeValue, positionInCode } from "@situ-lisp/runtime/internal";
import type { Run, Trace, Write } from "../observation/events.ts";
import { fullName } from "../observation/trace.ts";

export interface Reference extends Pick<BacktraceFrame, "source" | "position"> {
  readonly use: "function" | "value" | "assignment" | "binding" | "quotation";
  readonly name: LispSymbol;
  /** The code is also evaluated by the compiler, so it may be meant for macros alone. */
  readonly isForCompilerToo: boolean;
  /** It stands in a named function. */
  readonly isInFunction: boolean;
}

export interface Use extends Reference {
  readonly run: Run;
}

/** The instructions that name something, with the operand that does. */
const uses: Readonly<Partial<Record<string, readonly [Reference["use"], number]>>> = {
  callGlobal: ["function", 1],
  primitive: ["function", 1],
  getFunction: ["function", 1],
  getSpecial: ["value", 1],
  setSpecial: ["assignment", 0],
  bind: ["binding", 0],
};

function referencesIn(code: Code, isForCompilerToo: boolean, isNested: boolean): Reference[] {
  const isInFunction = isNested || code.name !== undefined;
  const own = decodeInstructions(code.words).flatMap(({ opcode, operands, list, offset }): Reference[] => {
    const [use, operand] = uses[opcode] ?? [];
    const quoted = list.filter((word: number) => word < 0).map((word: number) => ["quotation", ~word] as const);
    const named = use === undefined || operand === undefined ? quoted : [[use, operands[operand]] as const, ...quoted];
    return named.flatMap(([how, index]): Reference[] => {
      const name = code.constants[index];
      if (!(name instanceof LispSymbol)) return [];
      return [
        { use: how, name, isForCompilerToo, isInFunction, source: code.source, position: positionInCode(code, offset) },
      ];
    });
  });
  const computed = code.constants.flatMap((constant: Value) =>
    constant instanceof LoadTimeValue ? [constant.code] : [],
  );
  return [
    ...own,
    ...code.children.flatMap((child: Code) => referencesIn(child, isForCompilerToo, isInFunction)),
    ...computed.flatMap((child: Code) => referencesIn(child, isForCompilerToo, false)),
  ];
}

const referencesByRun = new WeakMap<Run, readonly Reference[]>();

export function referencesWithStandardNames(run: Run): readonly Reference[] {
  const known = referencesByRun.get(run);
  if (known !== undefined) return known;
  const [codes, writes] = [run.events("code"), run.writes];
  // Where the compiler only notes a macro, it has made a copy of the expander for itself.
  const definesMacro =
    writes.some(({ subject }: Write) => subject.kind === "macro") && !codes.some(({ step }) => step.evaluate);
  const references = codes.flatMap(({ code, step }) => referencesIn(code, step.evaluate || definesMacro, false));
  referencesByRun.set(run, references);
  return references;
}

export function referencesOf(run: Run): Reference[] {
  return referencesWithStandardNames(run).filter(({ name }: Reference) => !name.home?.shared);
}

const functionsByTrace = new WeakMap<Trace, ReadonlyMap<string, readonly Reference[]>>();

/** What each named function of the project's dependencies mentions, by the function's full name. */
export function libraryFunctions(trace: Trace): ReadonlyMap<string, readonly Reference[]> {
  const functions =
    functionsByTrace.get(trace) ??
    new Map(
      trace.dependencyCode
        .flatMap(({ children }: Code) => children)
        .flatMap((code: Code) =>
          code.name instanceof LispSymbol ? [[fullName(code.name), referencesIn(code, false, true)] as const] : [],
        ),
    );
  functionsByTrace.set(trace, functions);
  return functions;
}
