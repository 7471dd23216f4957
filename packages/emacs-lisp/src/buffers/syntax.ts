// The functions on syntax tables.

import { cdr, gensym, NIL, type Value } from "@situ-lisp/reader";
import { asCharacterRange } from "../characters/char-tables.ts";
import { asCharacter, asFixnum, asText } from "../support/arguments.ts";
import { CharTable } from "../support/char-table.ts";
import { argsOutOfRange, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { buffersOf, currentBuffer } from "./current-buffer.ts";
import {
  classOfCode,
  codeOfDescriptor,
  designators,
  makeSyntaxTable,
  parseDescriptor,
  syntaxClass,
} from "./syntax-table.ts";

export const syntax = new Section();

function isSyntaxTable(value: Value): value is CharTable {
  return value instanceof CharTable && value.subtype === el("syntax-table");
}

function asSyntaxTable(value: Value, missing?: CharTable): CharTable {
  const table = value === NIL ? (missing ?? NIL) : value;
  if (isSyntaxTable(table)) return table;
  throw wrongType("syntax-table-p", value);
}

syntax.defineVariable("emacs-lisp-mode-syntax-table", (image) => buffersOf(image).lispSyntax);
syntax.defineFunction("syntax-table-p", "object", (_, object) => isSyntaxTable(object));
syntax.defineFunction("syntax-table", "", (image) => currentBuffer(image).syntax);
syntax.defineFunction("standard-syntax-table", "", (image) => buffersOf(image).standardSyntax);
syntax.defineFunction("make-syntax-table", "&optional parent", (image, parent) =>
  makeSyntaxTable(asSyntaxTable(parent, buffersOf(image).standardSyntax)),
);
syntax.defineFunction("copy-syntax-table", "&optional table", (image, table) => {
  const { standardSyntax } = buffersOf(image);
  const copy = asSyntaxTable(table, standardSyntax).copy();
  copy.parent ??= standardSyntax;
  copy.defaultValue = NIL;
  return copy;
});
syntax.defineFunction("set-syntax-table", "table", (image, table) => {
  currentBuffer(image).syntax = asSyntaxTable(table);
  return table;
});
syntax.defineFunction("char-syntax", "character", (image, character) =>
  syntaxClass(currentBuffer(image).syntax, asCharacter(character)).charCodeAt(0),
);
syntax.defineFunction("matching-paren", "character", (image, character) => {
  const descriptor = currentBuffer(image).syntax.get(asCharacter(character));
  return "()".includes(classOfCode(codeOfDescriptor(descriptor))) ? cdr(descriptor) : NIL;
});
syntax.defineFunction("string-to-syntax", "descriptor", (_, descriptor) => parseDescriptor(asText(descriptor)));
syntax.defineFunction("syntax-class-to-char", "class", (_, code) => {
  if (asFixnum(code) < 0 || asFixnum(code) >= designators.length) throw argsOutOfRange(designators.length - 1, code);
  return designators.charCodeAt(asFixnum(code));
});
syntax.defineFunction(
  "modify-syntax-entry",
  "characters descriptor &optional table",
  (image, characters, descriptor, table) => {
    asSyntaxTable(table, currentBuffer(image).syntax).set(
      ...asCharacterRange(characters),
      parseDescriptor(asText(descriptor)),
    );
    return NIL;
  },
);

syntax.defineMacro("with-syntax-table", "table &body forms", (_, table, forms) => {
  const [buffer, saved] = [gensym("buffer"), gensym("table")];
  return elisp`(let ((${buffer} (current-buffer)) (${saved} (syntax-table)))
                 (unwind-protect (progn (set-syntax-table ${table}) ${forms})
                   (with-current-buffer ${buffer} (set-syntax-table ${saved}))))`;
});
