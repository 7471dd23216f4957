// The functions on char tables, and the case and category tables that are made of them.
import { NIL, T, type Value } from "@situ-lisp/reader";
import { BitVector, Cons, fromBoolean, GeneralVector, makeString, unsupportedError } from "@situ-lisp/reader/internal";
import { codeOfUnicodeName, type Image, imageState, unicodeName } from "@situ-lisp/runtime/internal";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { characterTest } from "../regexps/character-tests.ts";
import { downcaseCharacter, upcaseCharacter } from "../strings/letter-case.ts";
import { characterWidth } from "../strings/width.ts";
import { asCharacter, asFixnum, asNatural, asSymbol, asText } from "../support/arguments.ts";
import { type CharacterRange, CharTable } from "../support/char-table.ts";
import { argsOutOfRange, error, wrongType } from "../support/errors.ts";
import { largestCharacter } from "../support/objects.ts";
import { getProperty } from "../support/properties.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el, symbolName } from "../support/symbols.ts";

export const charTables = new Section();

export function asCharTable(value: Value): CharTable {
  if (value instanceof CharTable) return value;
  throw wrongType("char-table-p", value);
}

/** A character, or a cons of the first and the last. */
export function asCharacterRange(range: Value): [from: number, to: number] {
  return range instanceof Cons
    ? [asCharacter(range.car), asCharacter(range.cdr)]
    : [asCharacter(range), asCharacter(range)];
}

export function rangeKey({ from, to }: CharacterRange): Value {
  return from === to ? from : new Cons(from, to);
}

const mostExtraSlots = 10;
for (const [subtype, count] of Object.entries({
  "case-table": 3,
  "category-table": 2,
  "display-table": 6,
  "translation-table": 2,
  "char-code-property-table": 5,
  "syntax-table": 0,
  keymap: 0,
}))
  charTables.defineProperty(subtype, "char-table-extra-slots", () => count);

charTables.defineFunction("make-char-table", "subtype &optional init", (image, subtype, init) => {
  const slots = getProperty(image, asSymbol(subtype), el("char-table-extra-slots"));
  const count = slots === NIL ? 0 : asNatural(slots);
  if (count > mostExtraSlots) throw argsOutOfRange(slots, NIL);
  const table = new CharTable(subtype, copiesOf(init, count));
  table.set(0, largestCharacter, init);
  table.defaultValue = init;
  return table;
});
charTables.defineFunction("char-table-p", "object", (_, object) => object instanceof CharTable);
charTables.defineFunction(
  "vector-or-char-table-p",
  "object",
  (_, object) => object instanceof CharTable || object instanceof GeneralVector,
);
charTables.defineFunction("char-table-subtype", "table", (_, table) => asCharTable(table).subtype);
charTables.defineFunction("char-table-parent", "table", (_, table) => asCharTable(table).parent ?? NIL);
charTables.defineFunction("set-char-table-parent", "table parent", (_, table, given) => {
  const parent = given === NIL ? undefined : asCharTable(given);
  for (let ancestor = parent; ancestor !== undefined; ancestor = ancestor.parent)
    if (ancestor === table) throw error`Attempt to make a chartable be its own parent`;
  asCharTable(table).parent = parent;
  return given;
});

function extraIndex(table: Value, index: Value): number {
  if (asFixnum(index) < 0 || asFixnum(index) >= asCharTable(table).extras.length) throw argsOutOfRange(table, index);
  return asFixnum(index);
}

charTables.defineFunction(
  "char-table-extra-slot",
  "table n",
  (_, table, index) => asCharTable(table).extras[extraIndex(table, index)],
);
charTables.defineFunction("set-char-table-extra-slot", "table n value", (_, table, index, value) => {
  asCharTable(table).extras[extraIndex(table, index)] = value;
  return value;
});
charTables.defineFunction("char-table-range", "table range", (_, table, range) =>
  range === NIL ? asCharTable(table).defaultValue : asCharTable(table).get(asCharacterRange(range)[0]),
);
charTables.defineFunction("set-char-table-range", "table range value", (_, table, range, value) => {
  if (range === NIL) asCharTable(table).defaultValue = value;
  else if (range === T) asCharTable(table).set(0, largestCharacter, value);
  else asCharTable(table).set(...asCharacterRange(range), value);
  return value;
});
charTables.defineFunction("map-char-table", "function table", (image, visit, table) => {
  for (const entry of asCharTable(table).entries()) image.toFunction(visit)(rangeKey(entry), entry.value);
  return NIL;
});
// Ranges are as compact as they can be from the start.
charTables.defineFunction("optimize-char-table", "table &optional test", (_, table) => asCharTable(table) && NIL);

function tableByRule(subtype: string, rule: (code: number) => Value, extras: Value[] = []): CharTable {
  const table = new CharTable(el(subtype), extras);
  for (let code = 0; code < 256; code++) table.set(code, code, rule(code));
  table.rule = rule;
  return table;
}

/** It shows how case is converted. No other table can be put in its place. */
const caseTable = imageState(() =>
  tableByRule("case-table", downcaseCharacter, [tableByRule("case-table", upcaseCharacter), NIL, NIL]),
);

charTables.defineFunction(
  "case-table-p",
  "object",
  (_, object) => object instanceof CharTable && object.subtype === el("case-table"),
);
for (const name of ["standard-case-table", "current-case-table"])
  charTables.defineFunction(name, "", (image) => caseTable(image));
charTables.defineVariable("char-width-table", () => tableByRule("nil", characterWidth));
charTables.defineVariable("printable-chars", () =>
  tableByRule("nil", (code) => fromBoolean(code >= 32 && (code < 127 || code >= 160))),
);
charTables.defineVariable("auto-fill-chars", () =>
  tableByRule("auto-fill-chars", (code) => fromBoolean(code === 32 || code === 10)),
);
for (const name of [
  "char-script-table",
  "find-word-boundary-function-table",
  "composition-function-table",
  "glyphless-char-display",
])
  charTables.defineVariable(name, () => new CharTable(NIL));

charTables.defineFunction("char-category-set", "character", (image, character) => {
  const { syntax } = currentBuffer(image);
  return BitVector.where(128, (index: number) =>
    characterTest({ kind: "category", designator: String.fromCharCode(index), negated: false }, false)(
      asCharacter(character),
      syntax,
    ),
  );
});

const generalCategories =
  "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co".split(" ");
const unicodeProperties: Readonly<Record<string, (image: Image, code: number) => Value>> = {
  name(image, code) {
    const name = unicodeName(image.host, code);
    return name === undefined ? NIL : makeString(name);
  },
  "general-category": (_, code) =>
    el(
      generalCategories.find(
        (name: string) => code <= 0x10ffff && new RegExp(`\\p{${name}}`, "u").test(String.fromCodePoint(code)),
      ) ?? "Cn",
    ),
  lowercase: (_, code) => (downcaseCharacter(code) === code ? NIL : downcaseCharacter(code)),
  uppercase: (_, code) => (upcaseCharacter(code) === code ? NIL : upcaseCharacter(code)),
};

charTables.defineFunction("get-char-code-property", "character property", (image, character, property) => {
  const name = symbolName(asSymbol(property));
  if (!Object.hasOwn(unicodeProperties, name))
    throw unsupportedError`Situ does not know the property ${property} of characters`;
  return unicodeProperties[name](image, asCharacter(character));
});
charTables.defineFunction("char-from-name", "name &optional ignore-case", (image, name, ignoreCase) => {
  const isSpelled = ignoreCase !== NIL || asText(name) === asText(name).toUpperCase();
  return (isSpelled ? codeOfUnicodeName(image.host, asText(name)) : undefined) ?? NIL;
});

/** Of Unicode's tables, those that follow a rule, and that of the brackets that close one another. */
charTables.defineFunction("unicode-property-table-internal", "property", (image, property) => {
  const name = symbolName(asSymbol(property));
  if (Object.hasOwn(unicodeProperties, name))
    return tableByRule("char-code-property-table", (code) => unicodeProperties[name](image, code));
  if (name !== "paired-bracket") throw unsupportedError`Situ has no table of the property ${property} of characters`;
  const table = new CharTable(el("char-code-property-table"));
  for (let opener = 0; opener < 0x10000; opener++) {
    const distance = /^\p{Ps}.??\p{Pe}/su.exec(String.fromCharCode(opener, opener + 1, opener + 2))?.[0].length;
    if (distance === undefined) continue;
    const closer = opener + distance - 1;
    table.set(opener, opener, closer);
    table.set(closer, closer, opener);
  }
  return table;
});
