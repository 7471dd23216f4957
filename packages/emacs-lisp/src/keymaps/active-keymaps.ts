// Which keymaps are in force, and so what a key would do.

import { cdr, isList, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, GeneralVector, LispSymbol } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { Marker } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { equal } from "../support/equality.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { eventsOf } from "./events.ts";
import { asKeymap, bindingsOf, KEYMAP, keymapOf, lookUpKey, withoutMenuItem } from "./keymap.ts";
import { accessibleKeymaps, asKeymaps, extended, type Prefix } from "./keymaps.ts";

export const activeKeymaps = new Section();

const globalMaps = imageState((): { current?: Cons } => ({}));

function globalMap(image: Image): Cons {
  globalMaps(image).current ??= asKeymap(image, image.cell(el("global-map")).value ?? image.call(el("make-keymap")));
  return asKeymap(image, globalMaps(image).current ?? NIL);
}

activeKeymaps.defineFunction("current-global-map", "", (image) => globalMap(image));
activeKeymaps.defineFunction("use-global-map", "keymap", (image, keymap) => {
  globalMaps(image).current = asKeymap(image, keymap);
  return NIL;
});
activeKeymaps.defineFunction("current-local-map", "", (image) => currentBuffer(image).localMap);
activeKeymaps.defineFunction("use-local-map", "keymap", (image, keymap) => {
  currentBuffer(image).localMap = keymap === NIL ? NIL : asKeymap(image, keymap);
  return NIL;
});

/** Pairs of a mode that is on and its keymap. */
function minorModeMaps(image: Image): Cons[] {
  const pairsIn = (alist: Value): Cons[] =>
    listItems(alist instanceof LispSymbol ? image.value(alist) : alist).filter((entry: Value) => entry instanceof Cons);
  const overriding = pairsIn(el("minor-mode-overriding-map-alist"));
  return [
    ...listItems(image.value(el("emulation-mode-map-alists"))).flatMap(pairsIn),
    ...overriding,
    ...pairsIn(el("minor-mode-map-alist")).filter(
      (pair: Cons) => !overriding.some((other: Cons) => other.car === pair.car),
    ),
  ].filter(
    ({ car: mode, cdr: keymap }) =>
      mode instanceof LispSymbol && (image.cell(mode).value ?? NIL) !== NIL && keymapOf(image, keymap),
  );
}

function activeMaps(image: Image, obeysOverriding: boolean, position: Value = NIL): Cons[] {
  const buffer = currentBuffer(image);
  const at = typeof position === "number" || position instanceof Marker ? position : buffer.point;
  const fromText = (name: string): Cons | undefined =>
    keymapOf(image, image.call(el("get-char-property"), at, el(name))) ??
    keymapOf(image, image.call(el("get-pos-property"), at, el(name)));
  const [terminal, local] = ["overriding-terminal-local-map", "overriding-local-map"].map((name: string) =>
    obeysOverriding ? keymapOf(image, image.value(el(name))) : undefined,
  );
  const ordinary = [
    fromText("keymap"),
    ...minorModeMaps(image).map((pair: Cons) => keymapOf(image, pair.cdr)),
    fromText("local-map") ?? keymapOf(image, buffer.localMap),
  ];
  return [terminal, ...(local && !terminal ? [local] : ordinary), globalMap(image)].filter(
    (keymap) => keymap !== undefined,
  );
}

function together(maps: readonly Value[]): Cons {
  return new Cons(KEYMAP, listOf(maps));
}

function bindingOfKey(image: Image, keymap: Cons, sequence: readonly Value[], acceptsDefault: boolean = false): Value {
  const found = lookUpKey(image, keymap, sequence, acceptsDefault);
  return typeof found === "number" ? NIL : found;
}

function remapping(image: Image, keymap: Cons, command: Value): Value {
  return command instanceof LispSymbol ? bindingOfKey(image, keymap, [el("remap"), command]) : NIL;
}

activeKeymaps.defineFunction("current-minor-mode-maps", "", (image) => listOf(minorModeMaps(image).map(cdr)));
activeKeymaps.defineFunction("current-active-maps", "&optional overriding position", (image, overriding, position) =>
  listOf(activeMaps(image, overriding !== NIL, position)),
);
activeKeymaps.defineFunction("minor-mode-key-binding", "key &optional accept-default", (image, key, acceptsDefault) => {
  const found = minorModeMaps(image)
    .map(
      (pair: Cons) =>
        new Cons(pair.car, bindingOfKey(image, asKeymap(image, pair.cdr), eventsOf(key), acceptsDefault !== NIL)),
    )
    .filter((pair: Cons) => pair.cdr !== NIL);
  const isPrefix = (pair: Cons): boolean => keymapOf(image, pair.cdr) !== undefined;
  return listOf(found.length > 0 && !isPrefix(found[0]) ? [found[0]] : found.filter(isPrefix));
});
activeKeymaps.defineFunction(
  "command-remapping",
  "command &optional position keymaps",
  (image, command, position, maps) =>
    remapping(image, maps === NIL ? together(activeMaps(image, true, position)) : asKeymaps(image, maps), command),
);
activeKeymaps.defineFunction(
  "key-binding",
  "key &optional accept-default no-remap position",
  (image, key, acceptsDefault, noRemap, position) => {
    const keymap = together(activeMaps(image, true, position));
    const command = bindingOfKey(image, keymap, eventsOf(key), acceptsDefault !== NIL);
    const remapped = noRemap === NIL ? remapping(image, keymap, command) : NIL;
    return remapped === NIL ? command : remapped;
  },
);

/** The sequences that lead to a definition and that no earlier keymap hides, the shortest of each keymap first. */
function keysOf(image: Image, maps: readonly Cons[], wanted: Value): Value[][] {
  return maps
    .flatMap((keymap: Cons) => accessibleKeymaps(image, { sequence: [], keymap }))
    .flatMap(({ sequence, keymap }: Prefix) =>
      bindingsOf(image, keymap, true)
        .filter(([, definition]) => equal(withoutMenuItem(image, definition, false), wanted))
        .map(([event]) => extended(sequence, event)),
    )
    .filter((sequence: Value[]) =>
      equal(
        bindingOfKey(
          image,
          together(maps),
          sequence.map((event) => (event instanceof Cons ? event.car : event)),
        ),
        wanted,
      ),
    );
}

activeKeymaps.defineFunction(
  "where-is-internal",
  "definition &optional keymap first-only no-indirect no-remap",
  (image, definition, given, firstOnly, _, noRemap) => {
    const isOne = keymapOf(image, given) !== undefined;
    const maps =
      given === NIL
        ? activeMaps(image, false)
        : isOne
          ? [asKeymap(image, given), globalMap(image)]
          : listItems(given).map((each) => asKeymap(image, each));
    const remapped = noRemap === NIL ? remapping(image, together(maps), definition) : NIL;
    const isRemapping = ([first]: Value[]): boolean => noRemap === NIL && first === el("remap");
    const direct = keysOf(image, maps, remapped === NIL ? definition : remapped);
    const all = [
      ...direct.filter((each) => !isRemapping(each)),
      ...direct.filter(isRemapping).flatMap(([, command]) => keysOf(image, maps, command)),
    ]
      .map((sequence: Value[]) => new GeneralVector(sequence))
      .filter((keys, index, others) => others.findIndex((other) => equal(other, keys)) === index);
    if (firstOnly === NIL) return listOf(all);
    const advertised =
      definition instanceof LispSymbol ? getProperty(image, definition, el(":advertised-binding")) : NIL;
    const preferred = (isList(advertised) ? listItems(advertised) : [advertised]).find(
      (keys: Value) => bindingOfKey(image, together(maps), eventsOf(keys)) === definition,
    );
    if (preferred !== undefined) return preferred;
    if (firstOnly === el("non-ascii")) return all[0] ?? NIL;
    const isTyped = ({ items }: GeneralVector): boolean => items.every((event: Value) => typeof event === "number");
    return (
      all.find(isTyped) ?? all.find(({ items }) => items[0] !== el("menu-bar") && items[0] !== el("tool-bar")) ?? NIL
    );
  },
);
