// A file's program as it is after any stage of the compiler, or of the JavaScript tier.
import { type Pass, passes } from "@situ-lisp/compiler";
import type { Language } from "@situ-lisp/compiler/internal";
import { formOfTree, type Node, type Step } from "@situ-lisp/expander";
import { expansionWidth, withLabelsOnlyForIdentity } from "@situ-lisp/expander/internal";
import { NIL, type Value } from "@situ-lisp/reader";
import { Package, simpleError } from "@situ-lisp/reader/internal";
import { type Code, disassemble } from "@situ-lisp/runtime";
import {
  type FileSystem,
  hasMagicNumber,
  type Image,
  link,
  loadCompiledFile,
  showTranslation,
  tierPassNames,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { type Inspection, type InspectionOptions, inspectionOf, Sandbox } from "./sandbox.ts";

/** A stage that starts from bytecode, and so serves compiled files too. */
interface CodeStage {
  readonly name: string;
  show(image: Image, code: Code): string;
}

const codeStages: readonly CodeStage[] = [
  { name: "generate-code", show: (_, code) => disassemble(code, "top-level form") },
  ...tierPassNames.map(
    (name): CodeStage => ({ name, show: (image, code) => showTranslation(link(image, code), name) }),
  ),
  { name: "javascript", show: (image, code) => showTranslation(link(image, code)) },
];

const sourceStages = ["read", "process-top-level", "expand", ...passes.map(({ name }: Pass) => name)];

/** In the order in which a program goes through them. */
export const stageNames: readonly string[] = [...sourceStages, ...codeStages.map(({ name }: CodeStage) => name)];

/** What a stage has made of one form. A compiled file has no steps. */
export interface StageListing {
  readonly stage: string;
  readonly text: string;
  readonly step?: Step | undefined;
}

/** Code is listed once the whole file has been compiled. */
type Listing = StageListing | { readonly code: Code; readonly step?: Step | undefined };

/** The code of a compiled file, none of which is run. */
function listCompiledFile(image: Image, bytes: Uint8Array, listings: Listing[]): void {
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) throw simpleError`The file ${verified.left}.`;
  const execute = (code: Code): Value => {
    listings.push({ code });
    return NIL;
  };
  loadCompiledFile(image, verified.right, { execute, missingPackage: (name: string) => new Package(name) });
}

function describeStep({ evaluate, compile }: Step): string {
  return evaluate && compile ? "evaluated, then compiled" : evaluate ? "evaluated" : "compiled";
}

/** Forms are printed at once, while the package is the one that they were read in. */
function listSourceFile(
  language: Language,
  { image, restartClock }: Sandbox,
  path: string,
  wanted: readonly string[],
  listings: Listing[],
): void {
  let current: Step | undefined;
  const list = (stage: string, form: () => Value, heading: string = ""): void => {
    if (!wanted.includes(stage)) return;
    const text = `${heading}${language.printCode(image, withLabelsOnlyForIdentity(form()), expansionWidth)}\n`;
    listings.push({ stage, text, step: current });
  };
  const listing = (stage: string): Pass => ({
    name: `list-${stage}`,
    optional: true,
    run: () => (tree: Node) => {
      list(stage, () => formOfTree(tree));
      return tree;
    },
  });
  language.compileFile(image, path, {
    passes: [listing("expand"), ...passes.flatMap((pass: Pass) => [pass, listing(pass.name)])],
    step(step: Step): void {
      current = step;
      if (step.depth === 0) list("read", () => step.form);
      if (step.evaluate || step.compile) list("process-top-level", () => step.form, `; ${describeStep(step)}\n`);
      else listings.push({ stage: "", text: "", step });
    },
    code: (code: Code) => listings.push({ code, step: current }),
    formDone(): "continue" {
      restartClock();
      return "continue";
    },
  });
}

/** What each of the wanted stages makes of each form. A step that only leads to others has a listing of no stage. */
export function listStages(
  language: Language,
  files: FileSystem,
  path: string,
  options: InspectionOptions,
  wanted: readonly string[] = stageNames,
): Inspection<StageListing[]> {
  const sandbox = new Sandbox(language, files, options);
  const { image } = sandbox;
  const listings: Listing[] = [];
  const ending = sandbox.attempt((): void => {
    const bytes = files.status(path)?.kind === "file" ? files.readFile(path) : new Uint8Array();
    if (!hasMagicNumber(bytes)) listSourceFile(language, sandbox, path, wanted, listings);
    else if (wanted.every((stage: string) => sourceStages.includes(stage)))
      throw simpleError`A compiled file has only bytecode, so it cannot be shown after ${wanted[0]}.`;
    else listCompiledFile(image, bytes, listings);
  });
  // Code that is translated only to be listed should not show the counting.
  image.watchdog = undefined;
  const shown = codeStages.filter(({ name }: CodeStage) => wanted.includes(name));
  const listed = listings.flatMap((each: Listing): StageListing[] =>
    "code" in each
      ? shown.map(({ name, show }: CodeStage) => ({ stage: name, text: show(image, each.code), step: each.step }))
      : [each],
  );
  return inspectionOf(listed, sandbox.diagnostics, ending);
}

/** The program after one of `stageNames` or, for "all", after each of them, form by form. */
export function disassembleFile(
  language: Language,
  files: FileSystem,
  path: string,
  after: string,
  options: InspectionOptions = {},
): Inspection<string> {
  const inspection = listStages(language, files, path, options, after === "all" ? stageNames : [after]);
  const parts = inspection.result.filter(({ stage }: StageListing) => stage !== "");
  const texts = parts.map(({ stage, text }: StageListing, index: number): string => {
    if (after !== "all") return text;
    return text === parts[index - 1]?.text ? `;; after ${stage}: the same\n` : `;; after ${stage}\n${text}`;
  });
  return { ...inspection, result: texts.join("\n") };
}
