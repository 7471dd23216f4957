import { car, cdr, list, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, DoubleFloat, LispSymbol } from "@situ-lisp/reader/internal";
import { equalHash, type HashTest, type Image, identityNumbering, imageState } from "@situ-lisp/runtime/internal";
import { asHashTable, asSymbol, isEmacsNumber } from "../support/arguments.ts";
import { structuralHash, tableTest } from "../support/equality.ts";
import { signal } from "../support/errors.ts";
import { defaultTableSize, EmacsHashTable } from "../support/objects.ts";
import { getProperty, putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, internName, symbolName } from "../support/symbols.ts";

export const hashTables = new Section();

/** The tests of a program's own that are being called. Each belongs to one table, which they must not change. */
const runningTests = new Set<HashTest>();

function changeable(value: Value): EmacsHashTable {
  const table = asHashTable(value);
  if (runningTests.size > 0 && runningTests.has(table.test))
    throw signal("error", "hash table test modifies table", table);
  return table;
}

function testNamed(image: Image, name: Value): HashTest {
  const builtin = name instanceof LispSymbol ? tableTest(symbolName(name)) : undefined;
  if (builtin !== undefined) return builtin;
  const functions = getProperty(image, asSymbol(name), el("hash-table-test"));
  if (!(functions instanceof Cons && functions.cdr instanceof Cons))
    throw signal("error", "Invalid hash table test", name);
  const call = (designator: Value, ...args: Value[]): Value => {
    runningTests.add(test);
    try {
      return image.toFunction(designator)(...args);
    } finally {
      runningTests.delete(test);
    }
  };
  const test: HashTest = {
    name: symbolName(asSymbol(name)),
    same: (a, b) => call(car(functions), a, b) !== NIL,
    hash: (key) => structuralHash(call(car(cdr(functions)), key)),
  };
  return test;
}

hashTables.defineFunction("define-hash-table-test", "name test hash", (image, name, test, hash) => {
  const functions = list(test, hash);
  putProperty(image, asSymbol(name), el("hash-table-test"), functions);
  return functions;
});

const options = [":test", ":size", ":weakness", ":rehash-size", ":rehash-threshold", ":purecopy"];
const weaknesses = ["nil", "key", "value", "key-or-value", "key-and-value"];

hashTables.defineFunction("make-hash-table", "&rest options", (image, args) => {
  const given = new Map<Value, Value>();
  for (let index = 0; index < args.length; index += 2) {
    const key = args[index];
    if (index + 1 === args.length || given.has(key) || !options.some((option) => el(option) === key))
      throw signal("error", "Invalid argument list", key);
    given.set(key, args[index + 1]);
  }
  const test = testNamed(image, given.get(el(":test")) ?? el("eql"));
  const size = given.get(el(":size")) ?? NIL;
  if (size !== NIL && !(typeof size === "number" && size >= 0)) throw signal("error", "Invalid hash table size", size);
  const weak = given.get(el(":weakness")) ?? NIL;
  const weakness = weak === T ? el("key-and-value") : weak;
  if (!weaknesses.some((name) => el(name) === weakness)) throw signal("error", "Invalid hash table weakness", weakness);
  return new EmacsHashTable(test, typeof size === "number" ? size : defaultTableSize, weakness);
});

hashTables.defineFunction("hash-table-p", "object", (_, object) => object instanceof EmacsHashTable);
hashTables.defineFunction(
  "gethash",
  "key table &optional default",
  (_, key, table, missing) => asHashTable(table).get(key) ?? missing,
);

hashTables.defineFunction("puthash", "key value table", (_, key, value, table) => {
  changeable(table).set(key, value);
  return value;
});

hashTables.defineFunction("remhash", "key table", (_, key, table) => {
  changeable(table).delete(key);
  return NIL;
});

hashTables.defineFunction("clrhash", "table", (_, table) => {
  changeable(table).clear();
  return table;
});

hashTables.defineFunction("maphash", "function table", (image, visit, table) => {
  asHashTable(table).forEach((key: Value, value: Value): void => {
    image.toFunction(visit)(key, value);
  });
  return NIL;
});

hashTables.defineFunction("copy-hash-table", "table", (_, table) => {
  const original = asHashTable(table);
  const copy = new EmacsHashTable(original.test, original.size, original.weakness);
  original.forEach((key: Value, value: Value): void => {
    copy.set(key, value);
  });
  return copy;
});

function collect(table: Value, part: (key: Value, value: Value) => Value): Value {
  const parts: Value[] = [];
  asHashTable(table).forEach((key: Value, value: Value): void => {
    parts.push(part(key, value));
  });
  return listOf(parts);
}

hashTables.defineFunction("hash-table-keys", "table", (_, table) => collect(table, (key) => key));
hashTables.defineFunction("hash-table-values", "table", (_, table) => collect(table, (_, value) => value));
hashTables.defineFunction("hash-table-count", "table", (_, table) => asHashTable(table).count);
hashTables.defineFunction("hash-table-empty-p", "table", (_, table) => asHashTable(table).count === 0);
hashTables.defineFunction("hash-table-size", "table", (_, table) => asHashTable(table).size);
hashTables.defineFunction("hash-table-test", "table", (_, table) => internName(asHashTable(table).test.name));
hashTables.defineFunction("hash-table-weakness", "table", (_, table) => asHashTable(table).weakness);

for (const [name, value] of Object.entries({ size: 1.5, threshold: 0.8125 })) {
  hashTables.defineFunction(
    `hash-table-rehash-${name}`,
    "table",
    (_, table) => asHashTable(table) && new DoubleFloat(value),
  );
}

const identityHashOf = imageState(() => ({ hash: identityNumbering() }));

hashTables.defineFunction("sxhash-equal", "object", (_, object) => structuralHash(object));
hashTables.defineAlias("sxhash", "sxhash-equal");
hashTables.defineAlias("sxhash-equal-including-properties", "sxhash-equal");
hashTables.defineFunction("sxhash-eql", "object", (image, object) =>
  isEmacsNumber(object) ? equalHash(object) : identityHashOf(image).hash(object),
);
hashTables.defineAlias("sxhash-eq", "sxhash-eql");
