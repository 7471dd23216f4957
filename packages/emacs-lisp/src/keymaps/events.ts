// Input events and key sequences, and how they are spelled. An event is a character with modifier bits, or a symbol.
import { isList, isProperList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  Cons,
  codesOfText,
  GeneralVector,
  LispSymbol,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { asArray, elementsOf, stringOf } from "../sequences/elements.ts";
import { holdsBytes, textOf } from "../support/annotations.ts";
import { asCharacter, asSymbol, asText } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { largestCharacter } from "../support/objects.ts";
import { putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, internName, symbolName } from "../support/symbols.ts";
import { modifierBits, withControl } from "../syntax/scanner.ts";

export const events = new Section();

/** In the order in which their prefixes are written. */
const modifiers = [
  { letter: "A", name: "alt" },
  { letter: "C", name: "control" },
  { letter: "H", name: "hyper" },
  { letter: "M", name: "meta" },
  { letter: "S", name: "shift" },
  { letter: "s", name: "super" },
] as const;
const mouseModifiers: readonly string[] = ["double", "triple", "up", "down", "drag"];
const prefixOrder: readonly string[] = [...modifiers.map(({ letter }) => letter), ...mouseModifiers];

export const escapeKey = 27;

function splitPrefixes(name: string): { prefixes: string[]; base: string } {
  const [, written = "", base = name] = /^((?:(?:[ACHMSs]|double|triple|up|down|drag)-)*)(.+)$/s.exec(name) ?? [];
  return { prefixes: written.split("-").slice(0, -1), base };
}

function spelled(prefixes: readonly string[]): string {
  return prefixOrder
    .filter((prefix: string) => prefixes.includes(prefix))
    .map((prefix: string) => `${prefix}-`)
    .join("");
}

function withModifiers(base: number, prefixes: readonly string[]): number {
  const isLetter = base >= 97 && base <= 122;
  return modifiers.reduce(
    (code: number, { letter }): number => {
      if (!prefixes.includes(letter) || (letter === "S" && isLetter && !prefixes.includes("C"))) return code;
      return letter === "C" ? withControl(code) : code | modifierBits[letter];
    },
    isLetter && prefixes.includes("S") && !prefixes.includes("C") ? base - 32 : base,
  );
}

function convertList(description: Value): Value {
  const items = listItems(description);
  const base = items.pop() ?? NIL;
  const prefixes = items.map((item: Value): string => {
    const name = symbolName(asSymbol(item)).replace("ctrl", "control");
    const prefix = modifiers.find((each) => each.name === name)?.letter ?? name;
    if (!prefixOrder.includes(prefix) && prefix !== "click") throw error`Two bases given in one event`;
    return prefix;
  });
  if (typeof base === "number") return withModifiers(base, prefixes);
  const name = symbolName(asSymbol(base));
  if (name.length === 1) return withModifiers(name.charCodeAt(0), prefixes);
  return internName(spelled([...prefixes, ...splitPrefixes(name).prefixes]) + splitPrefixes(name).base);
}

/** The one form in which keymaps hold an event. */
function eventKey(event: Value): Value {
  if (event instanceof Cons) {
    if (typeof event.car === "number" && typeof event.cdr === "number") return event;
    const isDescription =
      isProperList(event) &&
      listItems(event).every((each: Value) => each instanceof LispSymbol || typeof each === "number");
    return eventKey(isDescription ? convertList(event) : event.car);
  }
  if (!(event instanceof LispSymbol)) return event;
  const { prefixes, base } = splitPrefixes(symbolName(event));
  return prefixes.length < 2 ? event : internName(spelled(prefixes) + base);
}

/** In a unibyte string, the highest bit of a byte means meta. */
export function eventsOf(keys: Value, reorders: boolean = true): Value[] {
  if (!(keys instanceof SimpleString))
    return elementsOf(isList(keys) ? keys : asArray(keys)).map((event: Value) =>
      event instanceof LispSymbol && !reorders ? event : eventKey(event),
    );
  return Array.from(stringCodes(keys), (code: number) =>
    code >= 128 && holdsBytes(keys) ? (code - 128) | modifierBits.M : code,
  );
}

const keyNames: Readonly<Record<string, number>> = { TAB: 9, RET: 13, ESC: escapeKey, SPC: 32, DEL: 127 };

function describeCharacter(code: number): string {
  const base = code & largestCharacter;
  const name = Object.keys(keyNames).find(
    (each: string) => keyNames[each] === base && !(base === 9 && code & modifierBits.M),
  );
  const isControl = base < 32 && name === undefined;
  const prefixes = modifiers
    .filter(({ letter }) => code & modifierBits[letter] || (letter === "C" && isControl))
    .map(({ letter }) => letter);
  return spelled(prefixes) + (name ?? textOf([isControl ? base + (base >= 1 && base <= 26 ? 96 : 64) : base]));
}

function describeEvent(event: Value, withAngles: boolean = true): string {
  if (typeof event === "number") return describeCharacter(event);
  if (event instanceof Cons) return `${describeEvent(event.car)}..${describeEvent(event.cdr)}`;
  if (event instanceof SimpleString) return asText(event);
  if (!(event instanceof LispSymbol)) throw error`KEY must be an integer, cons, symbol, or string`;
  return withAngles ? symbolName(event).replace(/^((?:[ACHMSs]-)*)(.+)$/s, "$1<$2>") : symbolName(event);
}

export function describeKeys(sequence: readonly Value[]): string {
  const joined: Value[] = [];
  for (const event of sequence) {
    const takesMeta =
      joined.at(-1) === escapeKey && typeof event === "number" && event !== escapeKey && !(event & modifierBits.M);
    if (takesMeta) joined[joined.length - 1] = event | modifierBits.M;
    else joined.push(event);
  }
  return joined.map((event: Value) => describeEvent(event)).join(" ");
}

events.defineFunction("event-convert-list", "description", (_, description) => convertList(description));
events.defineFunction("single-key-description", "key &optional no-angles", (_, key, noAngles) =>
  makeString(describeEvent(eventKey(key), noAngles === NIL)),
);
events.defineFunction("key-description", "keys &optional prefix", (_, keys, prefix) =>
  makeString(describeKeys([...eventsOf(prefix, false), ...eventsOf(keys, false)])),
);
events.defineFunction("text-char-description", "character", (_, character) => {
  const code = asCharacter(character);
  return makeString(code < 32 || code === 127 ? `^${String.fromCharCode(code ^ 64)}` : textOf([code]));
});
events.defineFunction("internal-event-symbol-parse-modifiers", "symbol", (image, event) => {
  const { prefixes, base } = splitPrefixes(symbolName(asSymbol(event)));
  const isClick =
    /^(mouse-\d+$|wheel-)/.test(base) && !prefixes.some((prefix: string) => mouseModifiers.includes(prefix));
  const names = ["M", "C", "S", "H", "s", "A", ...mouseModifiers]
    .filter((prefix: string) => prefixes.includes(prefix))
    .map((prefix: string) => modifiers.find(({ letter }) => letter === prefix)?.name ?? prefix);
  const elements = listOf([base, ...names, ...(isClick ? ["click"] : [])].map(internName));
  putProperty(image, asSymbol(event), el("event-symbol-elements"), elements);
  return elements;
});

function parseKey(word: string): Value[] {
  const [, written = "", base = word] = /^((?:[ACHMSs]-)*)(.+)$/s.exec(word) ?? [];
  const prefixes = written.split("-");
  const bracketed = /^<(.+)>$/s.exec(base)?.[1];
  const code = { ...keyNames, NUL: 0, LFD: 10 }[bracketed ?? base];
  if (typeof code === "number") return [withModifiers(code, prefixes)];
  if (bracketed !== undefined) return [internName(written + bracketed)];
  const codes = Array.from(codesOfText(base));
  if (written === "") return codes;
  if (codes.length > 1) throw error`${written} must prefix a single character, not ${base}`;
  return [
    withModifiers(
      codes[0],
      prefixes.filter((prefix: string) => prefix !== "S"),
    ) | (prefixes.includes("S") ? modifierBits.S : 0),
  ];
}

/** A string if it can be one. */
export function keySequence(sequence: readonly Value[]): Value {
  return sequence.every((event: Value) => typeof event === "number" && event < 128)
    ? stringOf(sequence)
    : new GeneralVector([...sequence]);
}

events.defineFunction("kbd", "keys", (_, keys) => keySequence((asText(keys).match(/\S+/g) ?? []).flatMap(parseKey)));
events.markStandIns("kbd");
