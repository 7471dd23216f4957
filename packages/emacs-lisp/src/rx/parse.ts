// From the `rx` notation to its tree.
import { car, cdr, NIL, type Value } from "@situ-lisp/reader";
import { type Codes, Cons, formItems, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import { carrierText, characterOfByte, isRawByte, multibyteCodes } from "../support/annotations.ts";
import { asText, isCharacter } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { type Interval, intersection, union } from "./character-sets.ts";
import { expand, type Scope, soleOperand } from "./definitions.ts";
import { categoryCodes, characterClasses, namedPieces, operators, syntaxCodes } from "./names.ts";
import { charactersOf, opposite, type Pattern, setPattern } from "./pattern.ts";
import { atom, type Piece, quoted, verbatim } from "./pieces.ts";

export interface Context extends Scope {
  /** Whether `literal` and `regexp` may hold forms that are evaluated at run time. */
  readonly allowsForms: boolean;
  readonly greedy: boolean;
}

/** `form` is there for messages. */
type Parser = (operands: readonly Value[], context: Context, form: Value) => Pattern;

function intervalsOfString(codes: Codes): Interval[] {
  const intervals: Interval[] = [];
  for (let index = 0; index < codes.length; index++) {
    const isRange = index + 2 < codes.length && codes[index + 1] === "-".charCodeAt(0);
    const [first, last] = [codes[index], codes[isRange ? index + 2 : index]];
    if (first > last) throw error`Invalid rx ‘any’ range: ${carrierText([first])}-${carrierText([last])}`;
    // A range from ASCII to a raw byte leaves out the characters between them.
    if (first < 128 && isRawByte(last)) intervals.push([first, 127], [characterOfByte(128), last]);
    else intervals.push([first, last]);
    if (isRange) index += 2;
  }
  return intervals;
}

function intervalsOf(item: Value): Interval[] {
  if (item instanceof SimpleString) return intervalsOfString(multibyteCodes(item));
  const [first, last] = item instanceof Cons ? [item.car, item.cdr] : [item, item];
  if (typeof first === "number" && typeof last === "number" && isCharacter(first) && isCharacter(last) && first <= last)
    return [[first, last]];
  throw error`Invalid rx ‘any’ argument: ${item}`;
}

function anyOf(items: readonly Value[]): Pattern {
  const classes = new Set(items.flatMap((item: Value) => characterClasses.get(item) ?? []));
  const others = items.filter((item: Value) => !characterClasses.has(item));
  return setPattern(union(others.flatMap(intervalsOf)), [...classes]);
}

function escapeWith(letter: string, codes: ReadonlyMap<Value, string>): Parser {
  return (_operands, _context, form) => {
    const name = soleOperand(form);
    const character = typeof name === "number" && name >= 0 && name < 128 ? String.fromCharCode(name) : "";
    const code = codes.get(name) ?? (name instanceof LispSymbol ? symbolName(name) : character);
    if (code.length !== 1) throw error`Unknown rx ${car(form)} name ‘${name}’`;
    return { kind: "escape", letter, code, negated: false };
  };
}

function negated(parser: Parser): Parser {
  return (operands, context, form) => {
    const pattern = opposite(parser(operands, context, form));
    if (pattern === undefined) throw error`Illegal argument to rx ‘not’: ${car(cdr(form))}`;
    return pattern;
  };
}

function asCount(count: Value | undefined, least: number, form: Value, most: number = Infinity): number {
  if (typeof count === "number" && count >= least && count <= most) return count;
  throw error`rx ‘${car(form)}’ range error`;
}

function repeated(suffix: string, forms: readonly Value[], context: Context): Pattern {
  return { kind: "repetition", suffix, body: parseSequence(forms, context) };
}

const between: Parser = ([low, high, ...forms], context, form) => {
  const fewest = asCount(low, 0, form);
  const most = asCount(high, fewest, form);
  return repeated(most === fewest ? `\\{${fewest}\\}` : `\\{${fewest},${most}\\}`, forms, context);
};

const exactly: Parser = ([count = NIL, ...forms], context, form) => between([count, count, ...forms], context, form);

/** Only the repetitions that are spelled as words heed `minimal-match`. */
function spelledOut(suffix: string): Parser {
  return (forms, context) => repeated(context.greedy ? suffix : `${suffix}?`, forms, context);
}

function embedded(ofText: (text: string) => Piece, ofForm: (form: Value) => Piece): Parser {
  return (_, { allowsForms }, form) => {
    const operand = soleOperand(form);
    if (operand instanceof SimpleString) return { kind: "piece", piece: ofText(asText(operand)) };
    if (!allowsForms) throw error`rx ‘${car(form)}’ form with non-string argument`;
    return { kind: "piece", piece: ofForm(operand) };
  };
}

/** By the first of the names that `operators` gives each. */
const parsers: Readonly<Record<string, Parser>> = {
  seq: parseSequence,
  or: (forms, context) => ({ kind: "choice", parts: forms.map((form: Value) => parse(form, context)) }),
  any: anyOf,
  syntax: escapeWith("s", syntaxCodes),
  category: escapeWith("c", categoryCodes),
  not: negated((_, context, form) => parse(soleOperand(form), context)),
  "not-char": negated(anyOf),
  "not-syntax": negated(escapeWith("s", syntaxCodes)),
  intersection(forms, context, whole) {
    const sets = forms.map((form: Value) => charactersOf(parse(form, context)));
    if (sets.every((set) => set !== undefined)) return setPattern(intersection(sets));
    throw error`Bad character set: ${whole}`;
  },
  ...Object.fromEntries(
    ["*", "+", "?", "*?", "+?", "??"].map((suffix: string): [string, Parser] => [
      suffix,
      (forms, context) => repeated(suffix, forms, context),
    ]),
  ),
  "zero-or-more": spelledOut("*"),
  "one-or-more": spelledOut("+"),
  "zero-or-one": spelledOut("?"),
  "minimal-match": (forms, context) => parseSequence(forms, { ...context, greedy: false }),
  "maximal-match": (forms, context) => parseSequence(forms, { ...context, greedy: true }),
  "=": exactly,
  ">=": ([count, ...forms], context, form) => repeated(`\\{${asCount(count, 0, form)},\\}`, forms, context),
  "**": between,
  repeat: (operands, context, form) => (operands.length === 2 ? exactly : between)(operands, context, form),
  group: (forms, context) => ({ kind: "group", number: undefined, body: parseSequence(forms, context) }),
  "group-n": ([number, ...forms], context, form) => ({
    kind: "group",
    number: asCount(number, 1, form),
    body: parseSequence(forms, context),
  }),
  backref: ([number], _, form) => ({ kind: "piece", piece: atom(`\\${asCount(number, 1, form, 9)}`) }),
  literal: embedded(quoted, (form) => ({ parts: [elisp`(regexp-quote ${form})`], kind: "sequence" })),
  regexp: embedded(verbatim, (form) => ({ parts: [form], kind: "alternatives" })),
};

function parse(written: Value, context: Context): Pattern {
  const form = expand(written, context);
  if (form instanceof Cons) {
    const operator = operators.get(form.car);
    if (operator === undefined) throw error`Unknown rx form ‘${form.car}’`;
    return parsers[operator](formItems(form.cdr), context, form);
  }
  if (form instanceof SimpleString) return { kind: "text", codes: [...multibyteCodes(form)] };
  if (typeof form === "number" && isCharacter(form)) return { kind: "text", codes: [form] };
  if (characterClasses.has(form)) return anyOf([form]);
  if (form === el("word-boundary")) return { kind: "escape", letter: "b", code: "", negated: false };
  const piece = namedPieces.get(form);
  if (piece !== undefined) return { kind: "piece", piece };
  throw form instanceof LispSymbol ? error`Unknown rx symbol ‘${form}’` : error`Bad rx expression: ${form}`;
}

export function parseSequence(forms: readonly Value[], context: Context): Pattern {
  return { kind: "sequence", parts: forms.map((form: Value) => parse(form, context)) };
}
