// Each top-level form as it was read and as it expands. This takes an image of its own, since it runs the macros again.
import { type MemoryFileSystem, MemoryHost } from "@situ-lisp/api/internal";
import type { CompilationListener, Language } from "@situ-lisp/compiler/internal";
import { fullExpansion, symbolNumberer, Tracer, type Visit, visitsIn } from "@situ-lisp/expander/internal";
import type { Value } from "@situ-lisp/reader/internal";
import { Escape } from "@situ-lisp/runtime/internal";

export interface Expansion {
  readonly read: string;
  readonly expanded: string;
}

const width = 60;

/** By the offset at which the form starts. */
export function expansionsOf(language: Language, files: MemoryFileSystem, path: string): Map<number, Expansion> {
  const image = language.createImage(new MemoryHost(files));
  const print = (form: Value): string => language.printCode(image, symbolNumberer()(form), width);
  const found = new Map<number, Expansion>();
  let tracer = new Tracer(false);
  const formDone = (): "continue" => {
    const topLevel = tracer.root && visitsIn(tracer.root, ({ tree, children }: Visit) => (tree ? [] : children));
    for (const visit of topLevel ?? []) {
      const start = visit.origin.range?.start;
      if (start !== undefined && !found.has(start))
        found.set(start, { read: print(visit.form), expanded: print(fullExpansion(visit)) });
    }
    tracer = new Tracer(false);
    return "continue";
  };
  const listener: CompilationListener = {
    step: (step, context) => tracer.step(step, context),
    formDone,
    skipsCode: true,
  };
  language.redirectDiagnostics(image, () => undefined);
  try {
    language.run(image, () => language.compileFile(image, path, listener));
  } catch (thrown: unknown) {
    // The real compilation has shown what ended this one.
    if (!(thrown instanceof Escape)) throw thrown;
  }
  return found;
}
