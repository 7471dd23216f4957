// Advice. An advised function is a chain of closures, each of which can be taken apart again.
import { soleArgument } from "@situ-lisp/expander/internal";
import { cdr, type LispFunction, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, destructure, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { withPlace } from "../places/protocol.ts";
import { asFixnum, asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { SpecialForm, setSymbolFunction, symbolFunction } from "../support/function-cells.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

export const advice = new Section();

type Combination = (added: LispFunction, main: LispFunction, args: Value[]) => Value;

const or = (first: Value, second: () => Value): Value => (first === NIL ? second() : first);
const and = (first: Value, second: () => Value): Value => (first === NIL ? NIL : second());

const combinations: Readonly<Record<string, Combination>> = {
  ":around": (added, main, args) => added(main, ...args),
  ":override": (added, _, args) => added(...args),
  ":before"(added, main, args) {
    added(...args);
    return main(...args);
  },
  ":after"(added, main, args) {
    const value = main(...args);
    added(...args);
    return value;
  },
  ":before-while": (added, main, args) => and(added(...args), () => main(...args)),
  ":before-until": (added, main, args) => or(added(...args), () => main(...args)),
  ":after-while": (added, main, args) => and(main(...args), () => added(...args)),
  ":after-until": (added, main, args) => or(main(...args), () => added(...args)),
  ":filter-args": (added, main, args) => main(...listItems(added(listOf(args)))),
  ":filter-return": (added, main, args) => added(main(...args)),
};

interface Piece {
  readonly combine: Combination;
  readonly added: Value;
  readonly name: Value;
  readonly depth: number;
  readonly properties: Value;
}

const state = imageState(() => ({
  /** The pieces of an advised function, outermost first, and what they surround. */
  chains: new WeakMap<LispFunction, { readonly pieces: readonly Piece[]; readonly main: Value }>(),
  /** A name keeps its advice when it is defined again. */
  byName: new Map<LispSymbol, readonly Piece[]>(),
}));

function makePiece(image: Image, how: Value, added: Value, properties: Value): Piece {
  const combine = Object.entries(combinations).find(([name]) => el(name) === how)?.[1];
  if (combine === undefined) throw error`Unknown add-function location ‘${how}’`;
  const depth = image.call(el("alist-get"), el("depth"), properties, 0);
  return {
    combine,
    added,
    name: image.call(el("alist-get"), el("name"), properties),
    depth: asFixnum(depth),
    properties,
  };
}

function without(pieces: readonly Piece[], key: Value): Piece[] {
  return pieces.filter(({ added, name }: Piece) => !equal(added, key) && (name === NIL || !equal(name, key)));
}

function including(pieces: readonly Piece[], piece: Piece): Piece[] {
  return [piece, ...without(pieces, piece.name === NIL ? piece.added : piece.name)].sort((a, b) => a.depth - b.depth);
}

function takeApart(image: Image, definition: Value): { readonly pieces: readonly Piece[]; readonly main: Value } {
  return (typeof definition === "function" && state(image).chains.get(definition)) || { pieces: [], main: definition };
}

function assemble(image: Image, pieces: readonly Piece[], main: Value): Value {
  const [outermost, ...others] = pieces;
  if (outermost === undefined) return main;
  const inner = assemble(image, others, main);
  const advised = emacsFunction(image, el("advice"), "&rest arguments", (_, args) =>
    outermost.combine(image.toFunction(outermost.added), image.toFunction(inner), args),
  );
  state(image).chains.set(advised, { pieces, main });
  return advised;
}

function changeAdvice(image: Image, name: LispSymbol, change: (pieces: readonly Piece[]) => Piece[]): Value {
  const definition = takeApart(image, symbolFunction(image, name)).main;
  const pieces = change(state(image).byName.get(name) ?? []);
  state(image).byName.set(name, pieces);
  if (definition instanceof SpecialForm) throw error`Advice impossible: ${name} is a special form`;
  if (startsWith(definition, el("macro"))) {
    setSymbolFunction(
      image,
      name,
      new Cons(el("macro"), assemble(image, pieces, takeApart(image, cdr(definition)).main)),
    );
    return NIL;
  }
  image.cell(name).wrap =
    pieces.length === 0
      ? undefined
      : (defined: LispFunction) => image.toFunction(assemble(image, pieces, takeApart(image, defined).main));
  setSymbolFunction(image, name, definition);
  return NIL;
}

advice.defineFunction(
  "advice-add",
  "symbol how function &optional properties",
  (image, name, how, added, properties) => {
    return changeAdvice(image, asSymbol(name), (pieces) => including(pieces, makePiece(image, how, added, properties)));
  },
);

advice.defineFunction("advice-remove", "symbol function", (image, name, key) =>
  changeAdvice(image, asSymbol(name), (pieces) => without(pieces, key)),
);

advice.defineFunction("advice-member-p", "function symbol", (image, key, name) => {
  const pieces = state(image).byName.get(asSymbol(name)) ?? [];
  return without(pieces, key).length < pieces.length;
});

function visitPieces(image: Image, visit: Value, pieces: readonly Piece[]): Value {
  for (const { added, properties } of pieces) image.toFunction(visit)(added, properties);
  return NIL;
}

advice.defineFunction("advice-mapc", "function symbol", (image, visit, name) =>
  visitPieces(image, visit, state(image).byName.get(asSymbol(name)) ?? []),
);
advice.defineFunction("advice-function-mapc", "function definition", (image, visit, definition) =>
  visitPieces(image, visit, takeApart(image, definition).pieces),
);
advice.defineFunction("advice-function-member-p", "advice definition", (image, key, definition) => {
  const { pieces } = takeApart(image, definition);
  return without(pieces, key).length < pieces.length;
});

// Emacs's libraries take an advised function apart by these.
advice.defineFunction("advice--p", "object", (image, object) => takeApart(image, object).pieces.length > 0);
advice.defineFunction(
  "advice--car",
  "function",
  (image, definition) => takeApart(image, definition).pieces.at(0)?.added ?? NIL,
);
advice.defineFunction(
  "advice--props",
  "function",
  (image, definition) => takeApart(image, definition).pieces.at(0)?.properties ?? NIL,
);
advice.defineFunction("advice--cdr", "function", (image, definition) => {
  const { pieces, main } = takeApart(image, definition);
  return assemble(image, pieces.slice(1), main);
});

advice.defineMacro("define-advice", "symbol specification &body forms", (_, target, specification, body) => {
  const [how, lambdaList, label = NIL, depth = NIL] = destructure(
    "how lambda-list &optional name depth",
    specification,
  );
  const properties = depth === NIL ? NIL : elisp`'((depth . ${depth}))`;
  if (label === NIL) return elisp`(advice-add '${target} ${how} (lambda ${lambdaList} ${body}) ${properties})`;
  const name = internName(`${symbolName(asSymbol(target))}@${symbolName(asSymbol(label))}`);
  return elisp`(progn (defun ${name} ${lambdaList} ${body}) (advice-add '${target} ${how} #'${name} ${properties}) '${name})`;
});

advice.defineFunction("%with-advice", "main how function properties", (image, definition, how, added, properties) => {
  const { pieces, main } = takeApart(image, definition);
  return assemble(image, including(pieces, makePiece(image, how, added, properties)), main);
});

advice.defineFunction("%without-advice", "main function", (image, definition, key) => {
  const { pieces, main } = takeApart(image, definition);
  return assemble(image, without(pieces, key), main);
});

/** Here a symbol means its default value, `(var x)` the variable, and `(local 'x)` its value in the buffer. */
function advisedPlace(place: Value): Value {
  const local = soleArgument(place, el("local"));
  if (local !== undefined) return elisp`(symbol-value (make-local-variable ${local}))`;
  return soleArgument(place, el("var")) ?? (place instanceof LispSymbol ? elisp`(default-value '${place})` : place);
}

advice.defineMacro(
  "add-function",
  "how place function &optional properties",
  (environment, how, place, added, properties) =>
    withPlace(advisedPlace(place), environment, (getter, setter) =>
      setter(elisp`(%with-advice ${getter} ${how} ${added} ${properties})`),
    ),
);

advice.defineMacro("remove-function", "place function", (environment, place, key) =>
  withPlace(advisedPlace(place), environment, (getter, setter) => setter(elisp`(%without-advice ${getter} ${key})`)),
);
