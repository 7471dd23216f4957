// The map library: one set of functions for association lists, property lists, hash tables and arrays.

import { car, cdr, gensym, isList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { deleteFromList } from "../lists/traversal.ts";
import { patternMacros } from "../patterns/matcher.ts";
import { places, withPlace } from "../places/protocol.ts";
import { asCons, asHashTable } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { signal } from "../support/errors.ts";
import { onceOnly } from "../support/forms.ts";
import { EmacsHashTable } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";
import { elementsOf, isArray, lengthOf } from "./elements.ts";

export const maps = new Section();

type Entry = readonly [key: Value, value: Value];

function isPropertyList(map: Value): boolean {
  return map instanceof Cons && !(map.car instanceof Cons);
}

function isMap(object: Value): boolean {
  return isList(object) || object instanceof EmacsHashTable || isArray(object);
}

function inPairs(items: readonly Value[]): Entry[] {
  return items.flatMap((key: Value, index: number): Entry[] =>
    index % 2 === 0 ? [[key, items[index + 1] ?? NIL]] : [],
  );
}

function entriesOf(map: Value): Entry[] {
  if (!isMap(map)) throw signal("cl-no-applicable-method", el("map-do"), map);
  if (map instanceof EmacsHashTable) return inPairs(map.contents());
  if (isArray(map)) return elementsOf(map).map((value: Value, index: number) => [index, value]);
  return isPropertyList(map) ? inPairs(listItems(map)) : listItems(map).map((pair: Value) => [car(pair), cdr(pair)]);
}

function alistOf(entries: readonly Entry[]): Value {
  return listOf(entries.map(([key, value]) => new Cons(key, value)));
}

function lookUp(image: Image, map: Value, key: Value, test: Value = NIL): Value | undefined {
  if (map instanceof EmacsHashTable) return map.get(key);
  if (isArray(map))
    return typeof key === "number" && key >= 0 && key < lengthOf(map) ? image.call(el("aref"), map, key) : undefined;
  if (!isList(map)) throw signal("cl-no-applicable-method", el("map-elt"), map, key);
  const found = isPropertyList(map)
    ? image.call(el("plist-member"), map, key)
    : image.call(el("assoc"), key, map, test);
  return found === NIL ? undefined : isPropertyList(map) ? car(cdr(found)) : cdr(found);
}

/** The map with the entry. It is the same object, unless an association list lacked the key. */
function store(image: Image, map: Value, key: Value, value: Value, test: Value = NIL): Value {
  if (map instanceof EmacsHashTable) map.set(key, value);
  else if (isArray(map)) image.call(el("aset"), map, key, value);
  else if (isPropertyList(map)) image.call(el("plist-put"), map, key, value);
  else {
    const pair = image.call(el("assoc"), key, map, test);
    if (pair === NIL) return new Cons(new Cons(key, value), map);
    asCons(pair).cdr = value;
  }
  return map;
}

function mapOfType(image: Image, type: Value, entries: readonly Entry[]): Value {
  if (type === el("list") || type === el("alist")) return alistOf(entries);
  if (type === el("plist")) return listOf(entries.flat());
  if (type !== el("hash-table") && !startsWith(type, el("hash-table")))
    throw signal("cl-no-applicable-method", el("map-into"), alistOf(entries), type);
  const options = type instanceof Cons ? listItems(type.cdr) : [el(":test"), el("equal"), el(":size"), entries.length];
  const table = asHashTable(image.call(el("make-hash-table"), ...options));
  for (const [key, value] of entries) table.set(key, value);
  return table;
}

function merge(
  image: Image,
  type: Value,
  sources: readonly Value[],
  combine: (old: Value, added: Value) => Value,
): Value {
  const test = el(type === el("plist") ? "eq" : "equal");
  const merged = asHashTable(image.call(el("make-hash-table"), el(":test"), test));
  for (const [key, value] of sources.flatMap(entriesOf)) {
    const old = merged.get(key);
    merged.set(key, old === undefined ? value : combine(old, value));
  }
  return mapOfType(image, type, entriesOf(merged));
}

maps.defineError("map-not-inplace", "Cannot modify map in-place");

maps.defineFunction("mapp", "object", (_, object) => isMap(object));
maps.defineFunction("map-keys", "map", (_, map) => listOf(entriesOf(map).map(([key]) => key)));
maps.defineFunction("map-values", "map", (_, map) => listOf(entriesOf(map).map(([, value]) => value)));
maps.defineFunction("map-pairs", "map", (_, map) => alistOf(entriesOf(map)));
maps.defineFunction("map-length", "map", (_, map) => entriesOf(map).length);
maps.defineFunction("map-empty-p", "map", (_, map) => entriesOf(map).length === 0);
maps.defineFunction("map-into", "map type", (image, map, type) => mapOfType(image, type, entriesOf(map)));
maps.defineFunction("map-merge", "type &rest maps", (image, type, sources) =>
  merge(image, type, sources, (_, added) => added),
);

maps.defineFunction("map-merge-with", "type function &rest maps", (image, type, combine, sources) =>
  merge(image, type, sources, (old, added) => image.toFunction(combine)(old, added)),
);

maps.defineFunction("map-elt", "map key &optional default test", (image, map, key, fallback, test) => {
  return lookUp(image, map, key, test) ?? fallback;
});

maps.defineFunction("map-contains-key", "map key &optional test", (image, map, key, test) => {
  if (isPropertyList(map)) return image.call(el("plist-member"), map, key);
  return lookUp(image, map, key, test) !== undefined;
});

maps.defineFunction("map-nested-elt", "map keys &optional default", (image, map, keys, fallback) => {
  const found = elementsOf(keys).reduce(
    (inner: Value, key: Value) => (isMap(inner) ? (lookUp(image, inner, key) ?? NIL) : NIL),
    map,
  );
  return found === NIL ? fallback : found;
});

function copyMap(image: Image, map: Value): Value {
  if (map instanceof EmacsHashTable) return image.call(el("copy-hash-table"), map);
  return image.call(el(isList(map) && !isPropertyList(map) ? "copy-alist" : "copy-sequence"), map);
}

maps.defineFunction("map-copy", "map", copyMap);
maps.defineFunction("%map-store", "map key value test", store);

maps.defineFunction("map-put!", "map key value &optional test", (image, map, key, value, test) => {
  if (store(image, map, key, value, test) !== map) throw signal("map-not-inplace", map);
  return value;
});

maps.defineFunction("map-insert", "map key value", (image, map, key, value) => {
  if (isPropertyList(map)) return new Cons(key, new Cons(value, map));
  return isList(map) ? new Cons(new Cons(key, value), map) : store(image, copyMap(image, map), key, value);
});

/** Unlinks a key and its value from a property list. */
function withoutKey(plist: Value, key: Value): Value {
  let [position, isDoomed] = [0, false];
  return deleteFromList(plist, (item: Value): boolean => {
    if (position++ % 2 === 0) isDoomed = item === key;
    return isDoomed;
  });
}

maps.defineFunction("map-delete", "map key", (image, map, key) => {
  if (isPropertyList(map)) return withoutKey(map, key);
  if (isList(map)) return image.call(el("delq"), listItems(map).find((pair) => equal(car(pair), key)) ?? NIL, map);
  if (map instanceof EmacsHashTable) map.delete(key);
  else if (lookUp(image, map, key) !== undefined) store(image, map, key, NIL);
  return map;
});

function defineTraversal(
  name: string,
  traverse: (entries: Entry[], call: (...args: Value[]) => Value) => Value | boolean,
): void {
  maps.defineFunction(name, "function map", (image, callee, map) => traverse(entriesOf(map), image.toFunction(callee)));
}

defineTraversal("map-apply", (entries, call) => listOf(entries.map((entry) => call(...entry))));
defineTraversal("map-keys-apply", (entries, call) => listOf(entries.map(([key]) => call(key))));
defineTraversal("map-values-apply", (entries, call) => listOf(entries.map(([, value]) => call(value))));
defineTraversal("map-filter", (entries, call) => alistOf(entries.filter((entry) => call(...entry) !== NIL)));
defineTraversal("map-remove", (entries, call) => alistOf(entries.filter((entry) => call(...entry) === NIL)));
defineTraversal("map-every-p", (entries, call) => entries.every((entry) => call(...entry) !== NIL));
defineTraversal("map-some", (entries, call) =>
  entries.reduce((found: Value, entry: Entry) => (found === NIL ? call(...entry) : found), NIL),
);
defineTraversal("map-do", (entries, call) => {
  for (const entry of entries) call(...entry);
  return NIL;
});

maps.define(places, "map-elt", (args, use, environment) => {
  const [place, keyForm, fallbackForm = NIL, testForm = NIL] = destructure(
    "map key &optional default test",
    listOf(args),
  );
  return withPlace(place, environment, (map, setMap) =>
    onceOnly([keyForm, fallbackForm, testForm], (key, fallback, test) =>
      use(elisp`(map-elt ${map} ${key} ${fallback} ${test})`, (form) =>
        onceOnly([form], (value) => {
          const stored = gensym("map");
          return elisp`(let ((${stored} (%map-store ${map} ${key} ${value} ${test})))
                         (unless (eq ${stored} ${map}) ${setMap(stored)})
                         ${value})`;
        }),
      ),
    ),
  );
});

/** An element is `(key-form pattern)`, or a symbol that is both the key and, less any colon, the variable. */
maps.define(patternMacros, "map", (elements) => {
  const patterns = elements.map((element: Value): Value => {
    const isName = element instanceof LispSymbol;
    const variable = isName ? internName(symbolName(element).replace(/^:/, "")) : element;
    const [key, pattern = NIL] = isName ? [elisp`'${element}`, variable] : formItems(element);
    const map = gensym("map");
    return elisp`(app (lambda (${map}) (map-elt ${map} ${key})) ${pattern})`;
  });
  return elisp`(and (pred mapp) ${patterns})`;
});

maps.defineMacro("map-let", "keys map &body forms", (_, keys, map, forms) => {
  return elisp`(pcase-let (((map . ${keys}) ${map})) ${forms})`;
});
