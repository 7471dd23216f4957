// The directives of `format-time-string`, in the C locale.
import { type LocalTime, offsetParts } from "./zones.ts";

const days = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const months = "January February March April May June July August September October November December".split(" ");
const millisecondsPerDay = 86_400_000;

/** From 0. */
function dayOfYear(date: Date): number {
  return Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / millisecondsPerDay);
}

function daysSinceMonday(date: Date): number {
  return (date.getUTCDay() + 6) % 7;
}

/** By ISO 8601, a week belongs to the year of its Thursday. */
function thursdayOfWeek(date: Date): Date {
  return new Date(date.getTime() + (3 - daysSinceMonday(date)) * millisecondsPerDay);
}

const hourOnDial = (date: Date): number => date.getUTCHours() % 12 || 12;

/** The number, how many digits it has at least, and whether spaces and not zeros pad it. */
const numeric: Readonly<Record<string, readonly [(date: Date) => number, number, boolean?] | undefined>> = {
  Y: [(date) => date.getUTCFullYear(), 4],
  y: [(date) => date.getUTCFullYear() % 100, 2],
  C: [(date) => Math.floor(date.getUTCFullYear() / 100), 2],
  G: [(date) => thursdayOfWeek(date).getUTCFullYear(), 4],
  g: [(date) => thursdayOfWeek(date).getUTCFullYear() % 100, 2],
  q: [(date) => Math.floor(date.getUTCMonth() / 3) + 1, 1],
  m: [(date) => date.getUTCMonth() + 1, 2],
  U: [(date) => Math.floor((dayOfYear(date) + 7 - date.getUTCDay()) / 7), 2],
  W: [(date) => Math.floor((dayOfYear(date) + 7 - daysSinceMonday(date)) / 7), 2],
  V: [(date) => Math.floor(dayOfYear(thursdayOfWeek(date)) / 7) + 1, 2],
  j: [(date) => dayOfYear(date) + 1, 3],
  d: [(date) => date.getUTCDate(), 2],
  e: [(date) => date.getUTCDate(), 2, true],
  u: [(date) => daysSinceMonday(date) + 1, 1],
  w: [(date) => date.getUTCDay(), 1],
  H: [(date) => date.getUTCHours(), 2],
  k: [(date) => date.getUTCHours(), 2, true],
  I: [hourOnDial, 2],
  l: [hourOnDial, 2, true],
  M: [(date) => date.getUTCMinutes(), 2],
  S: [(date) => date.getUTCSeconds(), 2],
};

const textual: Readonly<Record<string, ((time: LocalTime) => string) | undefined>> = {
  A: ({ date }) => days[date.getUTCDay()],
  a: ({ date }) => days[date.getUTCDay()].slice(0, 3),
  B: ({ date }) => months[date.getUTCMonth()],
  b: ({ date }) => months[date.getUTCMonth()].slice(0, 3),
  p: ({ date }) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  P: ({ date }) => (date.getUTCHours() < 12 ? "am" : "pm"),
  Z: ({ abbreviation }) => abbreviation,

  n: () => "\n",
  t: () => "\t",
  "%": () => "%",
};

const compound: Readonly<Record<string, string | undefined>> = {
  c: "%a %b %e %T %-Y",
  D: "%m/%d/%y",
  x: "%D",
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  X: "%T",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  h: "%b",
};

function offsetText(offset: number, colons: number): string {
  const [sign, ...parts] = offsetParts(offset);
  if (colons === 3) return sign + parts.join(":").replace(/(:00)+$/, "");
  return sign + parts.slice(0, colons === 2 ? 3 : 2).join(colons === 0 ? "" : ":");
}

function inCase(text: string, flags: string, letter: string): string {
  if (flags.includes("#") && "pZ".includes(letter)) return text.toLowerCase();
  return letter !== "P" && (flags.includes("^") || (flags.includes("#") && "aAbBh".includes(letter)))
    ? text.toUpperCase()
    : text;
}

export function formatTime(control: string, time: LocalTime, nanoseconds: number): string {
  return control.replace(
    /%([-_0^#+]*)(\d*)[EO]?(:{0,3})(.)/gs,
    (whole: string, flags: string, width: string, colons: string, letter: string) => {
      const padding = flags.replace(/[#^]/g, "").at(-1);
      const pad = (text: string, digits: number, spaced: boolean): string =>
        padding === "-"
          ? text
          : text.padStart(
              width === "" ? digits : Number(width),
              padding === "_" || (spaced && padding === undefined) ? " " : "0",
            );
      if (letter === "z") return offsetText(time.offset, colons.length);
      if (letter === "s") return pad(`${time.seconds}`, 1, false);
      if (letter === "N") {
        const fraction = `${nanoseconds}`
          .padStart(9, "0")
          .padEnd(Number(width), "0")
          .slice(0, Number(width) || 9);
        return padding === "-" ? fraction.replace(/(?<=.)0+$/, "") : fraction;
      }
      const [number, digits = 0, spaced = false] = numeric[letter] ?? [];
      if (number !== undefined) return pad(`${number(time.date)}`, digits, spaced);
      const parts = compound[letter];
      const text = parts === undefined ? textual[letter]?.(time) : formatTime(parts, time, nanoseconds);
      return text === undefined ? whole : pad(inCase(text, flags, letter), 0, true);
    },
  );
}
