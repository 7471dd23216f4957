// Tables whose keys are compared and hashed by a program's own functions, as SBCL has them.
import { isInteger, NIL, symbol, type Value } from "@situ-lisp/reader";
import { isTrue, LispSymbol, Namespace, simpleError, typeError } from "@situ-lisp/reader/internal";
import { type HashTest, type Image, standardTest } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { standardTestName } from "../support/matching.ts";
import { Section } from "../support/section.ts";

export const userTests = new Section();

/** By the name of the test. */
const hashFunctions = new Namespace<Value>("hash table test");

userTests.defineFunction("%define-hash-table-test", "name hash-function", (image, name, hashFunction) => {
  image.definitions.set(hashFunctions, asSymbol(name), hashFunction);
  return name;
});

function registeredName(image: Image, test: Value): LispSymbol | undefined {
  if (test instanceof LispSymbol) return test;
  return image.definitions.names(hashFunctions).find((name: LispSymbol) => image.cell(name).function === test);
}

/** From the arguments of `make-hash-table`. */
export function hashTestOf(image: Image, test: Value | undefined, hashFunction: Value = NIL): HashTest {
  const standard = standardTestName(test);
  if (standard !== undefined && hashFunction === NIL) return standardTest(standard);
  const designator = test === undefined ? symbol("eql") : (registeredName(image, test) ?? test);
  const registered = designator instanceof LispSymbol ? image.definitions.get(hashFunctions, designator) : undefined;
  if (hashFunction === NIL && registered === undefined)
    throw simpleError`The test of a hash table must be EQ, EQL, EQUAL or EQUALP, not ${designator}.`;
  const [same, hash] = [
    image.toFunction(designator),
    image.toFunction(hashFunction === NIL ? (registered ?? NIL) : hashFunction),
  ];
  return {
    name: "user",
    designator,
    same: (a, b) => isTrue(same(a, b)),
    hash(key: Value): number {
      const code = hash(key);
      if (!isInteger(code)) throw typeError(code, "integer");
      return typeof code === "number" ? code ^ (code / 2 ** 32) : Number(BigInt.asIntN(32, code));
    },
  };
}
