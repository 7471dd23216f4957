// Between time values and calendar dates.

import { car, list, listItems, makeInteger, NIL, T, type Value } from "@situ-lisp/reader";
import { fromBoolean, makeString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { nthcdr } from "../lists/traversal.ts";
import { accessorPlace, places } from "../places/protocol.ts";
import { asFixnum, asText } from "../support/arguments.ts";
import { error, signal, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { formatTime } from "./format-time.ts";
import { asTimestamp, type Timestamp, ticksAt, ticksForm } from "./timestamps.ts";
import { asZone, type LocalTime, localTime } from "./zones.ts";

export const calendar = new Section();

function inZone(image: Image, time: Timestamp, zone: Value): LocalTime {
  return localTime(Number(ticksAt(time)), asZone(image, zone));
}

function timeString(image: Image, control: string, given: Value, zone: Value): Value {
  const time = asTimestamp(given);
  const billion = 1_000_000_000n;
  return makeString(
    formatTime(control, inZone(image, time, zone), Number(ticksAt(time, billion) - ticksAt(time) * billion)),
  );
}

calendar.defineFunction("format-time-string", "format &optional time zone", (image, format, time, zone) =>
  timeString(image, asText(format), time, zone),
);
calendar.defineFunction("current-time-string", "&optional time zone", (image, time, zone) =>
  timeString(image, "%c", time, zone),
);

calendar.defineFunction("current-time-zone", "&optional time zone", (image, time, zone) => {
  const { offset, abbreviation } = inZone(image, asTimestamp(time), zone);
  return list(offset, makeString(abbreviation));
});

calendar.defineFunction("decode-time", "&optional time zone form", (image, given, zone, form) => {
  const time = asTimestamp(given);
  const { date, daylightSaving, offset, seconds } = inZone(image, time, zone);
  const { ticks, frequency } = time;
  const second =
    form === T && frequency > 1n
      ? ticksForm({ ticks: ticks - BigInt(seconds - date.getUTCSeconds()) * frequency, frequency })
      : date.getUTCSeconds();
  return list(
    second,
    date.getUTCMinutes(),
    date.getUTCHours(),
    date.getUTCDate(),
    date.getUTCMonth() + 1,
    date.getUTCFullYear(),
    date.getUTCDay(),
    fromBoolean(daylightSaving),
    offset,
  );
});

// It takes one decoded time, or six fields and, last of any further arguments, a zone.
calendar.defineFunction("encode-time", "time &rest fields", (image, first, others) => {
  const fields = others.length === 0 ? listItems(first) : [first, ...others];
  if (others.length === 0 && fields.length < 9) throw wrongType("consp", NIL);
  if (fields.length < 6) throw signal("wrong-number-of-arguments", el("encode-time"), fields.length);
  const zone = asZone(image, others.length === 0 ? fields[8] : (fields.slice(6).at(-1) ?? NIL));
  const [minute, hour, day, month, year] = fields.slice(1, 6).map((field: Value) => asFixnum(field));
  const local = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + hour * 3600 + minute * 60;
  if (Number.isNaN(local)) throw error`Specified time is not representable`;
  // The offset depends on the moment, so a first guess at the moment gives the offset to use.
  const start = BigInt(local - zone(local - zone(local).offset).offset);
  const { ticks, frequency } = asTimestamp(fields[0]);
  if (frequency > 1n) return ticksForm({ ticks: start * frequency + ticks, frequency });
  return list(makeInteger((start + ticks) >> 16n), makeInteger((start + ticks) & 0xffffn));
});

for (const [index, field] of "second minute hour day month year weekday dst zone".split(" ").entries()) {
  const name = `decoded-time-${field}`;
  calendar.defineFunction(name, "time", (_, time) => car(nthcdr(index, time)));
  calendar.define(
    places,
    name,
    accessorPlace(el(name), (value, time = NIL) => elisp`(setcar (nthcdr ${index} ${time}) ${value})`),
  );
}

calendar.defineFunction("date-leap-year-p", "year", (_, given) => {
  const year = asFixnum(given);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
});
