import { isLiteralFunction } from "@situ-lisp/expander/internal";
import { gensym, lisp, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { destructure, fromBoolean, isReal, isTrue, SingleFloat, typeError } from "@situ-lisp/reader/internal";
import {
  compareReals,
  functionToRepeat,
  givesAnything,
  HashTable,
  isSupplied,
  makeFunction,
  type Operator,
  operator,
  primitives,
  tagged,
} from "@situ-lisp/runtime/internal";
import { asChoice, asCount } from "../support/arguments.ts";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
import { hashTestOf } from "./user-tests.ts";
import { registerWeakTable, weaknesses } from "./weakness.ts";

export const hashTables = new Section();

const defaultRehashSize = new SingleFloat(1.5);
const defaultRehashThreshold = new SingleFloat(1);

/** A table grows as it sees fit, but tells what it was asked for. */
class HintedTable extends HashTable {
  size = 0;
  rehashSize: Value = defaultRehashSize;
  rehashThreshold: Value = defaultRehashThreshold;
  weakness: Value = NIL;
  isSynchronized = false;
}

function asHashTable(value: Value): HashTable {
  if (value instanceof HashTable) return value;
  throw typeError(value, "hash-table");
}

function hintsOf(value: Value): Partial<HintedTable> {
  return asHashTable(value);
}

function asRehashSize(value: Value): Value {
  if (isReal(value) && compareReals(value, 1) >= 0) return value;
  throw typeError(value, lisp`(real 1 *)`);
}

function asRehashThreshold(value: Value): Value {
  if (isReal(value) && compareReals(value, 0) >= 0 && compareReals(value, 1) <= 0) return value;
  throw typeError(value, lisp`(real 0 1)`);
}

// :synchronized is only a hint, since there is one thread.
hashTables.defineFunction(
  "make-hash-table",
  "&key test size rehash-size rehash-threshold weakness synchronized hash-function",
  (image, keys) => {
    const table = new HintedTable(hashTestOf(image, keys.test, keys.hashFunction));
    if (keys.size !== undefined) table.size = Math.min(asCount(keys.size), Number.MAX_SAFE_INTEGER);
    if (keys.rehashSize !== undefined) table.rehashSize = asRehashSize(keys.rehashSize);
    if (keys.rehashThreshold !== undefined) table.rehashThreshold = asRehashThreshold(keys.rehashThreshold);
    if (keys.weakness !== undefined && keys.weakness !== NIL) {
      registerWeakTable(image, table, asChoice(keys.weakness, weaknesses));
      table.weakness = keys.weakness;
    }
    table.isSynchronized = isTrue(keys.synchronized);
    return table;
  },
);

hashTables.defineFunction("%hash-table-hints", "hash-table", (_, table) => {
  const { weakness = NIL, isSynchronized = false } = hintsOf(table);
  return [weakness, fromBoolean(isSynchronized)];
});

hashTables.defineFunction("hash-table-p", "object", (_, object) => object instanceof HashTable);
hashTables.defineFunction("hash-table-count", "hash-table", (_, table) => asHashTable(table).count);
hashTables.defineFunction("hash-table-test", "hash-table", (_, table) => asHashTable(table).testDesignator);
hashTables.defineFunction("hash-table-size", "hash-table", (_, table) =>
  Math.max(asHashTable(table).capacity, hintsOf(table).size ?? 0),
);
hashTables.defineFunction(
  "hash-table-rehash-size",
  "hash-table",
  (_, table) => hintsOf(table).rehashSize ?? defaultRehashSize,
);
hashTables.defineFunction(
  "hash-table-rehash-threshold",
  "hash-table",
  (_, table) => hintsOf(table).rehashThreshold ?? defaultRehashThreshold,
);

hashTables.defineFunction("gethash", "key hash-table &optional default", (_, key, table, fallback = NIL) => {
  const value = asHashTable(table).get(key);
  return value === undefined ? [fallback, NIL] : [value, T];
});

hashTables.defineFunction("(setf gethash)", "value key hash-table &optional default", (_, value, key, table) => {
  asHashTable(table).set(key, value);
  return value;
});

/** Gives what the table has, or nothing. On anything but a table, the library function signals the error. */
const lookUp: Operator = {
  type: givesAnything,
  lower: ({ refer }, key, table) =>
    tagged([`${table.tagged} instanceof ${refer(HashTable)}`, `${table.tagged}.get(${key.tagged})`]),
};
const orDefault = operator("or-default", undefined, (_, found, fallback = "NIL") => `${found} ?? ${fallback}`);

hashTables.define(primitives, "gethash", {
  arity: [2, 3],
  multipleValues: true,
  type: givesAnything,
  lower: ({ refer }, key, table, fallback) =>
    tagged([
      `${table.tagged} instanceof ${refer(HashTable)}`,
      `(${table.tagged}.get(${key.tagged}) ?? ${fallback?.tagged ?? "NIL"})`,
    ]),
  allValues(emit, operands) {
    const found = emit(lookUp, operands);
    return [emit(orDefault, [found, ...operands.slice(2)]), emit(isSupplied, [found])];
  },
});

defineShortCut(hashTables, "(setf gethash)", (value, key, table) => {
  if (!(table instanceof HashTable)) return undefined;
  table.set(key, value);
  return value;
});

hashTables.defineFunction("remhash", "key hash-table", (_, key, table) => asHashTable(table).delete(key));

hashTables.defineFunction("clrhash", "hash-table", (_, table) => {
  asHashTable(table).clear();
  return table;
});

hashTables.defineFunction("maphash", "function hash-table", (image, designator, table) => {
  asHashTable(table).forEach(functionToRepeat(image, designator, 2));
  return NIL;
});

hashTables.defineTransform("maphash", "function hash-table", (call, visitor, argument) => {
  if (!isLiteralFunction(call, visitor)) return undefined;
  const [table, entry, again] = ["TABLE", "ENTRY", "AGAIN"].map(gensym);
  return lisp`(let ((${table} (%as-hash-table ${argument})) (${entry} -1))
                (tagbody
                  ${again}
                  (if (setq ${entry} (%next-entry ${table} ${entry}))
                      (progn (funcall ${visitor} (%entry-key ${table} ${entry}) (%entry-value ${table} ${entry}))
                             (go ${again})))))`;
});

hashTables.defineFunction("%fill-hash-table", "hash-table keys-and-values", (_, table, contents) => {
  const items = listItems(contents);
  for (let index = 0; index < items.length; index += 2) asHashTable(table).set(items[index], items[index + 1]);
  return table;
});

// Compiled files of the first release iterate with this.
hashTables.defineFunction("%hash-table-iterator", "hash-table", (image, argument) => {
  const table = asHashTable(argument);
  let position = 0;
  return makeFunction(image, symbol("%next-hash-table-entry"), "", () => {
    const entry = table.nextEntry(position);
    if (entry < 0) return NIL;
    position = entry + 1;
    return [T, table.keyAt(entry), table.valueAt(entry)];
  });
});

hashTables.defineFunction("%as-hash-table", "object", (_, object) => asHashTable(object));

function nextEntry(table: HashTable, previous: number): Value {
  const entry = table.nextEntry(previous + 1);
  return entry < 0 ? NIL : entry;
}

for (const [name, step] of Object.entries({
  "%next-entry": nextEntry,
  "%entry-key": (table: HashTable, entry: number): Value => table.keyAt(entry),
  "%entry-value": (table: HashTable, entry: number): Value => table.valueAt(entry),
})) {
  hashTables.defineFunction(name, "hash-table entry", (_, table, entry) => step(asHashTable(table), Number(entry)));
  hashTables.define(primitives, name, {
    arity: [2],
    type: givesAnything,
    lower: ({ refer }, table, entry) =>
      tagged([
        `${table.tagged} instanceof ${refer(HashTable)} && typeof ${entry.tagged} === "number"`,
        `${refer(step)}(${table.tagged}, ${entry.tagged})`,
      ]),
  });
}

hashTables.defineMacro("with-hash-table-iterator", "specification &body body", (_, specification, body) => {
  const [name, form] = destructure("name hash-table", specification);
  const [table, previous, entry] = ["TABLE", "PREVIOUS", "ENTRY"].map(gensym);
  const next = lisp`(let ((${entry} (%next-entry ${table} ${previous})))
                      (if ${entry}
                          (progn (setq ${previous} ${entry})
                                 (values t (%entry-key ${table} ${entry}) (%entry-value ${table} ${entry})))
                          nil))`;
  return lisp`(let ((${table} (%as-hash-table ${form})) (${previous} -1))
                (declare (ignorable ${table} ${previous}))
                (macrolet ((${nameIn(name, "the name of an iterator")} () '${next})) ${body}))`;
});
