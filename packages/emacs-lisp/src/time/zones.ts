// Time zones, and the calendar date that a moment has in one.
import { NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asText } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { el } from "../support/symbols.ts";

export interface ZoneState {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly abbreviation: string;
  readonly daylightSaving: boolean;
}

/** Gives the state at so many seconds since 1970. */
export type Zone = (seconds: number) => ZoneState;

/** The sign, hours, minutes and seconds of an offset. */
export function offsetParts(offset: number): [string, string, string, string] {
  const size = Math.abs(offset);
  const digits = (part: number): string => `${Math.floor(part)}`.padStart(2, "0");
  return [offset < 0 ? "-" : "+", digits(size / 3600), digits((size / 60) % 60), digits(size % 60)];
}

function numericAbbreviation(offset: number): string {
  return offsetParts(offset)
    .join("")
    .replace(/(?<=\d\d)(00){1,2}$/, "");
}

function fixedZone(offset: number, abbreviation: string = offset === 0 ? "GMT" : numericAbbreviation(offset)): Zone {
  return () => ({ offset, abbreviation, daylightSaving: false });
}

function dateAt(seconds: number): Date {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) throw error`Specified time is not representable`;
  return date;
}

function parseOffset(sign: string, ...parts: (string | undefined)[]): number {
  const size = parts.reduce((sum: number, part) => sum * 60 + Number(part ?? 0), 0);
  return sign === "-" ? 0 - size : size;
}

/** A zone that JavaScript knows; the system's if it has no name. Only some have letters for their abbreviations. */
function namedZone(timeZone: string | undefined): Zone {
  const [long, short] = (["longOffset", "short"] as const).map((timeZoneName) => {
    const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName });
    return (date: Date): string => format.formatToParts(date).find(({ type }) => type === "timeZoneName")?.value ?? "";
  });
  const offsetAt = (date: Date): number => {
    const [, sign, hours, minutes, seconds] = /([+-])(\d+):(\d+)(?::(\d+))?/.exec(long(date)) ?? [];
    return parseOffset(sign, hours, minutes, seconds);
  };
  return (seconds) => {
    const date = dateAt(seconds);
    const offset = offsetAt(date);
    const standard = Math.min(
      ...[0, 6].map((month: number) => offsetAt(new Date(new Date(date).setUTCMonth(month, 1)))),
    );
    return {
      offset,
      abbreviation: /\d/.test(short(date)) ? numericAbbreviation(offset) : short(date),
      daylightSaving: offset > standard,
    };
  };
}

/** As the variable TZ: "EST5" or "Europe/Paris". Like C, it takes any other text for a name of universal time. */
function zoneOfText(text: string): Zone {
  const fixed = /^(?:([A-Za-z]{3,})|<(.*)>)([+-]?)(\d+)(?::(\d+))?(?::(\d+))?$/.exec(text);
  if (fixed !== null) return fixedZone(0 - parseOffset(fixed[3], fixed[4], fixed[5], fixed[6]), fixed[1] ?? fixed[2]);
  try {
    return namedZone(text.replace(/^:/, ""));
  } catch (thrown: unknown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    return fixedZone(0, /^[A-Za-z]*/.exec(text)?.[0] || "UTC");
  }
}

export function asZone(image: Image, zone: Value): Zone {
  if (zone === NIL || zone === el("wall")) {
    const setting = image.host.environmentVariable("TZ");
    return setting === undefined ? namedZone(undefined) : zoneOfText(setting);
  }
  if (zone === T) return fixedZone(0);
  if (typeof zone === "number") return fixedZone(zone);
  if (zone instanceof SimpleString) return zoneOfText(asText(zone));
  if (zone instanceof Cons && typeof zone.car === "number" && zone.cdr instanceof Cons)
    return fixedZone(zone.car, asText(zone.cdr.car));
  throw signal("error", "Invalid time zone specification", zone);
}

/** A moment as a clock in a zone shows it: the UTC fields of `date` are the local ones. */
export interface LocalTime extends ZoneState {
  readonly seconds: number;
  readonly date: Date;
}

export function localTime(seconds: number, zone: Zone): LocalTime {
  const state = zone(seconds);
  return { ...state, seconds, date: dateAt(seconds + state.offset) };
}
