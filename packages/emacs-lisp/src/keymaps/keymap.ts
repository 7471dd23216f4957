// A keymap is a list that starts with `keymap`. An element is a binding `(event . definition)`, a char table or a vector
// of definitions, a prompt, or another keymap. Where `keymap` occurs again, the rest of the list is the parent.
// A meta character is kept as two events, ESC and the character.
import { isProperList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, GeneralVector, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asCharacterRange, rangeKey } from "../characters/char-tables.ts";
import { asCharacter, isCharacter } from "../support/arguments.ts";
import { CharTable } from "../support/char-table.ts";
import { wrongType } from "../support/errors.ts";
import { indirectFunction, isAutoload } from "../support/function-cells.ts";
import { propertyIn } from "../support/property-runs.ts";
import { el } from "../support/symbols.ts";
import { modifierBits } from "../syntax/scanner.ts";
import { escapeKey } from "./events.ts";

export const KEYMAP = el("keymap");

/** A symbol stands for its function definition. */
export function keymapOf(image: Image, object: Value, autoloads: boolean = true): Cons | undefined {
  const found = object instanceof LispSymbol ? indirectFunction(image, object) : object;
  if (found instanceof Cons && found.car === KEYMAP) return found;
  const isPending = autoloads && object instanceof LispSymbol && isAutoload(found) && listItems(found)[4] === KEYMAP;
  return isPending ? keymapOf(image, image.call(el("autoload-do-load"), found, object), false) : undefined;
}

export function asKeymap(image: Image, object: Value): Cons {
  const keymap = keymapOf(image, object);
  if (keymap === undefined) throw wrongType("keymapp", object);
  return keymap;
}

/** The conses that hold a keymap's own elements. */
export function ownCells(keymap: Cons): Cons[] {
  const cells: Cons[] = [];
  for (let tail = keymap.cdr; tail instanceof Cons && tail.car !== KEYMAP; tail = tail.cdr)
    checkpointAt(cells.push(tail));
  return cells;
}

export function parentOf(image: Image, keymap: Cons): Cons | undefined {
  return keymapOf(image, (ownCells(keymap).at(-1) ?? keymap).cdr);
}

/** What a menu item stands for. Any other definition is itself. */
export function withoutMenuItem(image: Image, definition: Value, filters: boolean = true): Value {
  if (!(definition instanceof Cons)) return definition;
  if (definition.car instanceof SimpleString) return withoutMenuItem(image, definition.cdr, filters);
  if (definition.car !== el("menu-item") || !(definition.cdr instanceof Cons)) return definition;
  const rest = definition.cdr.cdr;
  if (!(rest instanceof Cons)) return rest;
  const filter = filters && isProperList(rest) ? propertyIn(listItems(rest.cdr), el(":filter")) : undefined;
  return withoutMenuItem(image, filter === undefined ? rest.car : image.toFunction(filter)(rest.car), filters);
}

/** A char table holds t for a character that is bound to nil, since there nil means no binding. */
function bindingIn(image: Image, element: Value, event: Value): Value | undefined {
  if (element instanceof Cons && element.car === KEYMAP) return findBinding(image, element, event, true);
  if (element instanceof LispSymbol)
    return keymapOf(image, element) && findBinding(image, asKeymap(image, element), event, true);
  if (element instanceof Cons) return element.car === event ? element.cdr : undefined;
  if (!isCharacter(event)) return undefined;
  if (element instanceof GeneralVector) return element.items.at(asCharacter(event));
  const found = element instanceof CharTable ? element.get(asCharacter(event)) : NIL;
  return found === NIL ? undefined : found === T ? NIL : found;
}

/** The first binding that is not nil. Prefix keymaps for the event that follow one another are taken together. */
export function findBinding(image: Image, keymap: Cons, event: Value, inherits: boolean): Value | undefined {
  const prefixes: Value[] = [];
  let isBound = false;
  const merged = (): Value | undefined => (prefixes.length > 1 ? new Cons(KEYMAP, listOf(prefixes)) : prefixes.at(0));
  for (const { car: element } of ownCells(keymap)) {
    const found = bindingIn(image, element, event);
    const definition = found === undefined ? NIL : withoutMenuItem(image, found);
    isBound ||= found !== undefined;
    if (definition === NIL) continue;
    if (keymapOf(image, definition, false) === undefined) return merged() ?? definition;
    prefixes.push(definition);
  }
  // A binding to nil hides the parent's.
  if (isBound && prefixes.length === 0) return NIL;
  const parent = inherits ? parentOf(image, keymap) : undefined;
  const inherited = parent && findBinding(image, parent, event, true);
  if (inherited !== undefined && keymapOf(image, inherited, false) !== undefined) prefixes.push(inherited);
  return merged() ?? inherited;
}

export function storeBinding(image: Image, keymap: Cons, event: Value, definition: Value): void {
  let after = keymap;
  for (const cell of ownCells(keymap)) {
    const element = cell.car;
    if (element instanceof CharTable && (isCharacter(event) || event instanceof Cons)) {
      element.set(...asCharacterRange(event), definition === NIL ? T : definition);
      return;
    }
    if (element instanceof GeneralVector && typeof event === "number" && event < element.items.length) {
      element.items[event] = definition;
      return;
    }
    if (element instanceof Cons && element.car === KEYMAP) {
      storeBinding(image, element, event, definition);
      return;
    }
    if (element instanceof Cons && element.car === event) {
      element.cdr = definition;
      return;
    }
    if (element instanceof CharTable || element instanceof GeneralVector) after = cell;
  }
  if (event instanceof Cons) {
    after.cdr = new Cons(new CharTable(KEYMAP), after.cdr);
    storeBinding(image, keymap, event, definition);
  } else after.cdr = new Cons(new Cons(event, definition), after.cdr);
}

/** Menu items are left as they are. */
export function bindingsOf(image: Image, keymap: Cons, inherits: boolean): [event: Value, definition: Value][] {
  const own = ownCells(keymap).flatMap(({ car: element }): [Value, Value][] => {
    const inner = keymapOf(image, element);
    if (inner !== undefined) return bindingsOf(image, inner, true);
    if (element instanceof Cons) return [[element.car, element.cdr]];
    if (element instanceof GeneralVector) return [...element.items.entries()];
    return element instanceof CharTable
      ? element.entries().map((entry) => [rangeKey(entry), entry.value === T ? NIL : entry.value])
      : [];
  });
  const parent = inherits ? parentOf(image, keymap) : undefined;
  return parent === undefined ? own : [...own, ...bindingsOf(image, parent, true)];
}

export function withoutMeta(event: Value): Value[] {
  return typeof event === "number" && event & modifierBits.M ? [escapeKey, event & ~modifierBits.M] : [event];
}

/** As `lookup-key`: a number says how many of the events already make a whole key. */
export function lookUpKey(image: Image, keymap: Cons, sequence: readonly Value[], acceptsDefault: boolean): Value {
  let found: Value = keymap;
  for (const [index, event] of sequence.entries()) {
    if (keymapOf(image, found) === undefined) return index;
    for (const part of withoutMeta(event)) {
      const map: Cons | undefined = keymapOf(image, found);
      found =
        (map && (findBinding(image, map, part, true) ?? (acceptsDefault ? findBinding(image, map, T, true) : NIL))) ??
        NIL;
    }
  }
  return found;
}
