// The functions on syntax tables. An entry keeps only its class, without the matching delimiter or the comment flags.
import { Cons, gensym, NIL, type Value } from "@situ-lisp/reader/internal";
import { asCharacter, asText } from "../support/arguments.ts";
import { error, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";
import { buffersOf, currentBuffer } from "./buffer.ts";
import { SyntaxTable } from "./syntax-table.ts";

export const syntax = new Section();

function asSyntaxTable(value: Value, missing?: SyntaxTable): SyntaxTable {
  const table = value === NIL ? missing : value;
  if (table instanceof SyntaxTable) return table;
  throw wrongType("syntax-table-p", value);
}

syntax.defineVariable("emacs-lisp-mode-syntax-table", (image) => buffersOf(image).lispSyntax);
syntax.defineFunction("syntax-table-p", "object", (_, object) => object instanceof SyntaxTable);
syntax.defineFunction("syntax-table", "", (image) => currentBuffer(image).syntax);
syntax.defineFunction("standard-syntax-table", "", (image) => buffersOf(image).standardSyntax);
syntax.defineFunction(
  "make-syntax-table",
  "&optional parent",
  (image, parent) => new SyntaxTable(asSyntaxTable(parent, buffersOf(image).standardSyntax)),
);
syntax.defineFunction("char-syntax", "character", (image, character) =>
  currentBuffer(image).syntax.classOf(asCharacter(character)).charCodeAt(0),
);

syntax.defineFunction("copy-syntax-table", "&optional table", (image, table) => {
  const { standardSyntax } = buffersOf(image);
  const { parent = standardSyntax, entries } = asSyntaxTable(table, standardSyntax);
  return new SyntaxTable(parent, new Map(entries));
});

syntax.defineFunction("set-syntax-table", "table", (image, table) => {
  currentBuffer(image).syntax = asSyntaxTable(table);
  return table;
});

syntax.defineFunction(
  "modify-syntax-entry",
  "characters descriptor &optional table",
  (image, characters, descriptor, table) => {
    const { entries } = asSyntaxTable(table, currentBuffer(image).syntax);
    const [lowest, highest] = (
      characters instanceof Cons ? [characters.car, characters.cdr] : [characters, characters]
    ).map(asCharacter);
    const designator = asText(descriptor).charAt(0).replace("-", " ");
    if (!/[ .w_()'"$\\/<>@!|]/.test(designator)) throw error`Invalid syntax description letter: ${designator}`;
    for (let code = lowest; code <= highest; code++) {
      if (designator === "@") entries.delete(code);
      else entries.set(code, designator);
    }
    return NIL;
  },
);

syntax.defineMacro("with-syntax-table", "table &body forms", (_, table, forms) => {
  const [buffer, saved] = [gensym("buffer"), gensym("table")];
  return elisp`(let ((${buffer} (current-buffer)) (${saved} (syntax-table)))
                 (unwind-protect (progn (set-syntax-table ${table}) ${forms})
                   (with-current-buffer ${buffer} (set-syntax-table ${saved}))))`;
});
