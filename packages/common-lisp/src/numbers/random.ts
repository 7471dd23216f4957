// Random numbers, from the generator xoshiro128** of Blackman and Vigna.
import {
  type Float,
  type Integer,
  isFloat,
  isInteger,
  lisp,
  makeInteger,
  NIL,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import { LispObject, SingleFloat, typeError } from "@situ-lisp/reader/internal";
import { floatFormatOf, floatResult, integerLength } from "@situ-lisp/runtime/internal";
import type { Externalizable } from "../support/load-forms.ts";
import { Section } from "../support/section.ts";

export const random = new Section();

const RANDOM_STATE = symbol("*random-state*");
const wordLimit = 2 ** 32;

function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}

class RandomState extends LispObject implements Externalizable {
  private readonly words: Int32Array;

  /** Takes four words of 32 bits. */
  constructor(words: ArrayLike<number>) {
    super();
    this.words = Int32Array.from(words);
    // The generator never leaves the state of all zeros.
    if (this.words.every((word: number) => word === 0)) this.words[0] = 1;
  }

  get typeName(): string {
    return "random-state";
  }

  /** After `#.`, the form is also how a random state is printed readably. */
  loadForms(): readonly [Value] {
    return [lisp`(%make-random-state ${Array.from(this.words, (word: number) => word >>> 0)})`];
  }

  copy(): RandomState {
    return new RandomState(this.words);
  }

  nextWord(): number {
    const { words } = this;
    const result = Math.imul(rotateLeft(Math.imul(words[1], 5), 7), 9) >>> 0;
    const shifted = words[1] << 9;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = rotateLeft(words[3], 11);
    return result;
  }
}

/** From 1 to 53 random bits. */
function randomBits(state: RandomState, count: number): number {
  return count <= 32
    ? state.nextWord() >>> (32 - count)
    : (state.nextWord() >>> (64 - count)) * wordLimit + state.nextWord();
}

/** Built by halves, so that the time is not quadratic. */
function manyRandomBits(state: RandomState, count: number): bigint {
  if (count <= 53) return BigInt(randomBits(state, count));
  const half = count >> 1;
  return (manyRandomBits(state, count - half) << BigInt(half)) | manyRandomBits(state, half);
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

function randomFloat(state: RandomState, limit: Float): Float {
  const format = floatFormatOf(limit);
  // A power that is not a constant would cost more than all the rest.
  const scale = limit instanceof SingleFloat ? 2 ** 24 : 2 ** 53;
  for (;;) {
    const fraction = randomBits(state, format.precision) / scale;
    const drawn = floatResult(fraction * limit.value, format, "random", limit);
    // The product can round up to the limit.
    if (drawn.value < limit.value) return drawn;
  }
}

function asRandomState(value: Value): RandomState {
  if (value instanceof RandomState) return value;
  throw typeError(value, "random-state");
}

// Every image starts with the same state, so that a program gives the same results until it asks for a fresh one.
random.defineVariable("*random-state*", () => new RandomState([0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344]));

random.defineFunction("random-state-p", "object", (_, object) => object instanceof RandomState);

random.defineFunction("random", "limit &optional random-state", (image, limit, state = image.value(RANDOM_STATE)) => {
  if (isInteger(limit) && limit > 0) return randomInteger(asRandomState(state), limit);
  if (isFloat(limit) && limit.value > 0) return randomFloat(asRandomState(state), limit);
  throw typeError(limit, lisp`(or (integer 1 *) (float (${new SingleFloat(0)}) *))`);
});

random.defineFunction("make-random-state", "&optional state", (image, state = NIL) => {
  if (state === NIL) return asRandomState(image.value(RANDOM_STATE)).copy();
  if (state === T) return new RandomState(Array.from({ length: 4 }, () => Math.random() * wordLimit));
  if (state instanceof RandomState) return state.copy();
  throw typeError(state, lisp`(or random-state boolean)`);
});

function asWord(value: Value): number {
  if (typeof value === "number" && value >= 0 && value < wordLimit) return value;
  throw typeError(value, lisp`(unsigned-byte 32)`);
}

random.defineFunction("%make-random-state", "a b c d", (_, a, b, c, d) => new RandomState([a, b, c, d].map(asWord)));
