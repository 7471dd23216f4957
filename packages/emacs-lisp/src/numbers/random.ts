import { type Integer, isInteger, makeInteger, T } from "@situ-lisp/reader";
import { bitLength, SimpleString } from "@situ-lisp/reader/internal";
import { equalHash, type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const random = new Section();

const freshSeed = (): bigint => BigInt(Math.floor(Math.random() * 2 ** 53));
const generatorOf = imageState(() => ({ state: freshSeed() }));

/** The high halves of the states of a linear congruential generator, with Knuth's constants. */
function randomBits(image: Image, count: number): bigint {
  const generator = generatorOf(image);
  let bits = 0n;
  for (let made = 0; made < count; made += 32) {
    generator.state = BigInt.asUintN(64, generator.state * 6364136223846793005n + 1442695040888963407n);
    bits = (bits << 32n) | (generator.state >> 32n);
  }
  return bits;
}

/** The 32 spare bits make the bias of the remainder too small to see. */
export function randomBelow(image: Image, limit: Integer): Integer {
  return makeInteger(randomBits(image, bitLength(BigInt(limit)) + 32) % BigInt(limit));
}

random.defineFunction("random", "&optional limit", (image, limit) => {
  if (isInteger(limit) && limit > 0) return randomBelow(image, limit);
  if (limit === T) generatorOf(image).state = freshSeed();
  if (limit instanceof SimpleString) generatorOf(image).state = BigInt(equalHash(limit));
  return makeInteger(BigInt.asIntN(62, randomBits(image, 64)));
});
