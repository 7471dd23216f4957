import { expansionWidth, MacroHost, type StepWatcher } from "@situ-lisp/expander/internal";
import { type Diagnostic, Source, type Value } from "@situ-lisp/reader";
import { keepingOffsets, normalizeSourceText, sourceOf } from "@situ-lisp/reader/internal";
import type { LispImage } from "@situ-lisp/runtime";
import { ImageJournal } from "@situ-lisp/runtime/internal";
import { asDialectImage, type DialectImage } from "./dialect-image.ts";

/** What `compile` makes of a text. */
export interface Compilation {
  /** The compiled file. There is none if any diagnostic is an error. */
  readonly bytes: Uint8Array | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Compiles a text as `compile-file` does. Its macros and other compile-time code run in the image, and stay there.
 * Line ends are made newlines first, so the offsets of a diagnostic are into the `source` of its own range.
 */
export function compile(image: LispImage, input: Source | string): Compilation {
  const { name, text } = sourceOf(input);
  return asDialectImage(image).compile(new Source(name, normalizeSourceText(text)), {});
}

class ImageMacros extends MacroHost {
  constructor(private readonly owner: DialectImage) {
    super();
  }

  process(source: Source, watcher: StepWatcher): Diagnostic[] {
    return this.owner.compile(keepingOffsets(source), { ...watcher, skipsCode: true, readsOn: true }).diagnostics;
  }

  snapshot(): () => void {
    const { image, dialect } = this.owner;
    // Emacs Lisp's symbols belong to all images, and its library sets itself up as it is used.
    if (dialect === "emacs-lisp") throw new TypeError("An image of Emacs Lisp has no snapshots: make a fresh one.");
    return (image.journal instanceof ImageJournal ? image.journal : new ImageJournal(image)).snapshot();
  }

  packageName(): string {
    const { language, image } = this.owner;
    return language.stagesOf(image).client.currentPackage().name;
  }

  print(form: Value): string {
    const { language, image } = this.owner;
    return language.printCode(image, form, expansionWidth);
  }
}

/**
 * A host for the expander that runs a text's own macros, `#.` and other compile-time code in an image, as the compiler
 * would. After a syntax error it goes on with the next top-level form.
 */
export function macrosOf(image: LispImage): MacroHost {
  return new ImageMacros(asDialectImage(image));
}
