// Reading for tools, which want the forms after a syntax error too.
import type { Diagnostic, Source, SourceForm } from "@situ-lisp/reader";
import {
  diagnosticOfFault,
  Fault,
  type FormReader,
  findDamage,
  RepairedSource,
  unknownOrigin,
} from "@situ-lisp/reader/internal";

/** How a dialect takes up a text again. */
export interface Rereading {
  open(source: Source, offset: number): FormReader;
  /** One of `opaqueTokens`. */
  readonly opaque: RegExp;
}

function unlessFault(read: FormReader): SourceForm | undefined {
  try {
    return read();
  } catch (thrown: unknown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}

/** A form that is never closed is read from a copy of the text in which it is, so its ranges have another source. */
export function readingOn(
  source: Source,
  { open, opaque }: Rereading,
  report: (diagnostic: Diagnostic) => void,
): FormReader {
  let offset = 0;
  let read = open(source, offset);
  return (): SourceForm | undefined => {
    for (;;) {
      try {
        const form = read();
        offset = form?.origin.range?.end ?? offset;
        return form;
      } catch (thrown: unknown) {
        if (!(thrown instanceof Fault)) throw thrown;
        const { end, unclosed } = findDamage(source, offset, thrown.range?.end ?? offset, opaque);
        report(unclosed?.diagnostic ?? diagnosticOfFault(thrown, "invalid-form", unknownOrigin));
        if (end <= offset) return undefined;
        [offset, read] = [end, open(source, end)];
        const closed =
          unclosed &&
          unlessFault(
            open(new RepairedSource(source.name, source.text.slice(0, end) + unclosed.closers), unclosed.start),
          );
        if (closed !== undefined) return closed;
      }
    }
  };
}
