import { type DeclaredType, forEachNode, type Node, type NodeKind } from "@situ-lisp/expander";
import { type LispSymbol, symbol, T, type Value } from "@situ-lisp/reader";
import { startsWith } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import { elementTypesOf, kinds, parseCheckedType, primitives } from "@situ-lisp/runtime/internal";
import { generateCode } from "./generate/generate-code.ts";
import type { GenerationContext } from "./generate/generator.ts";
import type { Node as LoweredNode } from "./lowered-tree.ts";
import { analyseClosures } from "./passes/analyse-closures.ts";
import { lower } from "./passes/lower.ts";
import type { PassContext } from "./passes/pass.ts";
import { passes } from "./passes/passes.ts";

function isTestable(specifier: Value): boolean {
  return specifier !== T && specifier !== symbol("*") && !startsWith(specifier, symbol("values"));
}

function generationContext({ environment, hooks }: PassContext): GenerationContext {
  return {
    primitive(name: LispSymbol, argumentCount: number) {
      const primitive = environment.definitions.get(primitives, name);
      if (!primitive?.arity.includes(argumentCount)) return undefined;
      return primitive.multipleValues ? "multiple" : "single";
    },
    checkedType({ specifier, safety }: DeclaredType): Value | undefined {
      const expanded = hooks.expandType(specifier);
      const type = parseCheckedType(expanded);
      // Any other type needs a call of `typep`, which only code that asks for more safety than usual pays for.
      if (type === undefined) return safety > 1 && isTestable(expanded) ? expanded : undefined;
      // Unsafe code may rely on a false declaration going unnoticed, so it keeps only the checks that buy speed.
      const buysSpeed = type.kinds === kinds.double || type.kinds === kinds.single || elementTypesOf(type).length === 1;
      return safety > 0 || buysSpeed ? expanded : undefined;
    },
  };
}

/** The code of a function without parameters that evaluates the tree. */
export function codeOfTree(tree: Node, context: PassContext): Code {
  const generation = generationContext(context);
  const generate = (lowered: LoweredNode): Code => generateCode(lowered, analyseClosures(lowered), generation);
  return generate(lower(tree, generate));
}

function kindsIn(root: Node): ReadonlySet<NodeKind> {
  const kinds = new Set<NodeKind>();
  forEachNode(root, ({ kind }: Node) => kinds.add(kind));
  return kinds;
}

/** One look at what a tree holds serves a run of passes that few trees need. */
export function applyPasses(root: Node, context: PassContext): Node {
  let tree = root;
  let kinds: ReadonlySet<NodeKind> | undefined;
  for (const pass of context.passes ?? passes) {
    kinds = pass.needs && (kinds ?? kindsIn(tree));
    if (pass.needs === undefined || kinds?.has(pass.needs)) tree = pass.run(context)(tree);
  }
  return tree;
}

export function compile(tree: Node, context: PassContext): Code {
  return codeOfTree(applyPasses(tree, context), context);
}
