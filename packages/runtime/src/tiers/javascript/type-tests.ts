// Code that tests a tagged value against a type, leaving out what is known already.
//
// A test that is expected to hold asks for a field that only those values have. Before V8 has optimised the code, that
// is several times as quick as `instanceof`, and afterwards it is the check that the code which follows needs anyway.
// But it grows slow where it meets many classes, so a real question asks for the class unless it has met few.
import { generalElements } from "@situ-lisp/reader/internal";
import {
  elementTypesOf,
  fixnumType,
  isSubtype,
  kinds,
  meet,
  overlap,
  simpleStringType,
  type Type,
  typeOfKinds,
} from "../../types/lattice.ts";
import { all, either, type Guard } from "./guards.ts";
import { numberLiteral } from "./representations.ts";
import { storageField } from "./storage-fields.ts";

function boundsTest(code: string, known: Type, { low, high }: Type): Guard {
  return all(
    known.low >= low || `${code} >= ${numberLiteral(low)}`,
    known.high <= high || `${code} <= ${numberLiteral(high)}`,
  );
}

function integerTest(code: string, known: Type, wanted: Type): Guard {
  const isNumber = isSubtype(known, fixnumType) || `typeof ${code} === "number"`;
  const fixnums = overlap(wanted, fixnumType) && all(isNumber, boundsTest(code, meet(known, fixnumType), wanted));
  if (isSubtype(meet(known, wanted), fixnumType)) return fixnums;
  return either(fixnums, all(`typeof ${code} === "bigint"`, boundsTest(code, known, wanted)));
}

type Refer = (object: unknown) => string;

function arrayTest(code: string, wanted: Type, refer: Refer, isExpected: boolean): Guard {
  const general = `hasType(${code}, ${refer(wanted)})`;
  const isSimpleString = isExpected ? `${code}.codes !== undefined` : `${code} instanceof SimpleString`;
  if (isSubtype(simpleStringType, wanted))
    return either(isSimpleString, !isSubtype(wanted, simpleStringType) && general);
  const [elements, another] = elementTypesOf(wanted);
  if (wanted.kinds !== kinds.simpleArray || wanted.rank === undefined || another !== undefined) return general;
  const hasElements = `${code}.elementType === ${refer(elements)}`;
  if (wanted.rank !== 1) {
    const isSimple = `${code}.adjustable === false && ${code}.displaced === false`;
    return all(
      isSimple,
      `${code}.dimensions.length === ${wanted.rank}`,
      `${code}.target.elementType === ${refer(elements)}`,
    );
  }
  if (!isExpected) return all(`${code} instanceof SimpleVector`, hasElements);
  return all(`${code}.${storageField(elements)} !== undefined`, elements === generalElements || hasElements);
}

type KindTest = readonly [kinds: number, asked: (code: string) => string, expected?: (code: string) => string];

/** From the wider sets of kinds to the narrower. Only conses and NIL have a `car`. */
const kindTests: readonly KindTest[] = [
  [kinds.null | kinds.cons, (code) => `${code}.car !== undefined`],
  [
    kinds.null | kinds.symbol,
    (code) => `${code} instanceof LispSymbol`,
    (code) => `${code}.standardIndex !== undefined`,
  ],
  [kinds.null, (code) => `${code} === NIL`],
  [kinds.symbol, (code) => `${code} !== NIL && ${code} instanceof LispSymbol`],
  [kinds.cons, (code) => `${code} instanceof Cons`, (code) => `${code}.car !== undefined && ${code} !== NIL`],
  [kinds.function, (code) => `typeof ${code} === "function"`],
  [kinds.character, (code) => `${code} instanceof Character`, (code) => `${code}.code !== undefined`],
  [kinds.double, (code) => `${code} instanceof DoubleFloat`],
  [kinds.single, (code) => `${code} instanceof SingleFloat`],
];

const arrays = typeOfKinds(kinds.simpleArray | kinds.complexArray);

/** V8 keeps so many classes for each use of a field. */
const fewClasses = 4;

export function hasFewClasses(seen: Type): boolean {
  if (seen.kinds === 0 || (seen.kinds & (kinds.other | kinds.function)) !== 0) return false;
  let count = elementTypesOf(seen).length;
  for (let rest = seen.kinds & ~kinds.simpleArray; rest !== 0; rest &= rest - 1) count++;
  return count <= fewClasses;
}

export function typeTest(code: string, known: Type, wanted: Type, refer: Refer, isExpected: boolean): Guard {
  if (isSubtype(known, wanted)) return true;
  let remaining = meet(known, wanted).kinds;
  if ((remaining & kinds.other) !== 0) return `hasType(${code}, ${refer(wanted)})`;
  const tests: Guard[] = [];
  if ((remaining & kinds.integer) !== 0) tests.push(integerTest(code, known, wanted));
  if ((remaining & arrays.kinds) !== 0) tests.push(arrayTest(code, meet(wanted, arrays), refer, isExpected));
  for (const [covered, asked, expected = asked] of kindTests) {
    if ((remaining & covered) !== covered) continue;
    tests.push(isExpected ? expected(code) : asked(code));
    remaining &= ~covered;
  }
  return either(...tests);
}
