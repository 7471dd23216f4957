// The compiler's stages of the public pipeline, and the context that serves all the stages.
import type { Node } from "@situ-lisp/expander";
import { type Diagnostic, type ReaderContext, Source, type StageResult } from "@situ-lisp/reader";
import {
  isError,
  normalizeSourceText,
  plainClient,
  runStage,
  sourceOf,
  unknownOrigin,
} from "@situ-lisp/reader/internal";
import type { Code, LispImage, RuntimeContext } from "@situ-lisp/runtime";
import { left, right } from "fp-ts/lib/Either.js";
import { applyPasses, codeOfTree } from "../compile.ts";
import { writerFor } from "../compile-file.ts";
import type { Pass, PassContext } from "../passes/pass.ts";
import { passes } from "../passes/passes.ts";
import { asDialectImage, shielded } from "./dialect-image.ts";

/** Serves every stage. Spread it to give it `passes`, `report` or `mode`. */
export interface CompilerContext extends ReaderContext, PassContext, RuntimeContext {}

/**
 * The context in which the stages work for an image: its reader's settings, its macros and its definitions.
 * As at a REPL, a form such as `in-package` that is executed has its effect on all that follows.
 */
export function contextOf(image: LispImage): CompilerContext {
  const owner = asDialectImage(image);
  const stages = owner.language.stagesOf(owner.image);
  const client = plainClient(stages.client);
  return {
    image,
    client,
    environment: stages.environment,
    hooks: stages.hooks,
    evaluating: stages.evaluating,
    native: { client, open: stages.open },
    guard: (body, report) => owner.guard(() => stages.compiling(body), report),
  };
}

/** What a caller's pass throws comes out as it is, and is not taken for an error of the Lisp program. */
function shieldedPasses({ passes: wanted = passes }: PassContext): Pass[] {
  return wanted.map((pass: Pass): Pass => {
    if (passes.includes(pass)) return pass;
    return {
      name: pass.name,
      optional: pass.optional,
      run: (context) => (tree) => shielded(() => pass.run(context)(tree)),
    };
  });
}

/** The tree after each of the context's passes in turn. */
export function runPasses(context: PassContext): (tree: Node) => StageResult<Node> {
  const inner: PassContext = { ...context, passes: shieldedPasses(context) };
  return (tree: Node) => runStage(context, "invalid-form", tree.origin, () => applyPasses(tree, inner));
}

/** The bytecode of a function without parameters that evaluates a tree. */
export function generateCode(context: PassContext): (tree: Node) => StageResult<Code> {
  return (tree: Node) => runStage(context, "invalid-form", tree.origin, () => codeOfTree(tree, context));
}

/** The bytes of a compiled file that runs these codes in turn. It fails for a literal that a file cannot hold. */
export function writeCompiledFile(context: CompilerContext): (codes: readonly Code[]) => StageResult<Uint8Array> {
  const { dialect } = context.image;
  return (codes: readonly Code[]) =>
    runStage(context, "invalid-form", unknownOrigin, (): Uint8Array => {
      const source = codes.find((code: Code) => code.source !== undefined)?.source ?? "input";

      const writer = writerFor(dialect, typeof source === "string" ? source : source.name, {
        ...context,
        passes: shieldedPasses(context),
      });
      for (const code of codes) writer.add(code);
      return writer.finish();
    });
}

/**
 * All the stages in a row, as `compile-file` has them: with the warnings of the whole file, and with the package and
 * the readtable restored at its end. The context's passes see the code for the file, and not what runs in the compiler.
 * Line ends are made newlines first, so the offsets of a range are into its own `source`.
 */
export function compileFile(context: CompilerContext): (text: Source | string) => StageResult<Uint8Array> {
  const owner = asDialectImage(context.image);
  return (input: Source | string): StageResult<Uint8Array> => {
    const { name, text } = sourceOf(input);
    const source = new Source(name, normalizeSourceText(text));
    const { bytes, diagnostics } = owner.compile(source, { passes: shieldedPasses(context) });
    for (const warning of diagnostics.filter((each: Diagnostic) => !isError(each))) context.report?.(warning);
    return bytes === undefined ? left(diagnostics.filter(isError)) : right(bytes);
  };
}
