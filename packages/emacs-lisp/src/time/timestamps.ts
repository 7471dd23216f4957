// Time values in all their forms, and arithmetic on them.
import { isInteger, list, makeInteger, NIL, T, type Value } from "@situ-lisp/reader";
import { bigGcd, Cons, DoubleFloat, doubleFormat, roundQuotient } from "@situ-lisp/reader/internal";
import { splitFloat } from "@situ-lisp/runtime/internal";
import { error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const timestamps = new Section();

/** So many ticks since 1970, of a clock that ticks `frequency` times a second. */
export interface Timestamp {
  readonly ticks: bigint;
  readonly frequency: bigint;
}

const million = 1_000_000n;
const trillion = million * million;

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

function isTicksForm(value: Value): boolean {
  return value instanceof Cons && isInteger(value.cdr);
}

function timestampOfFloat(float: DoubleFloat): Timestamp {
  if (Number.isNaN(float.value)) throw error`Invalid time specification`;
  if (!Number.isFinite(float.value)) throw error`Specified time is not representable`;
  const { significand, exponent } = splitFloat(float);
  const ticks = BigInt(Math.sign(float.value) * significand);
  return exponent < 0
    ? { ticks, frequency: 1n << BigInt(-exponent) }
    : { ticks: ticks << BigInt(exponent), frequency: 1n };
}

/** A time value is nil for now, a number of seconds, (TICKS . FREQUENCY), or (HIGH LOW [MICRO [PICO]]). */
export function asTimestamp(value: Value): Timestamp {
  if (value === NIL) return { ticks: BigInt(Date.now()) * million, frequency: 1000n * million };
  if (isInteger(value)) return { ticks: BigInt(value), frequency: 1n };
  if (value instanceof DoubleFloat) return timestampOfFloat(value);
  if (value instanceof Cons && isInteger(value.car) && isInteger(value.cdr) && value.cdr > 0)
    return { ticks: BigInt(value.car), frequency: BigInt(value.cdr) };
  const parts: bigint[] = [];
  let tail: Value = value;
  for (; tail instanceof Cons && isInteger(tail.car) && parts.length < 4; tail = tail.cdr) parts.push(BigInt(tail.car));
  if (parts.length < 2 || (parts.length < 4 && tail !== NIL)) throw error`Invalid time specification`;
  const [high, low, ...fractions] = parts;
  return {
    ticks: fractions.reduce((ticks, part) => ticks * million + part, high * 65536n + low),
    frequency: million ** BigInt(fractions.length),
  };
}

/** The whole ticks of another clock, by default one that counts seconds. */
export function ticksAt({ ticks, frequency }: Timestamp, wanted: bigint = 1n): bigint {
  return floorDivide(ticks * wanted, frequency);
}

function listForm(time: Timestamp): Value {
  const seconds = ticksAt(time);
  const picoseconds = ticksAt(time, trillion) - seconds * trillion;
  return list(...[seconds >> 16n, seconds & 0xffffn, picoseconds / million, picoseconds % million].map(makeInteger));
}

export function ticksForm({ ticks, frequency }: Timestamp): Value {
  return new Cons(makeInteger(ticks), makeInteger(frequency));
}

function secondsOf(time: Value): number {
  if (time instanceof DoubleFloat) return time.value;
  const { ticks, frequency } = asTimestamp(time);
  return roundQuotient(ticks, frequency, doubleFormat);
}

function isUnbounded(time: Value): boolean {
  return time instanceof DoubleFloat && !Number.isFinite(time.value);
}

/** The sum is in lowest terms, unless that would make its clock slower than both of theirs. */
function addTimestamps(a: Timestamp, b: Timestamp, sign: bigint): Timestamp {
  const ticks = a.ticks * b.frequency + sign * b.ticks * a.frequency;
  const common = bigGcd(ticks, a.frequency * b.frequency);
  const lowest = (a.frequency * b.frequency) / common;
  const slower = (a.frequency < b.frequency ? a : b).frequency;
  const scale = (slower + lowest - 1n) / lowest;
  return { ticks: (ticks / common) * scale, frequency: lowest * scale };
}

function addTimes(a: Value, b: Value, sign: number): Value {
  if (isUnbounded(a) || isUnbounded(b)) return new DoubleFloat(secondsOf(a) + sign * secondsOf(b));
  const sum = addTimestamps(asTimestamp(a), asTimestamp(b), BigInt(sign));
  if (sum.frequency === 1n) return makeInteger(sum.ticks);
  return isTicksForm(a) || isTicksForm(b) || trillion % sum.frequency !== 0n ? ticksForm(sum) : listForm(sum);
}

function compareTimes(a: Value, b: Value): number {
  if (a instanceof DoubleFloat && b instanceof DoubleFloat) return a.value === b.value ? 0 : a.value - b.value;
  return a === b ? 0 : secondsOf(addTimes(a, b, -1));
}

timestamps.defineFunction("current-time", "", () => listForm(asTimestamp(NIL)));
timestamps.defineFunction("float-time", "&optional time", (_, time) => new DoubleFloat(secondsOf(time)));
timestamps.defineAlias("time-to-seconds", "float-time");
timestamps.defineFunction("time-add", "a b", (_, a, b) => addTimes(a, b, 1));
timestamps.defineFunction("time-subtract", "a b", (_, a, b) => addTimes(a, b, -1));
timestamps.defineFunction("time-since", "time", (_, time) => addTimes(NIL, time, -1));
timestamps.defineFunction("time-less-p", "a b", (_, a, b) => compareTimes(a, b) < 0);
timestamps.defineFunction("time-equal-p", "a b", (_, a, b) => compareTimes(a, b) === 0);

timestamps.defineFunction("time-convert", "time &optional form", (_, given, form) => {
  const time = asTimestamp(given);
  if (form === NIL || form === el("list")) return listForm(time);
  if (form === el("integer")) return makeInteger(ticksAt(time));
  if (form === T) return ticksForm(time);
  if (!isInteger(form) || form <= 0) throw signal("error", "Invalid time frequency", form);
  return new Cons(makeInteger(ticksAt(time, BigInt(form))), form);
});
timestamps.defineAlias("seconds-to-time", "time-convert");
