// From the `rx` notation to a regular expression.

import { car, cdr, isProperList, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  type Codes,
  Cons,
  formItems,
  LispSymbol,
  listOnto,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { findPair } from "../lists/traversal.ts";
import { carrierText, characterOfByte, isRawByte, multibyteCodes } from "../support/annotations.ts";
import { asFixnum, asText, isCharacter } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { getProperty } from "../support/properties.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { type CharacterSet, complement, type Interval, intersection, pieceOfSet, union } from "./character-sets.ts";
import { categoryCodes, characterClasses, namedPieces, operators, syntaxCodes } from "./names.ts";
import { alternation, atom, concatenation, type Piece, quoted, repetition, verbatim } from "./pieces.ts";

export interface Translation {
  readonly image: Image;
  /** Local definitions, innermost first: `(name form)` or `(name parameters form)`. */
  readonly definitions: readonly Value[];
  /** Whether `literal` and `regexp` may hold forms that are evaluated at run time. */
  readonly allowsForms: boolean;
  readonly greedy: boolean;
}

const repetitions: Readonly<Record<string, string>> = { "zero-or-more": "*", "one-or-more": "+", "zero-or-one": "?" };

function operatorOf(form: Value): string | undefined {
  return form instanceof Cons ? operators.get(form.car) : undefined;
}

function soleOperand(form: Value): Value {
  const [head, ...operands] = formItems(form);
  if (operands.length !== 1) throw error`rx ‘${head}’ form takes exactly one argument`;
  return operands[0];
}

/** Puts arguments in the place of a definition's parameters. That of `&rest` is spliced. */
function substitute(tree: Value, replacements: ReadonlyMap<Value, readonly Value[]>): readonly Value[] {
  if (!(tree instanceof Cons)) return replacements.get(tree) ?? [tree];
  if (isProperList(tree)) return [listOf(formItems(tree).flatMap((item: Value) => substitute(item, replacements)))];
  return [listOnto(substitute(tree.car, replacements), substitute(tree.cdr, replacements)[0] ?? NIL)];
}

function applyDefinition(name: Value, parameters: readonly Value[], body: Value, args: readonly Value[]): Value {
  const restAt = parameters.indexOf(el("&rest"));
  const required = restAt < 0 ? parameters : parameters.slice(0, restAt);
  if (args.length < required.length || (restAt < 0 && args.length > required.length))
    throw error`Expanding rx def ‘${name}’: too ${args.length < required.length ? "few" : "many"} arguments (got ${args.length}, need ${required.length})`;
  const replacements = new Map(required.map((parameter: Value, index: number) => [parameter, [args[index]]]));
  if (restAt >= 0) replacements.set(parameters[restAt + 1], args.slice(restAt));
  const forms = substitute(body, replacements);
  return forms.length === 1 ? forms[0] : elisp`(seq ${forms})`;
}

/** `rx-constituents` gives a name a regexp, another name, or a function from the form to a regexp. */
function oldStyleDefinition(form: Value, name: LispSymbol, translation: Translation): Value | undefined {
  const { image } = translation;
  const isBuiltIn = form instanceof Cons ? operators.has(name) : namedPieces.has(name) || characterClasses.has(name);
  const meaning = isBuiltIn
    ? NIL
    : cdr(findPair(image.value(el("rx-constituents")), (pair: Cons) => pair.car === name));
  if (meaning === NIL) return undefined;
  if (meaning instanceof LispSymbol)
    return (
      oldStyleDefinition(form, meaning, translation) ?? (form instanceof Cons ? new Cons(meaning, form.cdr) : meaning)
    );
  if (!(meaning instanceof Cons)) return elisp`(regexp ${meaning})`;
  const [[translator, fewest = 0, most = NIL, predicate = NIL], args] = [formItems(meaning), formItems(cdr(form))];
  const isWrong = (argument: Value): boolean => predicate !== NIL && image.toFunction(predicate)(argument) === NIL;
  if (args.length < asFixnum(fewest) || (most !== NIL && args.length > asFixnum(most)) || args.some(isWrong))
    throw error`Bad arguments in the rx form ${form}`;
  return elisp`(regexp ${image.toFunction(translator)(form)})`;
}

/** What a form stands for, once definitions and `eval` have been replaced. */
function resolve(form: Value, translation: Translation): Value {
  const { image, definitions } = translation;
  if (operatorOf(form) === "eval") return resolve(image.call(el("eval"), soleOperand(form)), translation);
  const name = form instanceof Cons ? form.car : form;
  if (!(name instanceof LispSymbol)) return form;
  const local = definitions.find((definition: Value) => car(definition) === name);
  const definition = formItems(local === undefined ? getProperty(image, name, el("rx-definition")) : cdr(local));
  if (definition.length === 0) return oldStyleDefinition(form, name, translation) ?? form;
  if (!(form instanceof Cons)) {
    if (definition.length > 1) throw error`Not an ‘rx’ symbol definition: ${name}`;
    return resolve(definition[0], translation);
  }
  if (definition.length === 1) throw error`Not an ‘rx’ form definition: ${name}`;
  return resolve(applyDefinition(name, formItems(definition[0]), definition[1], formItems(form.cdr)), translation);
}

function intervalsOfString(codes: Codes): Interval[] {
  const intervals: Interval[] = [];
  for (let index = 0; index < codes.length; index++) {
    const isRange = index + 2 < codes.length && codes[index + 1] === "-".charCodeAt(0);
    const [first, last] = [codes[index], codes[isRange ? index + 2 : index]];
    if (first > last) throw error`Invalid rx ‘any’ range: ${String.fromCodePoint(first)}-${String.fromCodePoint(last)}`;
    // A range from ASCII to a raw byte leaves out the characters between them.
    if (first < 128 && isRawByte(last)) intervals.push([first, 127], [characterOfByte(128), last]);
    else intervals.push([first, last]);
    if (isRange) index += 2;
  }
  return intervals;
}

function parseAny(items: readonly Value[]): { set: CharacterSet; classes: string[] } {
  const classes = new Set<string>();
  const intervals = items.flatMap((item: Value): Interval[] => {
    if (item instanceof SimpleString) return intervalsOfString(multibyteCodes(item));
    const [first, last] = item instanceof Cons ? [item.car, item.cdr] : [item, item];
    if (
      typeof first === "number" &&
      typeof last === "number" &&
      isCharacter(first) &&
      isCharacter(last) &&
      first <= last
    )
      return [[first, last]];
    const name = characterClasses.get(item);
    if (name === undefined) throw error`Invalid rx ‘any’ argument: ${item}`;
    classes.add(name);
    return [];
  });
  return { set: union(intervals), classes: [...classes] };
}

/** The characters that a form matches, if it is built from single characters and ranges alone. */
function setOf(written: Value, translation: Translation): CharacterSet | undefined {
  const form = resolve(written, translation);
  if (isCharacter(form) || (form instanceof SimpleString && stringCodes(form).length === 1))
    return parseAny([form]).set;
  const operator = operatorOf(form);
  if (operator === "any") {
    const { set, classes } = parseAny(formItems(cdr(form)));
    return classes.length === 0 ? set : undefined;
  }
  if (operator !== "or" && operator !== "not" && operator !== "intersection") return undefined;
  const sets = formItems(cdr(form)).map((operand: Value) => setOf(operand, translation));
  if (!sets.every((set) => set !== undefined)) return undefined;
  if (operator === "intersection") return intersection(sets);
  return operator === "or" ? union(sets.flat()) : sets.length === 1 ? complement(sets[0]) : undefined;
}

/** The strings that a form matches, if it only chooses among strings. */
function stringsOf(written: Value, translation: Translation): Value[] | undefined {
  const form = resolve(written, translation);
  if (form instanceof SimpleString) return [form];
  if (typeof form === "number" && isCharacter(form)) return [makeString(String.fromCodePoint(form))];
  if (operatorOf(form) !== "or") return undefined;
  const choices = formItems(cdr(form)).map((operand: Value) => stringsOf(operand, translation));
  return choices.every((choice) => choice !== undefined) ? choices.flat() : undefined;
}

/** A choice among plain strings takes the longest that matches. Any other takes the first. */
function choice(form: Value, translation: Translation): Piece {
  const operands = formItems(cdr(form));
  const strings = operands.length > 1 ? stringsOf(form, translation) : undefined;
  if (strings !== undefined) return atom(asText(translation.image.call(el("regexp-opt"), listOf(strings))));
  const set = operands.length > 1 ? setOf(form, translation) : undefined;
  return set ? pieceOfSet(set) : alternation(operands.map((operand: Value) => translate(operand, translation)));
}

function coded(form: Value, prefix: string, codes: ReadonlyMap<Value, string>): Piece {
  const name = soleOperand(form);
  const spelled =
    typeof name === "number" && isCharacter(name)
      ? String.fromCodePoint(name)
      : name instanceof LispSymbol
        ? symbolName(name)
        : "";
  const code = codes.get(name) ?? spelled;
  if (code.length !== 1) throw error`Unknown rx ${car(form)} name ‘${name}’`;
  return atom(prefix + code);
}

function negation(written: Value, translation: Translation): Piece {
  const form = resolve(written, translation);
  const operator = operatorOf(form);
  if (operator === "not") return translate(soleOperand(form), translation);
  if (operator === "syntax") return coded(form, "\\S", syntaxCodes);
  if (operator === "category") return coded(form, "\\C", categoryCodes);
  if (form === el("word-boundary")) return atom("\\B");
  if (operator === "any" || characterClasses.has(form)) {
    const { set, classes } = parseAny(form instanceof Cons ? formItems(form.cdr) : [form]);
    return pieceOfSet(set, classes, true);
  }
  const set = setOf(form, translation);
  if (set === undefined) throw error`Illegal argument to rx ‘not’: ${form}`;
  return pieceOfSet(set, [], true);
}

function counted(head: Value, fewest: Value | undefined, most: Value | undefined, body: Piece): Piece {
  const isCount = (count: Value | undefined): count is number => typeof count === "number" && count >= 0;
  if (!isCount(fewest) || !(most === undefined || (isCount(most) && most >= fewest)))
    throw error`rx ‘${head}’ range error`;
  return repetition(body, most === fewest ? `\\{${fewest}\\}` : `\\{${fewest},${most ?? ""}\\}`);
}

function embedded(form: Value, isLiteral: boolean, { allowsForms }: Translation): Piece {
  const operand = soleOperand(form);
  if (operand instanceof SimpleString) return (isLiteral ? quoted : verbatim)(asText(operand));
  if (!allowsForms) throw error`rx ‘${car(form)}’ form with non-string argument`;
  return isLiteral
    ? { parts: [elisp`(regexp-quote ${operand})`], kind: "sequence" }
    : { parts: [operand], kind: "alternatives" };
}

function compound(form: Cons, translation: Translation): Piece {
  const [head, ...operands] = formItems(form);
  const [first, second] = operands;
  const after = (skipped: number): Piece => translateSequence(operands.slice(skipped), translation);
  const operator = operators.get(head);
  switch (operator) {
    case undefined:
      throw error`Unknown rx form ‘${head}’`;
    case "seq":
      return after(0);
    case "or":
      return choice(form, translation);
    case "any": {
      const { set, classes } = parseAny(operands);
      return pieceOfSet(set, classes);
    }
    case "not":
      return negation(soleOperand(form), translation);
    case "not-char":
    case "not-syntax":
      return negation(new Cons(el(operator === "not-char" ? "any" : "syntax"), form.cdr), translation);
    case "intersection": {
      const set = setOf(form, translation);
      if (set === undefined) throw error`Bad character set: ${form}`;
      return pieceOfSet(set);
    }
    case "minimal-match":
    case "maximal-match":
      return translateSequence(operands, { ...translation, greedy: operator === "maximal-match" });
    case "=":
      return counted(head, first, first, after(1));
    case ">=":
      return counted(head, first, undefined, after(1));
    case "repeat":
    case "**":
      return operator === "repeat" && operands.length === 2
        ? counted(head, first, first, after(1))
        : counted(head, first, second ?? NIL, after(2));
    case "group":
      return atom("\\(", ...after(0).parts, "\\)");
    case "group-n":
      if (!(typeof first === "number" && first > 0))
        throw error`rx ‘group-n’ requires a positive number as first argument`;
      return atom(`\\(?${first}:`, ...after(1).parts, "\\)");
    case "backref":
      if (!(typeof first === "number" && first >= 1 && first <= 9))
        throw error`rx ‘backref’ requires an argument in the range 1..9`;
      return atom(`\\${first}`);
    case "syntax":
      return coded(form, "\\s", syntaxCodes);
    case "category":
      return coded(form, "\\c", categoryCodes);
    case "literal":
    case "regexp":
      return embedded(form, operator === "literal", translation);
    default:
      // Only the repetitions that are spelled as words heed `minimal-match`.
      return repetition(
        after(0),
        operator in repetitions ? repetitions[operator] + (translation.greedy ? "" : "?") : operator,
      );
  }
}

function translate(written: Value, translation: Translation): Piece {
  const form = resolve(written, translation);
  if (form instanceof SimpleString) return quoted(carrierText(multibyteCodes(form)));
  if (form instanceof Cons) return compound(form, translation);
  if (isCharacter(form) || characterClasses.has(form))
    return compound(new Cons(el("any"), new Cons(form, NIL)), translation);
  const named = namedPieces.get(form);
  if (named !== undefined) return named;
  throw form instanceof LispSymbol ? error`Unknown rx symbol ‘${form}’` : error`Bad rx expression: ${form}`;
}

export function translateSequence(forms: readonly Value[], translation: Translation): Piece {
  return concatenation(forms.map((form: Value) => translate(form, translation)));
}
