import { lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  type DispatchTable,
  digitWeight,
  dispatchingMacro,
  fromBoolean,
  isTrue,
  Readtable,
  type ReadtableCase,
  simpleError,
  standardReadtable,
  typeError,
  upcase,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asCharacter } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { readerClient } from "./client.ts";
import { behaviourOf, functionOf } from "./macro-functions.ts";

export const readtables = new Section();

/** The readtable that NIL designates. */
export const standardReadtableOf: (image: Image) => Readtable = imageState(standardReadtable);

function asReadtable(value: Value): Readtable {
  if (value instanceof Readtable) return value;
  throw typeError(value, "readtable");
}

/** An absent designator means the current readtable. */
function designatedReadtable(image: Image, designator: Value | undefined): Readtable {
  if (designator === undefined) return readerClient(image).readtable();
  return designator === NIL ? standardReadtableOf(image) : asReadtable(designator);
}

function readtableToChange(image: Image, designator: Value | undefined): Readtable {
  const readtable = designatedReadtable(image, designator);
  if (readtable !== standardReadtableOf(image)) return readtable;
  throw simpleError`The standard readtable cannot be changed. Change a copy, made by (COPY-READTABLE NIL).`;
}

function macroType(nonTerminating: Value | undefined): "terminating" | "non-terminating" {
  return isTrue(nonTerminating) ? "non-terminating" : "terminating";
}

function dispatchTableOf(readtable: Readtable, character: Value): DispatchTable {
  const table = readtable.dispatchTable(asCharacter(character).code);
  if (table !== undefined) return table;
  throw simpleError`${character} is not a dispatching macro character.`;
}

readtables.defineFunction("readtablep", "object", (_, object) => object instanceof Readtable);

readtables.defineFunction("copy-readtable", "&optional from-readtable to-readtable", (image, from, to = NIL) => {
  return designatedReadtable(image, from).copy(to === NIL ? undefined : readtableToChange(image, to));
});

const cases: readonly ReadtableCase[] = ["upcase", "downcase", "preserve", "invert"];

readtables.defineFunction("readtable-case", "readtable", (_, readtable) => symbol(`:${asReadtable(readtable).case}`));

readtables.defineFunction("(setf readtable-case)", "mode readtable", (image, mode, readtable) => {
  const chosen = cases.find((name: ReadtableCase) => symbol(`:${name}`) === mode);
  if (chosen === undefined) throw typeError(mode, lisp`(member :upcase :downcase :preserve :invert)`);
  if (asReadtable(readtable).case !== chosen) readtableToChange(image, readtable).case = chosen;
  return mode;
});

readtables.defineFunction("get-macro-character", "char &optional readtable", (image, character, readtable) => {
  const syntax = designatedReadtable(image, readtable).syntaxOf(asCharacter(character).code);
  return "macro" in syntax ? [functionOf(image, syntax), fromBoolean(syntax.type === "non-terminating")] : [NIL, NIL];
});

readtables.defineFunction(
  "set-macro-character",
  "char function &optional non-terminating-p readtable",
  (image, character, designator, nonTerminating, readtable) => {
    const syntax = { type: macroType(nonTerminating), ...behaviourOf(image, designator, false) };
    // GET-MACRO-CHARACTER gives NIL for a constituent, and programs put back what it gave them.
    readtableToChange(image, readtable).setSyntax(
      asCharacter(character).code,
      designator === NIL ? { type: "constituent" } : syntax,
    );
    return T;
  },
);

readtables.defineFunction(
  "make-dispatch-macro-character",
  "char &optional non-terminating-p readtable",
  (image, character, nonTerminating, readtable) => {
    const syntax = { type: macroType(nonTerminating), macro: dispatchingMacro, dispatch: new Map() };
    readtableToChange(image, readtable).setSyntax(asCharacter(character).code, syntax);
    return T;
  },
);

readtables.defineFunction(
  "get-dispatch-macro-character",
  "disp-char sub-char &optional readtable",
  (image, character, subCharacter, readtable) => {
    const macro = dispatchTableOf(designatedReadtable(image, readtable), character).get(
      upcase(asCharacter(subCharacter).code),
    );
    return macro === undefined ? NIL : functionOf(image, { macro });
  },
);

readtables.defineFunction(
  "set-dispatch-macro-character",
  "disp-char sub-char function &optional readtable",
  (image, character, subCharacter, designator, target) => {
    const readtable = readtableToChange(image, target);
    const { code } = asCharacter(subCharacter);
    dispatchTableOf(readtable, character);
    if (digitWeight(code, 10) >= 0) throw simpleError`The digit ${subCharacter} cannot be a sub-character.`;
    readtable.setDispatchMacro(
      asCharacter(character).code,
      code,
      designator === NIL ? undefined : behaviourOf(image, designator, true).macro,
    );
    return T;
  },
);

readtables.defineFunction(
  "set-syntax-from-char",
  "to-char from-char &optional to-readtable from-readtable",
  (image, to, from, target, source = NIL) => {
    const syntax = designatedReadtable(image, source).syntaxOf(asCharacter(from).code);
    readtableToChange(image, target).setSyntax(asCharacter(to).code, syntax);
    return T;
  },
);
