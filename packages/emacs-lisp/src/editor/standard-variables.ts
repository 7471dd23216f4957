// The variables that Emacs defines in C. Most only steer the editor, and are here so that programs can set and bind them.
// Their names and first values are data that scripts/list-emacs-variables.el writes.

import { NIL, Source, type Value } from "@situ-lisp/reader";
import { builtinVariables } from "@situ-lisp/runtime/internal";
import { definePerBuffer } from "../buffers/local-variables.ts";
import { Section } from "../support/section.ts";
import { EmacsReader } from "../syntax/reader.ts";
import variables from "./emacs-variables.json" with { type: "json" };

export const standardVariables = new Section();

function reading(text: string): () => Value {
  return () => new EmacsReader(new Source("", text)).read()?.form ?? NIL;
}

const otherValues: Readonly<Record<string, string>> = {
  "path-separator": '":"',
  "exec-suffixes": '("")',
  "load-file-rep-suffixes": '("")',
  "module-file-suffix": "nil",
  "invocation-name": '"situ"',
  "invocation-directory": "nil",
  "system-configuration": '"javascript"',
  "system-configuration-options": '""',
  "system-configuration-features": '"JSON"',
  "overlay-arrow-string": '"=>"',
  "report-emacs-bug-address": "nil",
  "help-event-list": "(help f1)",
  "minibuffer-prompt-properties": "(read-only t)",
  "kill-buffer-hook": "nil",
  "keyboard-translate-table": "nil",
  "emacs-copyright": '""',
  "region-extract-function": `(lambda (how) (if (eq how 'bounds) (list (cons (region-beginning) (region-end)))
                                (filter-buffer-substring (region-beginning) (region-end) how)))`,
  "pre-redisplay-function": "ignore",
  "command-error-function": "ignore",
};
for (const [name, text] of Object.entries(otherValues)) standardVariables.defineVariable(name, reading(text));
definePerBuffer(standardVariables, "local-abbrev-table", () => NIL);

for (const [text, lines] of Object.entries(variables.global))
  for (const name of lines.join(" ").split(" "))
    if (!Object.hasOwn(otherValues, name)) standardVariables.defineVariable(name, reading(text));
for (const [text, lines] of Object.entries(variables.perBuffer))
  for (const name of lines.join(" ").split(" ")) definePerBuffer(standardVariables, name, reading(text));

// These have values, but their names are so common that a `let` binds them lexically.
for (const [text, lines] of Object.entries(variables.notSpecial))
  for (const name of lines.join(" ").split(" "))
    standardVariables.define(builtinVariables, name, { constant: false, initialValue: reading(text) });
