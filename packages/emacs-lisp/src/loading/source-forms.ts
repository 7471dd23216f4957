// Reading and evaluating a source text.

import type { Environment } from "@situ-lisp/expander";
import { NIL, type Source, type SourceForm, type Value } from "@situ-lisp/reader";
import { Fault, fromBoolean, Ranges } from "@situ-lisp/reader/internal";
import { during, forEachTopLevelForm, type Image } from "@situ-lisp/runtime/internal";
import { evaluateSyntax, unitEnvironment } from "../evaluation/evaluate.ts";
import { el } from "../support/symbols.ts";
import { EmacsReader } from "../syntax/reader.ts";
import { firstLineSettings } from "./file-variables.ts";

/** Whether the first line, or the second after a `#!` line, sets `lexical-binding`. */
export function hasLexicalCookie(source: Source): boolean {
  return /(?:^|;)\s*lexical-binding\s*:\s*(?!nil\b)[^\s;]/.test(firstLineSettings(source));
}

/** Reads a text's forms. Each call reads one. */
export function formReader(image: Image, source: Source, offset: number = 0): () => SourceForm | undefined {
  const reader = new EmacsReader(source, offset);
  reader.host = image.host;
  reader.fileName = image.value(el("load-file-name"));
  return (): SourceForm | undefined => {
    const ranges = new Ranges(source);
    reader.ranges = ranges;
    image.observer?.startReading(source, reader.offset);
    try {
      const found = reader.read();
      if (found !== undefined) image.observer?.finishReading(found.form, found.range, ranges);
      return found && { form: found.form, origin: { range: found.range, expansion: undefined }, ranges };
    } catch (thrown: unknown) {
      if (!(thrown instanceof Fault)) throw thrown;
      // There is no telling where the next form starts.
      reader.offset = source.text.length;
      const origin = { range: thrown.range, expansion: undefined };
      return during(image, { kind: "reading", origin: () => origin }, () => image.signal(thrown));
    }
  };
}

export function sourceEnvironment(image: Image, { text }: Source, lexical: boolean): Environment {
  const definitions = text.matchAll(/^\((?:cl-)?def(?:un|subst)\s+([^\s()]+)/gm);
  return unitEnvironment(image, lexical, { foreseenFunctions: new Set(Array.from(definitions, ([, name]) => name)) });
}

/** Reads and evaluates the forms of a text in turn, and returns the value of the last. */
export function evaluateSource(image: Image, source: Source, lexical: boolean): Value {
  const next = formReader(image, source);
  const environment = sourceEnvironment(image, source, lexical);
  return image.bind(el("lexical-binding"), fromBoolean(lexical), (): Value => {
    let value: Value = NIL;
    forEachTopLevelForm(image.observer, (): boolean => {
      const form = next();
      if (form !== undefined) value = evaluateSyntax(form, environment, form.ranges);
      return form !== undefined;
    });
    return value;
  });
}
