import { expansionWidth, MacroHost, type StepWatcher } from "@situ-lisp/expander/internal";
import { type Diagnostic, normalizeSourceText, Source, sourceOf, type Value } from "@situ-lisp/reader/internal";
import type { LispImage } from "@situ-lisp/runtime/internal";
import { DialectImage } from "./dialect-image.ts";

/** What `compile` makes of a text. */
export interface Compilation {
  /** The compiled file. There is none if any diagnostic is an error. */
  readonly bytes: Uint8Array | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

function asDialectImage(image: LispImage): DialectImage {
  if (image instanceof DialectImage) return image;
  throw new TypeError("The image must come from the createImage of a dialect's package.");
}

/**
 * Compiles a text as `compile-file` does. Its macros and other compile-time code run in the image, and stay there.
 * Line ends are made newlines first, so the offsets of a diagnostic are into the `source` of its own range.
 */
export function compile(image: LispImage, input: Source | string): Compilation {
  const { name, text } = sourceOf(input);
  return asDialectImage(image).compile(new Source(name, normalizeSourceText(text)), {});
}

/** The text as the reader needs it, but with every character at its offset, which is what an editor needs. */
function keepingOffsets(source: Source): Source {
  const text = source.text.replace(/^(\ufeff?)#!(?=[/ ])/, "$1;;").replace(/^\ufeff/, " ");
  const readable = text.includes("\n") ? text : text.replaceAll("\r", "\n");
  return readable === source.text ? source : new Source(source.name, readable);
}

class ImageMacros extends MacroHost {
  constructor(private readonly owner: DialectImage) {
    super();
  }

  process(source: Source, watcher: StepWatcher): Diagnostic[] {
    return this.owner.compile(keepingOffsets(source), { ...watcher, skipsCode: true }).diagnostics;
  }

  print(form: Value): string {
    const { language, image } = this.owner;
    return language.printCode(image, form, expansionWidth);
  }
}

/**
 * A host for the expander that runs a text's own macros, `#.` and other compile-time code in an image, as the compiler
 * would. It reads as the compiler does, so it stops at the first syntax error.
 */
export function macrosOf(image: LispImage): MacroHost {
  return new ImageMacros(asDialectImage(image));
}
