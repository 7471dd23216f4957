// Random numbers, from the generator xoshiro128** of Blackman and Vigna.
import { type Integer, isInteger, lisp, makeInteger, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { DoubleFloat, LispObject, SingleFloat, toBigInt, typeError } from "@situ-lisp/reader/internal";
import { assertFinite, integerLength } from "@situ-lisp/runtime/internal";
import type { Externalizable } from "../support/load-forms.ts";
import { Section } from "../support/section.ts";

export const random = new Section();

const RANDOM_STATE = symbol("*random-state*");
const wordLimit = 2 ** 32;

function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}

class RandomState extends LispObject implements Externalizable {
  /** Takes four signed words of 32 bits. */
  constructor(
    private a: number,
    private b: number,
    private c: number,
    private d: number,
  ) {
    super();
    // The generator never leaves the state of all zeros.
    if ((a | b | c | d) === 0) this.a = 1;
  }

  get typeName(): string {
    return "random-state";
  }

  /** After `#.`, the form is also how a random state is printed readably. */
  loadForms(): readonly [Value] {
    return [lisp`(%make-random-state ${this.a >>> 0} ${this.b >>> 0} ${this.c >>> 0} ${this.d >>> 0})`];
  }

  copy(): RandomState {
    return new RandomState(this.a, this.b, this.c, this.d);
  }

  nextWord(): number {
    const { a, b } = this;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = rotateLeft(d, 11);
    return Math.imul(rotateLeft(Math.imul(b, 5), 7), 9) >>> 0;
  }
}

function stateOf([a, b, c, d]: readonly number[]): RandomState {
  return new RandomState(a | 0, b | 0, c | 0, d | 0);
}

/** From 1 to 53 random bits. */
function randomBits(state: RandomState, count: number): number {
  return count <= 32
    ? state.nextWord() >>> (32 - count)
    : (state.nextWord() >>> (64 - count)) * wordLimit + state.nextWord();
}

/** Built by halves, so that the time is not quadratic. */
function manyRandomBits(state: RandomState, count: number): bigint {
  if (count <= 53) return toBigInt(randomBits(state, count));
  const half = count >> 1;
  return (manyRandomBits(state, count - half) << toBigInt(half)) | manyRandomBits(state, half);
}

/** Drawing again when a number is too large, in place of taking a remainder, keeps all results equally likely. */
function randomInteger(state: RandomState, limit: Integer): Integer {
  if (limit === 1) return 0;
  const count = integerLength(typeof limit === "number" ? limit - 1 : limit - 1n);
  for (;;) {
    const drawn = count <= 53 ? randomBits(state, count) : makeInteger(manyRandomBits(state, count));
    if (drawn < limit) return drawn;
  }
}

// The product can round up to the limit, and is then drawn again.

function randomDouble(state: RandomState, limit: number): DoubleFloat {
  for (;;) {
    const drawn = (randomBits(state, 53) / 2 ** 53) * limit;
    if (drawn < limit) return new DoubleFloat(drawn);
  }
}

function randomSingle(state: RandomState, limit: number): SingleFloat {
  for (;;) {
    const drawn = Math.fround((randomBits(state, 24) / 2 ** 24) * limit);
    if (drawn < limit) return new SingleFloat(drawn);
  }
}

function asRandomState(value: Value): RandomState {
  if (value instanceof RandomState) return value;
  throw typeError(value, "random-state");
}

// Every image starts with the same state, so that a program gives the same results until it asks for a fresh one.
random.defineVariable("*random-state*", () => stateOf([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344]));

random.defineFunction("random-state-p", "object", (_, object) => object instanceof RandomState);

random.defineFunction("random", "limit &optional random-state", (image, limit, state = image.value(RANDOM_STATE)) => {
  if (isInteger(limit) && limit > 0) return randomInteger(asRandomState(state), limit);
  if (limit instanceof DoubleFloat && limit.value > 0)
    return randomDouble(asRandomState(state), assertFinite(limit, "random").value);
  if (limit instanceof SingleFloat && limit.value > 0)
    return randomSingle(asRandomState(state), assertFinite(limit, "random").value);
  throw typeError(limit, lisp`(or (integer 1 *) (float (${new SingleFloat(0)}) *))`);
});

random.defineFunction("make-random-state", "&optional state", (image, state = NIL) => {
  if (state === NIL) return asRandomState(image.value(RANDOM_STATE)).copy();
  if (state === T) return stateOf(Array.from({ length: 4 }, () => Math.random() * wordLimit));
  if (state instanceof RandomState) return state.copy();
  throw typeError(state, lisp`(or random-state boolean)`);
});

function asWord(value: Value): number {
  if (typeof value === "number" && value >= 0 && value < wordLimit) return value;
  throw typeError(value, lisp`(unsigned-byte 32)`);
}

random.defineFunction("%make-random-state", "a b c d", (_, a, b, c, d) => stateOf([a, b, c, d].map(asWord)));
