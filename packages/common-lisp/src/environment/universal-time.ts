// Universal and decoded time (CLHS 25.1.4). Years have no limit, so the calendar is computed in big integers.
import { isInteger, lisp, makeInteger, NIL, type Value } from "@situ-lisp/reader";
import { fromBoolean, isRational, makeRational, Ratio, typeError } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const universalTime = new Section();

const secondsPerDay = 86_400n;
/** The calendar repeats itself, weekdays included, every 400 years. */
const secondsPerCycle = 146_097n * secondsPerDay;
/** The universal time at which JavaScript's dates start. */
const unixEpoch = 2_208_988_800n;

function currentTime(): bigint {
  return BigInt(Math.floor(Date.now() / 1000)) + unixEpoch;
}

/** A date in the first cycle after 1900 that has the same place in the calendar, and the years between the two. */
function toDate(time: bigint): [Date, bigint] {
  return [new Date(Number((time % secondsPerCycle) - unixEpoch) * 1000), (time / secondsPerCycle) * 400n];
}

/** Seconds west of Greenwich at a time, and in that year's standard time. */
function localOffsets(time: bigint): { actual: bigint; standard: bigint } {
  const [date] = toDate(time);
  const west = (at: Date): bigint => BigInt(Math.round(at.getTimezoneOffset() * 60));
  const [january, july] = [0, 6].map((month: number) => west(new Date(date.getFullYear(), month, 1)));
  const actual = west(date);
  return { actual, standard: actual < january || actual < july ? actual + 3600n : actual };
}

function zoneSeconds(zone: Value): bigint {
  if (isRational(zone)) {
    const [numerator, denominator] = zone instanceof Ratio ? [zone.numerator, zone.denominator] : [BigInt(zone), 1n];
    if (numerator >= -24n * denominator && numerator <= 24n * denominator) return (numerator * 3600n) / denominator;
  }
  throw typeError(zone, lisp`(rational -24 24)`);
}

function asNatural(value: Value): bigint {
  if (isInteger(value) && value >= 0) return BigInt(value);
  throw typeError(value, lisp`(integer 0 *)`);
}

function asField(value: Value, lowest: number, highest: number): number {
  if (typeof value === "number" && value >= lowest && value <= highest) return value;
  throw typeError(value, lisp`(integer ${lowest} ${highest})`);
}

function decode(time: bigint, zone: Value): Value[] {
  const { actual, standard } =
    zone === NIL ? localOffsets(time) : { actual: zoneSeconds(zone), standard: zoneSeconds(zone) };
  const [date, years] = toDate(time - actual);
  return [
    date.getUTCSeconds(),
    date.getUTCMinutes(),
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth() + 1,
    makeInteger(BigInt(date.getUTCFullYear()) + years),
    (date.getUTCDay() + 6) % 7,
    fromBoolean(actual !== standard),
    makeRational(standard, 3600n),
  ];
}

/** A year below 100 means the one within fifty years of now that ends so. */
function fullYear(year: bigint): bigint {
  if (year >= 100n) return year;
  const earliest = BigInt(new Date().getFullYear() - 50);
  return earliest + ((year + 100n - (earliest % 100n)) % 100n);
}

universalTime.defineFunction("get-universal-time", "", () => makeInteger(currentTime()));
universalTime.defineFunction("%microseconds-since-1970", "", () => Date.now() * 1000);
universalTime.defineFunction("get-decoded-time", "", () => decode(currentTime(), NIL));

universalTime.defineFunction("decode-universal-time", "universal-time &optional time-zone", (_, time, zone = NIL) => {
  return decode(asNatural(time), zone);
});

universalTime.defineFunction(
  "encode-universal-time",
  "second minute hour date month year &optional time-zone",
  (_, second, minute, hour, date, month, year, zone = NIL) => {
    const since1900 = fullYear(asNatural(year)) - 1900n;
    if (since1900 < -1n) throw typeError(year, lisp`(or (integer 0 99) (integer 1899 *))`);
    const day = [1900 + Number(since1900 % 400n), asField(month, 1, 12) - 1, asField(date, 1, 31)] as const;
    const milliseconds = Date.UTC(...day, asField(hour, 0, 23), asField(minute, 0, 59), asField(second, 0, 59));
    const wallClock = BigInt(milliseconds / 1000) + unixEpoch + (since1900 / 400n) * secondsPerCycle;
    // The local offset depends on the very time that is being computed, so a first guess is corrected once.
    const west = zone === NIL ? localOffsets(wallClock + localOffsets(wallClock).actual).actual : zoneSeconds(zone);
    return makeInteger(asNatural(makeInteger(wallClock + west)));
  },
);
