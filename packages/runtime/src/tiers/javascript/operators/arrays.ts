// Elements and lengths. An access has a case for each kind of array that it is sure or likely to meet.
import { isString, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  arraySizeLimit,
  bitElements,
  Cons,
  type ElementType,
  generalElements,
  LispArray,
  octetElements,
  SimpleVector,
} from "@situ-lisp/reader/internal";
import { boxedStorage, storageFor } from "../../../objects/slot-storage.ts";
import {
  anyType,
  arraysOf,
  characterType,
  elementTypesOf,
  fixnumType,
  integersIn,
  integerType,
  isSubtype,
  join,
  kinds,
  meet,
  noType,
  overlap,
  signed32,
  simpleStringType,
  stringType,
  type Type,
  typeOfKinds,
} from "../../../types/lattice.ts";
import { parseCheckedType } from "../../../types/specifiers.ts";
import type { SiteProfile } from "../../profile.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import {
  attempt,
  type Case,
  givesAnything,
  type Lowering,
  type Primitive,
  type PrimitiveTable,
  plain,
  type Site,
  tagged,
  test,
} from "../operator.ts";
import { convert } from "../representations.ts";
import { typePredicate } from "./comparisons.ts";
import { type ElementAddress, type ElementStorage, storageOf, typeOfElements } from "./element-storage.ts";

const arrays = typeOfKinds(kinds.simpleArray | kinds.complexArray);
const simpleArrays = typeOfKinds(kinds.simpleArray);
const simpleVectors = arraysOf([generalElements], 1);
const bitVectors = arraysOf([bitElements], 1);
const commonVectors = arraysOf([generalElements, octetElements], 1);

/** A site that has met more kinds of storage than this calls `vectorElement`. */
const mostStorages = 2;

function elementTypeOf(array: Type): Type {
  return isSubtype(array, arrays) ? elementTypesOf(array).map(typeOfElements).reduce(join, noType) : anyType;
}

/** A guard is worth it for arrays whose elements would otherwise be boxed, or are behind a header. */
export function isWorthGuarding(seen: Type): boolean {
  if (!isSubtype(seen, simpleArrays) || elementTypesOf(seen).length !== 1) return false;
  return (seen.rank ?? 1) > 1 || storageFor(elementTypeOf(seen)) !== boxedStorage;
}

function guessArray(position: number): (profile: SiteProfile) => (Type | undefined)[] {
  return ({ operands }) =>
    operands.map((seen: Type, index: number) => (index === position && isWorthGuarding(seen) ? seen : undefined));
}

/** The address of an element in a header that owns its vector. */
function headerAddress(array: Input, [first, ...others]: readonly Input[], isKnown: boolean): ElementAddress {
  const dimensions = `${array.tagged}.dimensions`;
  const isPlain = isKnown && array.isSurely(simpleArrays) && array.type.rank === others.length + 1;
  const size = (axis: number): string => (axis === 1 ? array.view("width") : `${dimensions}[${axis}]`);
  const inside = others.map((index, axis) =>
    all(index.isBetween(0, fixnumType.high), `${index.tagged} < ${size(axis + 1)}`),
  );
  return {
    guard: all(
      isPlain || `${array.tagged}.displaced === false && ${dimensions}.length === ${others.length + 1}`,
      others.length === 0 || first.isFixnum,
      ...inside,
    ),
    vector: array.view("vector"),
    index: others.reduce(
      (row: string, index: Input, axis: number) => `(${row} * ${size(axis + 1)} + ${index.tagged})`,
      first.tagged,
    ),
    isIndexFixnum: others.length > 0 || first.isFixnum,
    isKnown,
  };
}

interface Access {
  readonly storage: ElementStorage;
  /** The element types with that storage that are likely. */
  readonly elements: readonly ElementType[];
  readonly address: ElementAddress;
}

/** `accepted` has the arrays that the fast paths may take, and `usual` those that they take with nothing to go by. */
function accesses(array: Input, indices: readonly Input[], accepted: Type, usual: Type): Access[] {
  const possible = meet(array.type, accepted);
  const storagesOf = (type: Type): ElementStorage[] => [...new Set(elementTypesOf(type).map(storageOf))];
  const isKnown = array.isSurely(arrays) && storagesOf(array.type).length === 1;
  const seen = meet(array.likely, possible);
  const likely = seen.kinds !== 0 ? seen : isKnown ? possible : meet(possible, { ...usual, rank: indices.length });
  const [index] = indices;
  const isVector = isKnown && array.isSurely(simpleArrays) && array.type.rank === 1;
  const direct: ElementAddress = {
    guard: true,
    vector: array.tagged,
    index: index.tagged,
    isIndexFixnum: index.isFixnum,
    isKnown: isVector,
  };
  const addresses = [
    ...(indices.length === 1 && overlap(likely, simpleArrays) ? [direct] : []),
    ...(indices.length > 1 || (likely.kinds & kinds.complexArray) !== 0
      ? [headerAddress(array, indices, isKnown)]
      : []),
  ];
  const storages = storagesOf(likely);
  return (storages.length > mostStorages ? [] : storages).flatMap((storage: ElementStorage) => {
    const elements = elementTypesOf(likely).filter((each: ElementType) => storageOf(each) === storage);
    return addresses.map((address: ElementAddress): Access => ({ storage, elements, address }));
  });
}

/** An element of any vector, or nothing where `aref` would signal an error. */
function vectorElement(vector: Value, index: Value): Value | undefined {
  const isPlainHeader = vector instanceof ArrayHeader && !vector.displaced && vector.dimensions.length === 1;
  const storage = isPlainHeader ? vector.target : vector;
  const isInside = typeof index === "number" && storage instanceof SimpleVector && index >= 0 && index < storage.length;
  return isInside ? storage.get(index) : undefined;
}

function readElement(site: Site, found: readonly Access[]): Lowering {
  const [first] = found;
  const isUniform = first !== undefined && found.every(({ storage }: Access) => storage === first.storage);
  if (isUniform && isSubtype(site.type, typeOfElements(first.elements[0])))
    return {
      representation: first.storage.representation,
      cases: found.map(({ address }: Access) => first.storage.read(address)),
    };
  const boxed = found.flatMap(({ storage, address }: Access): Case[] => {
    // Only the type of the array would tell the format of a float, or the sign of a word.
    if (storage.representation === "float" || storage.representation === "pair") return [];
    const [guard, code] = storage.read(address);
    return [[guard, convert(storage.representation, signed32, "tagged", code)]];
  });
  return tagged(...boxed);
}

function writeElement({ refer }: Site, found: readonly Access[], array: Input, value: Input): Lowering {
  return tagged(
    ...found.flatMap(({ storage, elements, address }: Access): Case[] => {
      const [guard, code] = storage.write(address, value);
      const type = typeOfElements(elements[0]);
      if (type === anyType || type === characterType) return [[all(value.is(type), guard), code]];
      const isOnly = address.isKnown && elementTypesOf(array.type).length === 1;
      return elements.map((each: ElementType): Case => {
        const isRight: Guard = isOnly || `${array.tagged}.elementType === ${refer(each)}`;
        return [all(isRight, value.is(typeOfElements(each)), guard), code];
      });
    }),
  );
}

/** `element` is what the function gives for any array that it takes. */
function reader(arity: readonly number[], accepted: Type, element: Type): Primitive {
  const takesAny = accepted === arrays;
  return {
    arity,
    guess: takesAny ? guessArray(0) : accepted === stringType ? () => [] : undefined,
    type: (array) => (takesAny ? elementTypeOf(array) : element),
    lower(site, array, ...indices) {
      const found = accesses(array, indices, accepted, takesAny ? commonVectors : meet(accepted, simpleArrays));
      const lowering = readElement(site, found);
      const needsHelp = takesAny && indices.length === 1 && lowering.cases.length === 0;
      return needsHelp
        ? tagged(attempt(true, `${site.refer(vectorElement)}(${array.tagged}, ${indices[0].tagged})`))
        : lowering;
    },
  };
}

function writer(arity: readonly number[], accepted: Type): Primitive {
  const takesAny = accepted === arrays;
  return {
    arity,
    effect: "write",
    gives: 0,
    guess: takesAny ? guessArray(1) : accepted === stringType ? () => [] : undefined,
    type: givesAnything,
    lower: (site, value, array, ...indices) =>
      writeElement(
        site,
        accesses(array, indices, accepted, takesAny ? commonVectors : meet(accepted, simpleArrays)),
        array,
        value,
      ),
  };
}

const ELEMENT_TYPE = symbol(":element-type");
const keepsSimple: readonly unknown[] = [ELEMENT_TYPE, symbol(":initial-element"), symbol(":initial-contents")];

/** No fast path, but constant keywords tell what kind of array it gives. */
const makeArray: Primitive = {
  ...plain,
  arity: [1, 3, 5],
  specialise(_, __, ...options) {
    const keys = options.filter((_option, index: number) => index % 2 === 0);
    const specifier = keys.includes(ELEMENT_TYPE) ? options[2 * keys.indexOf(ELEMENT_TYPE) + 1] : T;
    if (specifier === undefined || !keys.every((key) => keepsSimple.includes(key))) return undefined;
    const made = parseCheckedType(lisp`(simple-array ${specifier} *)`);
    return (
      made && { ...plain, type: (dimensions) => (isSubtype(dimensions, integerType) ? { ...made, rank: 1 } : made) }
    );
  },
};

/** A longer list is left to the library, which looks for cycles. */
const longestShortList = 1000;

function sequenceElement(sequence: Value, index: Value): Value | undefined {
  if (typeof index !== "number" || index < 0) return undefined;
  if (sequence instanceof LispArray) return index < sequence.length ? vectorElement(sequence, index) : undefined;
  let tail = index > longestShortList ? NIL : sequence;
  for (let count = index; count > 0 && tail instanceof Cons; count--) tail = tail.cdr;
  return tail instanceof Cons ? tail.car : undefined;
}

function sequenceLength(sequence: Value): number | undefined {
  if (sequence instanceof LispArray) return sequence.rank === 1 ? sequence.length : undefined;
  let length = 0;
  let tail = sequence;
  for (; tail instanceof Cons && length < longestShortList; tail = tail.cdr) length++;
  return tail === NIL ? length : undefined;
}

const vectors = meet(arrays, { ...anyType, rank: 1 });
const simpleVectorsOfAnyType = meet(simpleArrays, vectors);
const sizes = integersIn({ low: 0, high: Math.max(arraySizeLimit, 2 ** 31 - 1) });
const bits = typeOfElements(bitElements);

export const arrayPrimitives: PrimitiveTable = {
  "make-array": makeArray,
  aref: reader([2, 3, 4], arrays, anyType),
  "(setf aref)": writer([3, 4, 5], arrays),
  svref: reader([2], simpleVectors, anyType),
  "(setf svref)": writer([3], simpleVectors),
  bit: reader([2], bitVectors, bits),
  sbit: reader([2], bitVectors, bits),
  "(setf bit)": writer([3], bitVectors),
  "(setf sbit)": writer([3], bitVectors),
  char: reader([2], stringType, characterType),
  schar: reader([2], simpleStringType, characterType),
  "(setf char)": writer([3], stringType),
  "(setf schar)": writer([3], simpleStringType),
  elt: {
    arity: [2],
    guess: guessArray(0),
    type: elementTypeOf,
    lower(site, sequence, index) {
      const direct = readElement(site, accesses(sequence, [index], simpleVectorsOfAnyType, noType));
      if (direct.representation !== "tagged") return direct;
      return tagged(
        ...direct.cases,
        attempt(true, `${site.refer(sequenceElement)}(${sequence.tagged}, ${index.tagged})`),
      );
    },
  },
  "(setf elt)": {
    ...writer([3], arrays),
    lower: (site, value, sequence, index) =>
      writeElement(site, accesses(sequence, [index], simpleVectorsOfAnyType, noType), sequence, value),
  },
  length: {
    arity: [1],
    guess: () => [],
    type: () => sizes,
    lower({ refer }, sequence) {
      const { tagged: code, likely } = sequence;
      const isVector = sequence.isSurely(vectors) || (overlap(likely, arrays) && `${code}.rank === 1`);
      return tagged([isVector, `${code}.length`], attempt(true, `${refer(sequenceLength)}(${code})`));
    },
  },
  // Only arrays have a `rank`, and only their headers a `displaced` and a `fillPointer`.
  "array-dimension": {
    arity: [2],
    type: () => sizes,
    lower(_, array, axis) {
      const isSimpleVector =
        array.isSurely(simpleVectorsOfAnyType) ||
        `${array.tagged}.displaced === undefined && ${array.tagged}.rank === 1`;
      return tagged(
        [all(axis.isBetween(0, 0), isSimpleVector), `${array.tagged}.length`],
        attempt(
          all(axis.isFixnum, `${array.tagged}.displaced !== undefined`),
          `${array.tagged}.dimensions[${axis.tagged}]`,
        ),
      );
    },
  },
  "array-total-size": {
    arity: [1],
    type: () => sizes,
    lower: (_, array) => tagged([`${array.tagged}.rank !== undefined`, `${array.tagged}.size`]),
  },
  "fill-pointer": {
    arity: [1],
    type: () => sizes,
    lower: (_, vector) => tagged(attempt(true, `${vector.tagged}.fillPointer`)),
  },
  arrayp: {
    ...typePredicate(arrays),
    observes: false,
    lower: (_, object) => test([true, `${object.tagged}.rank !== undefined`]),
  },
  vectorp: {
    ...typePredicate(vectors),
    observes: false,
    lower: (_, object) => test([true, `${object.tagged}.rank === 1`]),
  },
  stringp: {
    ...typePredicate(stringType),
    lower: ({ refer }, object) =>
      test(
        [object.turnsOutToBe(simpleStringType), "true"],
        [object.hasFewClasses && `${object.tagged}.displaced === undefined`, "false"],
        [true, `${refer(isString)}(${object.tagged})`],
      ),
  },
  "simple-string-p": typePredicate(simpleStringType),
  "simple-vector-p": typePredicate(simpleVectors),
};
