import type { DeclaredType, Node } from "@situ-lisp/expander/internal";
import { forEachNode, type NodeKind } from "@situ-lisp/expander/internal";
import { type Definitions, type LispSymbol, startsWith, symbol, T, type Value } from "@situ-lisp/reader/internal";
import { type Code, parseCheckedType, primitives } from "@situ-lisp/runtime/internal";
import { identity, pipe } from "fp-ts/lib/function.js";
import { generateCode } from "./generate/generate-code.ts";
import type { GenerationContext } from "./generate/generator.ts";
import { analyseClosures } from "./passes/analyse-closures.ts";
import { inlineCalls } from "./passes/inline-calls.ts";
import { liftLoadTimeValues } from "./passes/lift-load-time-values.ts";
import { localiseThrows } from "./passes/localise-throws.ts";
import { loopSelfCalls } from "./passes/loop-self-calls.ts";

export interface CompilerContext {
  readonly definitions: Definitions;
  /** Expands the `deftype` at the head of a type specifier, if there is one. */
  expandType(specifier: Value): Value;
  /** The constant that stands for a `load-time-value`: its value, or a placeholder that the file writer knows. */
  loadTimeValue(code: Code): Value;
}

type Pass = (tree: Node) => Node;

function isTestable(specifier: Value): boolean {
  return specifier !== T && specifier !== symbol("*") && !startsWith(specifier, symbol("values"));
}

function generationContext(context: CompilerContext): GenerationContext {
  return {
    primitive(name: LispSymbol, argumentCount: number) {
      const primitive = context.definitions.get(primitives, name);
      if (!primitive?.arity.includes(argumentCount)) return undefined;
      return primitive.multipleValues ? "multiple" : "single";
    },
    checkedType({ specifier, safety }: DeclaredType): Value | undefined {
      const expanded = context.expandType(specifier);
      const kind = parseCheckedType(expanded)?.kind;
      // Any other type needs a call of `typep`, which only code that asks for more safety than usual pays for.
      if (kind === undefined) return safety > 1 && isTestable(expanded) ? expanded : undefined;
      // Unsafe code may rely on a false declaration going unnoticed, so it keeps only the checks that buy speed.
      const buysSpeed = kind === "array" || kind === "double-float" || kind === "single-float";
      return safety > 0 || buysSpeed ? expanded : undefined;
    },
  };
}

/** Compiles a tree to the code of a function without parameters. */
export function compile(root: Node, context: CompilerContext): Code {
  const kinds = new Set<NodeKind>();
  forEachNode(root, ({ kind }: Node) => kinds.add(kind));
  /** A pass that has work only where there is a node of some kind. */
  const given = (kind: NodeKind, pass: Pass): Pass => (kinds.has(kind) ? pass : identity);
  return pipe(
    root,
    given("loadTimeValue", (tree: Node) =>
      liftLoadTimeValues(tree, (form: Node) => context.loadTimeValue(compile(form, context))),
    ),
    given("labels", loopSelfCalls),
    inlineCalls,
    given("throw", localiseThrows),
    (tree: Node) => generateCode(tree, analyseClosures(tree), generationContext(context)),
  );
}
