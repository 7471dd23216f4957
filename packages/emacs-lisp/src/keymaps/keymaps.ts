// Making, changing and reading keymaps.

import { car, isList, isProperList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, GeneralVector, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asArray } from "../sequences/elements.ts";
import { CharTable } from "../support/char-table.ts";
import { error } from "../support/errors.ts";
import { indirectFunction, isAutoload } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { modifierBits } from "../syntax/scanner.ts";
import { describeKeys, escapeKey, eventsOf } from "./events.ts";
import {
  asKeymap,
  bindingsOf,
  findBinding,
  KEYMAP,
  keymapOf,
  lookUpKey,
  ownCells,
  parentOf,
  storeBinding,
  withoutMenuItem,
  withoutMeta,
} from "./keymap.ts";

export const keymaps = new Section();

function sparseKeymap(...elements: Value[]): Cons {
  return new Cons(KEYMAP, listOf(elements.filter((element: Value) => element !== NIL)));
}

for (const name of "function-key-map local-function-key-map key-translation-map input-decode-map special-event-map".split(
  " ",
))
  keymaps.defineVariable(name, () => sparseKeymap());

keymaps.defineFunction("make-sparse-keymap", "&optional prompt", (_, prompt) => sparseKeymap(prompt));
keymaps.defineFunction("make-keymap", "&optional prompt", (_, prompt) => sparseKeymap(new CharTable(KEYMAP), prompt));
keymaps.defineFunction("keymapp", "object", (image, object) => {
  const definition = object instanceof LispSymbol ? indirectFunction(image, object) : NIL;
  return (
    keymapOf(image, object, false) !== undefined || (isAutoload(definition) && listItems(definition)[4] === KEYMAP)
  );
});
keymaps.defineFunction("keymap-parent", "keymap", (image, keymap) => parentOf(image, asKeymap(image, keymap)) ?? NIL);
keymaps.defineFunction("set-keymap-parent", "keymap parent", (image, given, parent) => {
  const [keymap, added] = [asKeymap(image, given), parent === NIL ? undefined : asKeymap(image, parent)];
  for (let ancestor = added; ancestor !== undefined; ancestor = parentOf(image, ancestor))
    if (ancestor === keymap) throw error`Cyclic keymap inheritance`;
  (ownCells(keymap).at(-1) ?? keymap).cdr = added ?? NIL;
  return added ?? NIL;
});

function promptOf(image: Image, keymap: Cons | undefined): Value | undefined {
  if (keymap === undefined) return undefined;
  const prompts = ownCells(keymap).map(({ car: element }) =>
    element instanceof SimpleString ? element : promptOf(image, keymapOf(image, element)),
  );
  return prompts.find((prompt) => prompt !== undefined) ?? promptOf(image, parentOf(image, keymap));
}

keymaps.defineFunction("keymap-prompt", "keymap", (image, keymap) => promptOf(image, keymapOf(image, keymap)) ?? NIL);

const deepestKeymap = 100;

/** Keymaps within it are copied too, but not those that a symbol names, nor its parent. */
function copyOf(part: Value, depth: number): Value {
  const inner = (each: Value): Value => copyOf(each, depth + 1);
  if (depth > deepestKeymap) throw error`Possible infinite recursion when copying keymap`;
  if (part instanceof CharTable) {
    const table = part.copy();
    for (const { from, to, value } of part.entries()) table.set(from, to, inner(value));
    return table;
  }
  if (!(part instanceof Cons)) return part;
  if (part.car instanceof SimpleString) return new Cons(part.car, inner(part.cdr));
  if (part.car === el("menu-item") && isProperList(part))
    return listOf(listItems(part).map((each, index) => (index === 2 ? inner(each) : each)));
  if (part.car !== KEYMAP) return part;
  const cells = ownCells(part);
  const elements = cells.map(({ car: element }): Value => {
    if (element instanceof GeneralVector) return new GeneralVector(element.items.map(inner));
    return element instanceof Cons && element.car !== KEYMAP
      ? new Cons(element.car, inner(element.cdr))
      : inner(element);
  });
  return elisp`(keymap ${elements} . ${(cells.at(-1) ?? part).cdr})`;
}

keymaps.defineFunction("copy-keymap", "keymap", (image, keymap) => copyOf(asKeymap(image, keymap), 0));

keymaps.defineFunction("define-key", "keymap key definition", (image, given, key, definition) => {
  const sequence = eventsOf(asArray(key)).flatMap(withoutMeta);
  let keymap = asKeymap(image, given);
  if (
    sequence.some(
      (event: Value) => !(typeof event === "number" || event instanceof LispSymbol || event instanceof Cons),
    )
  )
    throw error`Key sequence contains invalid event`;
  for (const [index, event] of sequence.slice(0, -1).entries()) {
    const found = findBinding(image, keymap, event, false) ?? NIL;
    const inner = found === NIL ? sparseKeymap() : keymapOf(image, found);
    if (inner === undefined)
      throw error`Key sequence ${describeKeys(sequence)} starts with non-prefix key ${describeKeys(sequence.slice(0, index + 1))}`;
    if (found === NIL) storeBinding(image, keymap, event, inner);
    keymap = inner;
  }
  if (sequence.length > 0) storeBinding(image, keymap, sequence[sequence.length - 1], definition);
  return sequence.length > 0 ? definition : NIL;
});

/** A keymap, or a list of them. */
export function asKeymaps(image: Image, given: Value): Cons {
  return isList(given) && car(given) !== KEYMAP ? new Cons(KEYMAP, given) : asKeymap(image, given);
}

keymaps.defineFunction("lookup-key", "keymap key &optional accept-default", (image, keymap, key, acceptsDefault) =>
  lookUpKey(image, asKeymaps(image, keymap), eventsOf(asArray(key)), acceptsDefault !== NIL),
);
keymaps.defineFunction("keymap--get-keyelt", "object autoload", (image, object, filters) =>
  withoutMenuItem(image, object, filters !== NIL),
);
keymaps.defineFunction("map-keymap", "function keymap &optional sort-first", (image, visit, keymap, sorts) => {
  if (sorts !== NIL) return image.call(el("map-keymap-sorted"), visit, keymap);
  for (const binding of bindingsOf(image, asKeymap(image, keymap), true)) image.toFunction(visit)(...binding);
  return NIL;
});
keymaps.defineFunction("map-keymap-internal", "function keymap", (image, visit, keymap) => {
  for (const binding of bindingsOf(image, asKeymap(image, keymap), false)) image.toFunction(visit)(...binding);
  return parentOf(image, asKeymap(image, keymap)) ?? NIL;
});

export interface Prefix {
  readonly sequence: readonly Value[];
  readonly keymap: Cons;
}

/** The sequence with one more event. ESC and a character become a meta character. */
export function extended(sequence: readonly Value[], event: Value): Value[] {
  const takesMeta = sequence.at(-1) === escapeKey && typeof event === "number";
  return takesMeta ? [...sequence.slice(0, -1), event | modifierBits.M] : [...sequence, event];
}

/** The keymaps that can be reached from one, by the shortest prefixes first. */
export function accessibleKeymaps(image: Image, root: Prefix): Prefix[] {
  const found = [root];
  for (const { sequence, keymap } of found) {
    for (const [event, definition] of bindingsOf(image, keymap, true)) {
      const inner = keymapOf(image, withoutMenuItem(image, definition, false), false);
      const isAbove = (other: Prefix): boolean =>
        other.keymap === inner &&
        other.sequence.flatMap(withoutMeta).every((each, index) => each === sequence.flatMap(withoutMeta)[index]);
      if (inner !== undefined && !found.some(isAbove))
        found.push({ sequence: extended(sequence, event), keymap: inner });
    }
  }
  return found;
}

keymaps.defineFunction("accessible-keymaps", "keymap &optional prefix", (image, given, prefix) => {
  const sequence = eventsOf(prefix);
  const keymap = keymapOf(image, lookUpKey(image, asKeymap(image, given), sequence, true));
  const found = keymap === undefined ? [] : accessibleKeymaps(image, { sequence, keymap });
  return listOf(found.map((each: Prefix) => new Cons(new GeneralVector([...each.sequence]), each.keymap)));
});

/** For `cl-loop`: calls a function with each whole key sequence and its definition. */
keymaps.defineFunction("%map-key-sequences", "function keymap", (image, visit, root) => {
  for (const { sequence, keymap } of accessibleKeymaps(image, { sequence: [], keymap: asKeymap(image, root) })) {
    for (const [event, definition] of bindingsOf(image, keymap, true))
      if (keymapOf(image, definition) === undefined)
        image.toFunction(visit)(new GeneralVector([...sequence, event]), definition);
  }
  return NIL;
});
