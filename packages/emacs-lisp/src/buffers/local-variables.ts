// Variables that have values of their own in buffers. The cell of such a variable is made to look in the current
// buffer first, so other variables pay nothing, and neither does a change of buffer.

import { globalVariables } from "@situ-lisp/expander/internal";
import { type LispSymbol, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, fromBoolean, Namespace } from "@situ-lisp/reader/internal";
import { type Cell, type Image, imageState } from "@situ-lisp/runtime/internal";
import { pairsOf } from "../places/assignment.ts";
import { accessorPlace, places } from "../places/protocol.ts";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error, signal } from "../support/errors.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { baseVariable } from "../symbols/aliases.ts";
import type { TextBuffer } from "./buffer.ts";
import { asBuffer } from "./buffers.ts";
import { buffersOf, currentBuffer, inBuffer } from "./current-buffer.ts";

export const localVariables = new Section();

interface LocalVariable {
  /** What the variable's cell was before. It holds the default value. */
  readonly shared: Cell;
  /** Whether setting the variable makes it local. */
  automatic: boolean;
  /** The functions that are told of each change, just before it is made. */
  watchers: readonly Value[];
}

const localized = imageState(() => new Map<LispSymbol, LocalVariable>());

function localize(image: Image, name: LispSymbol): LocalVariable {
  const cell = image.cell(name);
  const known = localized(image).get(name);
  if (known !== undefined) return known;
  if (cell.constant) throw signal("setting-constant", name);

  const shared: Cell = Object.create(Object.getPrototypeOf(cell), Object.getOwnPropertyDescriptors(cell));
  const variable: LocalVariable = { shared, automatic: false, watchers: [] };
  /** The `let` forms in force: where each began, and which value it hides. */
  const bindings: { readonly buffer: TextBuffer; readonly isLocal: boolean }[] = [];
  Object.defineProperty(cell, "value", {
    configurable: true,
    get: () => valueIn(currentBuffer(image), name, shared),
    set(value: Value | undefined): void {
      const buffer = currentBuffer(image);
      const becomesLocal =
        variable.automatic && !bindings.some((binding) => binding.buffer === buffer && !binding.isLocal);
      const isLocal = becomesLocal || buffer.locals.has(name);
      if (variable.watchers.length > 0)
        announce(image, name, value, value === undefined ? "makunbound" : "set", isLocal && value !== undefined);
      if (isLocal) buffer.locals.set(name, value);
      else shared.value = value;
    },
  });
  cell.bind = (value: Value | undefined): Value | undefined => {
    const buffer = currentBuffer(image);
    // The buffer itself keeps its undo list, so a binding must be the buffer's own.
    if (name === el("buffer-undo-list") && !buffer.locals.has(name)) buffer.locals.set(name, NIL);
    const [isLocal, saved] = [buffer.locals.has(name), buffer.locals.get(name)];
    if (variable.watchers.length > 0) announce(image, name, value, "let", isLocal);
    bindings.push({ buffer, isLocal });
    if (!isLocal) return shared.bind(value);
    buffer.locals.set(name, value);
    return saved;
  };
  cell.unbind = (saved: Value | undefined): void => {
    const binding = bindings.pop();
    if (variable.watchers.length > 0) announce(image, name, saved, "unlet", binding?.isLocal ?? false);
    if (!binding?.isLocal) shared.unbind(saved);
    else if (binding.buffer.locals.has(name)) binding.buffer.locals.set(name, saved);
  };
  localized(image).set(name, variable);
  return variable;
}

/** The variables whose watchers are running. What those do to them is not announced again. */
const announcing = imageState(() => new Set<LispSymbol>());

function announce(image: Image, name: LispSymbol, value: Value | undefined, operation: string, isLocal: boolean): void {
  const watchers = localized(image).get(name)?.watchers ?? [];
  if (watchers.length === 0 || announcing(image).has(name)) return;
  announcing(image).add(name);
  try {
    for (const watcher of watchers)
      image.toFunction(watcher)(name, value ?? NIL, el(operation), isLocal ? currentBuffer(image) : NIL);
  } finally {
    announcing(image).delete(name);
  }
}

function killLocal(image: Image, name: LispSymbol): void {
  if (currentBuffer(image).locals.has(name)) announce(image, name, NIL, "makunbound", true);
  currentBuffer(image).locals.delete(name);
}

function valueIn({ locals }: TextBuffer, name: LispSymbol, shared: Cell): Value | undefined {
  return locals.has(name) ? locals.get(name) : shared.value;
}

/** The cell that holds a variable's default value. */
export function defaultCell(image: Image, name: Value): Cell {
  const cell = image.cell(baseVariable(image, name));
  return localized(image).get(cell.name)?.shared ?? cell;
}

/** The default values of the library's variables that become local when they are set. */
const perBufferVariables = new Namespace<(image: Image) => Value>("per-buffer variable");

export function definePerBuffer(section: Section, spelling: string, defaultValue: (image: Image) => Value): void {
  section.define(perBufferVariables, spelling, defaultValue);
  section.define(globalVariables, spelling, { kind: "special" });
}

/** Sets up a new cell, if it is that of such a variable. */
export function preparePerBuffer(image: Image, cell: Cell): boolean {
  const defaultValue = image.definitions.get(perBufferVariables, cell.name);
  if (defaultValue === undefined) return false;
  cell.value = defaultValue(image);
  if (cell.name === el("enable-multibyte-characters"))
    Object.defineProperty(cell, "value", {
      get: () => fromBoolean(currentBuffer(image).isMultibyte),
      set: () => undefined,
    });
  else localize(image, cell.name).automatic = true;
  return true;
}

/** These outlast a change of major mode. */
const permanent =
  "buffer-file-name buffer-file-truename buffer-file-coding-system buffer-undo-list buffer-read-only default-directory mark-active local-minor-modes";
for (const name of permanent.split(" ")) localVariables.defineProperty(name, "permanent-local", () => T);

function isLocalIn(image: Image, name: Value, buffer: Value): boolean {
  return asBuffer(image, buffer).locals.has(baseVariable(image, name));
}

localVariables.defineFunction("make-local-variable", "variable", (image, name) => {
  const base = baseVariable(image, name);
  const buffer = currentBuffer(image);
  buffer.locals.set(base, valueIn(buffer, base, localize(image, base).shared));
  return name;
});

localVariables.defineFunction("make-variable-buffer-local", "variable", (image, name) => {
  const variable = localize(image, baseVariable(image, name));
  variable.automatic = true;
  variable.shared.value ??= NIL;
  return name;
});

localVariables.defineFunction("kill-local-variable", "variable", (image, name) => {
  killLocal(image, baseVariable(image, name));
  return name;
});

localVariables.defineFunction("kill-all-local-variables", "&optional kill-permanent", (image, killsPermanent) => {
  image.call(el("run-hooks"), el("change-major-mode-hook"));
  const buffer = currentBuffer(image);
  for (const name of buffer.locals.keys())
    if (killsPermanent !== NIL || getProperty(image, name, el("permanent-local")) === NIL) killLocal(image, name);
  [buffer.syntax, buffer.localMap] = [buffersOf(image).standardSyntax, NIL];
  return NIL;
});
localVariables.defineFunction("variable-binding-locus", "variable", (image, name) =>
  isLocalIn(image, name, NIL) ? currentBuffer(image) : NIL,
);
localVariables.defineFunction("local-variable-p", "variable &optional buffer", isLocalIn);

localVariables.defineFunction("local-variable-if-set-p", "variable &optional buffer", (image, name, buffer) => {
  return localized(image).get(defaultCell(image, name).name)?.automatic || isLocalIn(image, name, buffer);
});

localVariables.defineFunction("buffer-local-value", "variable buffer", (image, name, buffer) => {
  const base = baseVariable(image, name);
  const cell = image.cell(base);
  return inBuffer(image, asBuffer(image, buffer), () => cell.value) ?? image.unbound(asSymbol(name));
});

localVariables.define(
  places,
  "buffer-local-value",
  accessorPlace(el("buffer-local-value"), (value, name = NIL, buffer = NIL) => {
    return elisp`(%set-buffer-local-value ${name} ${buffer} ${value})`;
  }),
);

localVariables.defineFunction("%set-buffer-local-value", "variable buffer value", (image, name, buffer, value) => {
  const base = baseVariable(image, name);
  localize(image, base);
  asBuffer(image, buffer).locals.set(base, value);
  return value;
});

localVariables.defineFunction("buffer-local-variables", "&optional buffer", (image, buffer) => {
  const entries = [...asBuffer(image, buffer).locals];
  return listOf(entries.map(([name, value]) => (value === undefined ? name : new Cons(name, value))));
});

localVariables.defineMacro("setq-local", "&rest pairs", (_, items) => {
  if (items.length % 2 !== 0) throw error`PAIRS must have an even number of variable/value members`;
  const pairs = pairsOf("setq-local", items);
  return elisp`(progn ${pairs.map(([name, value]) => elisp`(set (make-local-variable '${name}) ${value})`)})`;
});

localVariables.defineMacro("defvar-local", "name value &optional documentation", (_, name, value, documentation) => {
  return elisp`(progn (defvar ${name} ${value} ${documentation}) (make-variable-buffer-local '${name}))`;
});

localVariables.defineFunction(
  "default-boundp",
  "symbol",
  (image, name) => defaultCell(image, name).value !== undefined,
);

localVariables.defineFunction("default-value", "symbol", (image, name) => {
  return defaultCell(image, name).value ?? image.unbound(asSymbol(name));
});

localVariables.defineFunction("set-default", "symbol value", (image, name, value) => {
  const cell = defaultCell(image, name);
  if (cell.constant) throw signal("setting-constant", name);
  announce(image, cell.name, value, "set", false);
  cell.value = value;
  return value;
});

localVariables.defineMacro("setq-default", "&rest pairs", (_, pairs) => {
  const forms = pairs.flatMap((name: Value, index: number) =>
    index % 2 === 0 ? [elisp`(set-default '${name} ${pairs[index + 1] ?? NIL})`] : [],
  );
  return elisp`(progn ${forms})`;
});

for (const [operation, adds] of Object.entries({ add: true, remove: false })) {
  localVariables.defineFunction(`${operation}-variable-watcher`, "symbol function", (image, name, watcher) => {
    const variable = localize(image, baseVariable(image, name));
    variable.watchers = [
      ...(adds ? [watcher] : []),
      ...variable.watchers.filter((each: Value) => !equal(each, watcher)),
    ];
    return NIL;
  });
}
localVariables.defineFunction("get-variable-watchers", "symbol", (image, name) =>
  listOf(localized(image).get(baseVariable(image, name))?.watchers ?? []),
);
// The value outside all `let` forms cannot be reached, so these two see the innermost binding.
localVariables.defineAlias("default-toplevel-value", "default-value");
localVariables.defineAlias("set-default-toplevel-value", "set-default");
