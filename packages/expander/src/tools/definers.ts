// What the library's defining macros define, and which of the symbols in them are names of other things.
// Emacs Lisp's are those in lower case.
import { isProperList, isString, NIL, stringText, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { DefinitionKind, MentionRole } from "./names.ts";

/** Is told of the parts of a defining form. A name is given as the cons that holds it. */
export interface DefinerParts {
  define(cell: Cons, kind: DefinitionKind, details?: Details): void;
  /** For a name that the macro puts together. `cell` holds what it was made from. */
  derive(name: string, cell: Cons, kind: DefinitionKind, details?: Details): void;
  mention(cell: Cons, role: MentionRole): void;
  /** For the name of a function that is defined elsewhere. */
  declare(cell: Cons): void;
  /** For a declaration specifier. */
  proclaim(specifier: Value): void;
}

export interface Details {
  readonly lambdaList?: Value | undefined;
  readonly documentation?: Value | undefined;
}

type Definer = (args: readonly Cons[], parts: DefinerParts) => void;

/** The conses of a proper list. Anything else has been reported, and has none. */
export function cellsOf(list: Value): Cons[] {
  const cells: Cons[] = [];
  if (isProperList(list)) for (let cell = list; cell instanceof Cons; cell = cell.cdr) cells.push(cell);
  return cells;
}

function wordOf(value: Value | undefined): string {
  if (value instanceof LispSymbol) return value.name;
  return value !== undefined && isString(value) ? stringText(value) : "";
}

/** The cons that holds the name, in `name` or in `(name . options)`. */
function nameCell(cell: Cons): Cons {
  return cell.car instanceof Cons ? cell.car : cell;
}

/** The arguments of each `(:key . arguments)` among some options. */
function optionsNamed(options: readonly Cons[], key: string): Cons[][] {
  return options
    .filter(({ car }) => car instanceof Cons && wordOf(car.car) === key)
    .map(({ car }) => cellsOf(car).slice(1));
}

function documentationIn(options: readonly Cons[]): Value | undefined {
  return optionsNamed(options, "DOCUMENTATION")[0]?.[0]?.car;
}

function bodyDetails([lambdaList, ...body]: readonly Cons[]): Details {
  const start = body.findIndex(({ car }: Cons) => !(car instanceof Cons && /^declare$/i.test(wordOf(car.car))));
  return { lambdaList: lambdaList?.car, documentation: start < body.length - 1 ? body[start]?.car : undefined };
}

const withBody =
  (kind: DefinitionKind): Definer =>
  ([name, ...rest], parts) =>
    parts.define(name, kind, bodyDetails(rest));

const variable =
  (kind: DefinitionKind): Definer =>
  ([name, , documentation], parts) =>
    parts.define(name, kind, { documentation: documentation?.car });

const declaring: Definer = ([name], parts) => parts.declare(name);

const generic: Definer = ([name, lambdaList, ...options], parts) =>
  parts.define(name, "generic-function", {
    lambdaList: lambdaList?.car,
    documentation: documentationIn(options) ?? options[0]?.car,
  });

const method: Definer = ([name, ...rest], parts) => {
  const start = rest.findIndex(({ car }: Cons) => car === NIL || car instanceof Cons);
  parts.define(name, "method", bodyDetails(rest.slice(start)));
  for (const { car: parameter } of cellsOf(rest[start]?.car ?? NIL)) {
    if (wordOf(parameter).startsWith("&")) break;
    for (const specializer of cellsOf(parameter).slice(1)) parts.mention(specializer, "type");
  }
};

const standardClass: Definer = ([name, superclasses, slots, ...options], parts) => {
  parts.define(name, "class", { documentation: documentationIn(options) });
  for (const superclass of cellsOf(superclasses?.car ?? NIL)) parts.mention(superclass, "type");
  for (const slot of cellsOf(slots?.car ?? NIL)) {
    parts.mention(nameCell(slot), "slot");
    const cells = cellsOf(slot.car);
    const valuesOf = (key: RegExp): Cons[] =>
      cells.filter((_, index) => index % 2 === 0 && key.test(wordOf(cells[index - 1]?.car)));
    const documentation = valuesOf(/^DOCUMENTATION$/)[0]?.car;
    for (const accessor of valuesOf(/^(READER|WRITER|ACCESSOR)$/))
      parts.define(accessor, "accessor", { documentation });
  }
};

/** `spell` puts the macro's own words into the dialect's case. */
const structure =
  (spell: (word: string) => string): Definer =>
  ([head, ...slots], parts) => {
    const name = nameCell(head);
    const word = wordOf(name.car);
    const options = cellsOf(head.car).slice(1);
    parts.define(name, "structure", { documentation: slots[0]?.car });
    const usual = { CONSTRUCTOR: spell("make-") + word, COPIER: spell("copy-") + word, PREDICATE: word + spell("-p") };
    for (const [key, usualName] of Object.entries(usual)) {
      const given = optionsNamed(options, key).filter((args: Cons[]) => args.length > 0);
      if (given.length === 0) parts.derive(usualName, name, "function");
      for (const [own, lambdaList] of given) parts.define(own, "function", { lambdaList: lambdaList?.car });
    }
    const [given] = optionsNamed(options, "CONC-NAME");
    const isBare = options.some(({ car }: Cons) => wordOf(car) === "CONC-NAME") || given?.[0]?.car === NIL;
    const prefix = isBare ? "" : given === undefined ? `${word}-` : wordOf(given[0]?.car);
    for (const slot of slots.map(nameCell).filter(({ car }: Cons) => car instanceof LispSymbol)) {
      parts.mention(slot, "slot");
      parts.derive(prefix + wordOf(slot.car), slot, "accessor");
    }
  };

const packageDefinition: Definer = ([name, ...options], parts) => {
  parts.define(name, "package", { documentation: documentationIn(options) });
  const named = [
    ...["EXPORT", "INTERN", "SHADOW"].flatMap((key: string) => optionsNamed(options, key).flat()),
    ...["IMPORT-FROM", "SHADOWING-IMPORT-FROM"].flatMap((key) =>
      optionsNamed(options, key).flatMap((args) => args.slice(1)),
    ),
  ];
  for (const cell of named) parts.mention(cell, "export");
};

const minorMode: Definer = ([name, documentation], parts) => {
  for (const kind of ["function", "variable"] as const) parts.define(name, kind, { documentation: documentation?.car });
};

const alias: Definer = ([name, , documentation], parts) => {
  const [, quoted] = cellsOf(name.car);
  if (quoted !== undefined) parts.define(quoted, "function", { documentation: documentation?.car });
};

const rows: readonly (readonly [names: string, definer: Definer])[] = [
  ["DEFUN defun defsubst cl-defun cl-defsubst define-inline", withBody("function")],
  ["DEFMACRO defmacro cl-defmacro", withBody("macro")],
  ["DEFINE-MODIFY-MACRO", ([name, , , text], parts) => parts.define(name, "macro", { documentation: text?.car })],
  ["DEFTYPE cl-deftype", withBody("type")],
  ["DEFGENERIC cl-defgeneric", generic],
  ["DEFMETHOD cl-defmethod", method],
  ["DEFVAR DEFPARAMETER defvar defvar-local defcustom defconst", variable("variable")],
  ["DEFCONSTANT", variable("constant")],
  ["DEFINE-SYMBOL-MACRO", variable("symbol-macro")],
  ["DEFCLASS DEFINE-CONDITION defclass", standardClass],
  ["DEFSTRUCT", structure((word: string) => word.toUpperCase())],
  ["cl-defstruct", structure((word: string) => word)],
  ["DEFPACKAGE DEFINE-PACKAGE", packageDefinition],
  ["DEFINE-COMPILER-MACRO DEFSETF DEFINE-SETF-EXPANDER gv-define-setter declare-function", declaring],
  ["DECLAIM", (args, parts) => args.forEach(({ car }: Cons) => void parts.proclaim(car))],
  ["define-minor-mode", minorMode],
  ["defalias", alias],
];

const definers: ReadonlyMap<string, Definer> = new Map(
  rows.flatMap(([names, definer]) => names.split(" ").map((name: string) => [name, definer] as const)),
);

/** Does nothing unless the form calls one of the library's definers. */
export function takeApartDefinition({ car, cdr }: Cons, parts: DefinerParts): void {
  const isLibrarys =
    car instanceof LispSymbol &&
    (car.home?.shared || car.home?.name.startsWith("UIOP") || car.name !== car.name.toUpperCase());
  const definer = isLibrarys ? definers.get(car.name) : undefined;
  const args = definer === undefined ? [] : cellsOf(cdr);
  if (args.length > 0) definer?.(args, parts);
}
