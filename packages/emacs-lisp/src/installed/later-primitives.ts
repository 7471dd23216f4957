// What the Lisp of Emacs 29 and 30 needs of their primitives. An image has these only if that is the Lisp which it uses.

import { car, cdr, isInteger, type LispFunction, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, checkpointAt, Definitions } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image, type InstalledEmacs, imageState } from "@situ-lisp/runtime/internal";
import { asCount } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { lineAhead, lineEndAhead } from "../buffers/motion.ts";
import { eventsOf } from "../keymaps/events.ts";
import { asKeymap, lookUpKey, ownCells, withoutMeta } from "../keymaps/keymap.ts";
import { emacsLispLibrary } from "../library.ts";
import { joinStrings, mapElements } from "../sequences/sequences.ts";
import { asInteger } from "../support/arguments.ts";
import { propertyEntries } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { sourcePath } from "./name-index.ts";

const later = new Section();

/** The library's own definition, which one of these hides. */
function earlier(image: Image, name: string): LispFunction {
  return emacsLispLibrary.get(builtinFunctions, el(name))?.instantiate(image) ?? image.undefinedFunction(el(name));
}

for (const [name, target] of Object.entries({
  "bare-symbol-p": "symbolp",
  "bare-symbol": "identity",
  "remove-pos-from-symbol": "identity",
  closurep: "byte-code-function-p",
  "native-comp-function-p": "subr-native-elisp-p",
  "interpreted-function-p": "module-function-p",
  "symbol-with-pos-p": "module-function-p",
}))
  later.defineAlias(name, target);
for (const name of ["treesit-available-p", "sqlite-available-p", "long-line-optimizations-p"])
  later.defineFunction(name, "", () => false);
for (const name of ["symbols-with-pos-enabled", "major-mode-remap-alist"]) later.defineVariable(name, () => NIL);
later.defineVariable("current-time-list", () => T);

later.defineFunction(
  "pos-bol",
  "&optional count",
  (image, count) => lineAhead(currentBuffer(image), asCount(count) - 1)[0],
);
later.defineFunction("pos-eol", "&optional count", (image, count) =>
  lineEndAhead(currentBuffer(image), asCount(count) - 1),
);

for (const name of ["take", "ntake"]) {
  later.defineFunction(name, "count list", (_, count, given) => {
    const items: Value[] = [];
    for (let tail = given; tail !== NIL && items.length < Number(asInteger(count)); tail = cdr(tail))
      checkpointAt(items.push(car(tail)));
    return listOf(items);
  });
}
later.defineFunction("cl-type-of", "object", (image, object) => {
  if (object === NIL || object === T) return el(object === NIL ? "null" : "boolean");
  if (isInteger(object)) return el(image.call(el("fixnump"), object) === NIL ? "bignum" : "fixnum");
  return image.call(el("type-of"), object);
});

// These have gained parameters.
later.defineFunction("mapconcat", "function sequence &optional separator", (image, map, sequence, separator) =>
  joinStrings(mapElements(image, map, sequence), separator),
);
later.defineFunction(
  "string-match",
  "regexp string &optional start keep-match-data",
  (image, regexp, string, start, keeps) =>
    (keeps === NIL ? standard(image).stringMatch : image.toFunction(el("string-match-p")))(regexp, string, start),
);
later.defineFunction("looking-at", "regexp &optional keep-match-data", (image, regexp, keeps) =>
  (keeps === NIL ? standard(image).lookingAt : image.toFunction(el("looking-at-p")))(regexp),
);
const standard = imageState((image: Image) => ({
  stringMatch: earlier(image, "string-match"),
  lookingAt: earlier(image, "looking-at"),
  defineKey: earlier(image, "define-key"),
  plistGet: earlier(image, "plist-get"),
  plistPut: earlier(image, "plist-put"),
  plistMember: earlier(image, "plist-member"),
}));

later.defineFunction(
  "define-key",
  "keymap key definition &optional remove",
  (image, keymap, key, definition, removes) => {
    const defined = standard(image).defineKey(keymap, key, definition);
    if (removes === NIL) return defined;
    const sequence = eventsOf(key).flatMap(withoutMeta);
    const holder = asKeymap(image, lookUpKey(image, asKeymap(image, keymap), sequence.slice(0, -1), false));
    const cells = [holder, ...ownCells(holder)];
    const index = cells.findIndex(({ car: element }) => element instanceof Cons && element.car === sequence.at(-1));
    if (index > 0) cells[index - 1].cdr = cells[index].cdr;
    return defined;
  },
);

/** The key of a property list that a predicate takes for this one, so that `eq` will find it. */
function sameKey(image: Image, plist: Value, key: Value, predicate: Value): Value {
  if (predicate === NIL) return key;
  return propertyEntries(listItems(plist)).find(([each]) => image.toFunction(predicate)(each, key) !== NIL)?.[0] ?? key;
}

later.defineFunction("plist-get", "plist property &optional predicate", (image, plist, key, predicate) =>
  standard(image).plistGet(plist, sameKey(image, plist, key, predicate)),
);
later.defineFunction("plist-member", "plist property &optional predicate", (image, plist, key, predicate) =>
  standard(image).plistMember(plist, sameKey(image, plist, key, predicate)),
);
later.defineFunction("plist-put", "plist property value &optional predicate", (image, plist, key, value, predicate) =>
  standard(image).plistPut(plist, sameKey(image, plist, key, predicate), value),
);

const laterLibrary = new Definitions(emacsLispLibrary);
later.addTo(laterLibrary);

export function libraryFor(emacs: InstalledEmacs | undefined): Definitions {
  // This library is new in Emacs 29.
  return emacs?.stamp(sourcePath(emacs, "emacs-lisp/oclosure")) === undefined ? emacsLispLibrary : laterLibrary;
}
