// Code that tests a tagged value against a type, leaving out what is known already.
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

function arrayTest(code: string, wanted: Type, refer: (object: unknown) => string): Guard {
  const general = `hasType(${code}, ${refer(wanted)})`;
  const isSimple = wanted.kinds === kinds.simpleArray;
  if (isSubtype(simpleStringType, wanted)) {
    return either(`${code} instanceof SimpleString`, !isSubtype(wanted, simpleStringType) && general);
  }
  const [elements, another] = elementTypesOf(wanted);
  if (!isSimple || wanted.rank !== 1 || another !== undefined) return general;
  return `${code} instanceof SimpleVector && ${code}.elementType === ${refer(elements)}`;
}

/** From the wider sets of kinds to the narrower. Only conses and NIL have a `car`. */
const kindTests: readonly (readonly [kinds: number, test: (code: string) => string])[] = [
  [kinds.null | kinds.cons, (code) => `${code}.car !== undefined`],
  [kinds.null | kinds.symbol, (code) => `${code} instanceof LispSymbol`],
  [kinds.null, (code) => `${code} === NIL`],
  [kinds.symbol, (code) => `${code} !== NIL && ${code} instanceof LispSymbol`],
  [kinds.cons, (code) => `${code} instanceof Cons`],
  [kinds.function, (code) => `typeof ${code} === "function"`],
  [kinds.character, (code) => `${code} instanceof Character`],
  [kinds.double, (code) => `${code} instanceof DoubleFloat`],
  [kinds.single, (code) => `${code} instanceof SingleFloat`],
];

const arrays = typeOfKinds(kinds.simpleArray | kinds.complexArray);

export function typeTest(code: string, known: Type, wanted: Type, refer: (object: unknown) => string): Guard {
  if (isSubtype(known, wanted)) return true;
  let remaining = meet(known, wanted).kinds;
  if ((remaining & kinds.other) !== 0) return `hasType(${code}, ${refer(wanted)})`;
  const tests: Guard[] = [];
  if ((remaining & kinds.integer) !== 0) tests.push(integerTest(code, known, wanted));
  if ((remaining & arrays.kinds) !== 0) tests.push(arrayTest(code, meet(wanted, arrays), refer));
  for (const [covered, test] of kindTests) {
    if ((remaining & covered) !== covered) continue;
    tests.push(test(code));
    remaining &= ~covered;
  }
  return either(...tests);
}
