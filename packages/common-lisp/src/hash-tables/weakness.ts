// Weak pointers and weak tables. A weak table holds its entries as any other does, so that it is as quick; when a
// program asks for a collection, they are taken out, held weakly meanwhile, and put back if they are still there.
import { isNumber, NIL, T, type Value } from "@situ-lisp/reader";
import { Character, LispObject, typeError } from "@situ-lisp/reader/internal";
import { type HashTable, type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const weakness = new Section();

export const weaknesses = ["key", "value", "key-and-value", "key-or-value"] as const;
export type Weakness = (typeof weaknesses)[number];

interface Reference<Target = Value> {
  deref(): Target | undefined;
}

/** Numbers and characters have no identity to lose. */
function hasIdentity(value: Value): value is Value & object {
  return !isNumber(value) && !(value instanceof Character);
}

const state = imageState(() => ({ tables: new Map<Reference<HashTable>, Weakness>(), referencesMade: 0 }));

/** The engine keeps the target of each new weak reference until the host lets go. */
const referencesUntilRelease = 1000;

function referTo<Target extends Value>(image: Image, target: Target): Reference<Target> {
  const { collector } = image.host;
  if (collector === undefined || !hasIdentity(target)) return { deref: () => target };
  if (++state(image).referencesMade % referencesUntilRelease === 0) collector.release();
  return new WeakRef(target);
}

export function registerWeakTable(image: Image, table: HashTable, kind: Weakness): void {
  if (image.host.collector !== undefined) state(image).tables.set(referTo(image, table), kind);
}

/** Empties a table, and returns what fills it again with the entries that have survived. */
function suspend(image: Image, table: HashTable, kind: Weakness): () => void {
  const entries: [key: Reference, value: Reference][] = [];
  const [keptByObjects, keptForGood] = [new WeakMap<object, Value[]>(), [] as Value[]];
  const keep = (kept: Value, keeper: Value): void => {
    if (!hasIdentity(keeper)) keptForGood.push(kept);
    else if (keptByObjects.get(keeper)?.push(kept) === undefined) keptByObjects.set(keeper, [kept]);
  };
  for (let entry = table.nextEntry(0); entry >= 0; entry = table.nextEntry(entry + 1)) {
    const [key, value] = [table.keyAt(entry), table.valueAt(entry)];
    entries.push([referTo(image, key), referTo(image, value)]);
    if (kind === "key" || kind === "key-or-value") keep(value, key);
    if (kind === "value" || kind === "key-or-value") keep(key, value);
  }
  table.clear();
  // This closure shares its scope with `keep`, which is what holds the two collections until then.
  return (): void => {
    for (const [key, value] of entries.map((pair) => pair.map((each: Reference) => each.deref())))
      if (key !== undefined && value !== undefined) table.set(key, value);
  };
}

weakness.defineFunction("%collect-garbage", "", (image) => {
  const { tables } = state(image);
  const restorers = [...tables].flatMap(([reference, kind]) => {
    const table = reference.deref();
    if (table === undefined) tables.delete(reference);
    return table === undefined || table.count === 0 ? [] : [suspend(image, table, kind)];
  });
  image.valueBuffer.fill(NIL);
  image.host.collector?.collect();
  for (const restore of restorers) restore();
  return NIL;
});

class WeakReference extends LispObject {
  constructor(readonly reference: Reference) {
    super();
  }

  get typeName(): string {
    return "%weak-reference";
  }
}

weakness.defineFunction("%make-weak-reference", "object", (image, object) => new WeakReference(referTo(image, object)));

weakness.defineFunction("%weak-reference-value", "reference", (_, weak) => {
  if (!(weak instanceof WeakReference)) throw typeError(weak, "%weak-reference");
  const value = weak.reference.deref();
  return value === undefined ? [NIL, NIL] : [value, T];
});
