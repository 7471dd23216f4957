// The floating-point printers (CLHS 22.3.3). The fields are named as the standard's parameters are described.

import { isFloat, type Rational, type Real } from "@situ-lisp/reader";
import { approximate, isReal, Ratio, SingleFloat, singleFormat } from "@situ-lisp/reader/internal";
import { hasMinusSign } from "@situ-lisp/runtime/internal";
import { type Decimal, fractionDigits, makeDecimal, roundDecimal, shortestDecimal, wholeDigits } from "../decimal.ts";
import { exponentMarker } from "../number-text.ts";
import { padLeft, plainText } from "./radix-control.ts";
import { type DirectiveDefinition, type DirectiveTable, type Parameters, simpleDirective } from "./steps.ts";
import type { Directive } from "./syntax.ts";

interface Printed {
  readonly sign: string;
  readonly decimal: Decimal;
  readonly marker: string;
}

interface Field {
  readonly width: number | undefined;
  readonly places: number | undefined;
  readonly scale: number | undefined;
  readonly overflow: string | undefined;
  readonly pad: string | undefined;
}

interface ExponentialField extends Field {
  readonly exponentDigits: number | undefined;
  readonly marker: string | undefined;
}

/** Beyond this many digits, ~F with no width and no number of places uses an exponent. */
const longestFreeFormat = 100;

/** For a rational that no single float is near. */
function rationalDecimal(rational: Rational): Decimal {
  const [numerator, denominator] =
    rational instanceof Ratio ? [rational.numerator, rational.denominator] : [BigInt(rational), 1n];
  const shift = `${denominator}`.length + 17;
  const digits = `${((numerator < 0n ? -numerator : numerator) * 10n ** BigInt(shift)) / denominator}`;
  return makeDecimal(digits, digits.length - shift);
}

function fitted(text: string, { width, overflow, pad }: Field, overflows: boolean = false): string {
  if (width !== undefined && overflow !== undefined && (overflows || text.length > width))
    return overflow.repeat(width);
  return padLeft(text, width, pad);
}

/** Joins the parts of a number. One below 1 gets a zero before its point if there is room or it has no other digit. */
function joined(sign: string, whole: string, fraction: string, exponent: string, width: number = Infinity): string {
  const tail = `.${fraction}${exponent}`;
  return sign + (whole === "" && (fraction === "" || sign.length + tail.length < width) ? "0" : whole) + tail;
}

/** A number keeps a digit after its point, so as to read as a float, unless that would fill the field with overflow. */
function fewestPlacesIn({ width = Infinity, overflow }: Field, used: number): number {
  return overflow !== undefined && used >= width ? 0 : 1;
}

function fixed(number: Printed, field: Field): string {
  const { sign, decimal } = number;
  const { width, places } = field;
  const scaled = { ...decimal, point: decimal.point + (field.scale ?? 0) };
  if (width === undefined && places === undefined && scaled.point > longestFreeFormat) {
    return exponential(
      { ...number, decimal: scaled },
      { ...field, scale: 1, exponentDigits: undefined, marker: undefined },
    );
  }
  const room = places ?? Math.max(0, (width ?? Infinity) - sign.length - wholeDigits(scaled).length - 1);
  const rounded = roundDecimal(scaled, scaled.point + room);
  const whole = wholeDigits(rounded);
  const fraction = fractionDigits(rounded).padEnd(places ?? fewestPlacesIn(field, sign.length + whole.length + 1), "0");
  return fitted(joined(sign, whole, fraction, "", width), field);
}

function exponential({ sign, decimal, marker }: Printed, field: ExponentialField): string {
  const { width, places, exponentDigits = 0, scale = 1 } = field;
  const powerOf = ({ digits, point }: Decimal): number => (digits === "" ? 0 : point - scale);
  const exponentOf = (power: number): string =>
    (field.marker ?? marker) + (power < 0 ? "-" : "+") + `${Math.abs(power)}`.padStart(exponentDigits, "0");
  const fewestPlaces = scale > 0 ? 0 : 1 - scale;
  const wanted =
    places === undefined
      ? (width ?? Infinity) - sign.length - Math.max(scale, 0) - 1 - exponentOf(powerOf(decimal)).length
      : places - Math.max(scale - 1, 0);
  const shown = Math.max(wanted, fewestPlaces);
  const rounded = roundDecimal(decimal, scale + shown);
  const mantissa = { digits: rounded.digits, point: scale };

  const power = powerOf(rounded);
  const whole = wholeDigits(mantissa) || (scale > 0 ? "0" : "");
  const exponent = exponentOf(power);
  const used = sign.length + whole.length + 1 + exponent.length;
  const fraction = fractionDigits(mantissa).padEnd(places === undefined ? fewestPlacesIn(field, used) : shown, "0");
  const overflows =
    (places !== undefined && wanted < shown) || `${Math.abs(power)}`.length > (field.exponentDigits ?? Infinity);
  return fitted(joined(sign, whole, fraction, exponent, width), field, overflows);
}

function general(number: Printed, field: ExponentialField): string {
  const { digits } = number.decimal;
  const point = digits === "" ? 1 : number.decimal.point;
  const gap = (field.exponentDigits ?? 2) + 2;
  const significant = field.places ?? Math.max(digits.length, 1, Math.min(point, 7));
  const places = significant - point;
  if (places < 0 || places > significant) return exponential(number, { ...field, places: significant });
  const width = field.width === undefined ? undefined : Math.max(0, field.width - gap);
  return fixed(number, { ...field, width, places, scale: 0 }) + " ".repeat(gap);
}

function monetary({ sign, decimal }: Printed, parameters: Parameters, { colon }: Directive): string {
  const places = parameters.atLeast(0, 0) ?? 2;
  const rounded = roundDecimal(decimal, decimal.point + places);
  const digits = `${wholeDigits(rounded).padStart(parameters.integer(1) ?? 1, "0")}.${fractionDigits(rounded).padEnd(places, "0")}`;
  const width = parameters.integer(2) ?? 0;
  const pad = parameters.character(3);
  return colon ? sign + padLeft(digits, width - sign.length, pad) : padLeft(sign + digits, width, pad);
}

/** The scale, overflow and pad parameters start at `scaleIndex`. */
function fieldOf(parameters: Parameters, scaleIndex: number): Field {
  return {
    width: parameters.atLeast(0, 0),
    places: parameters.atLeast(1, 0),
    scale: parameters.integer(scaleIndex),
    overflow: parameters.character(scaleIndex + 1),
    pad: parameters.character(scaleIndex + 2),
  };
}

function exponentialFieldOf(parameters: Parameters): ExponentialField {
  return { ...fieldOf(parameters, 3), exponentDigits: parameters.atLeast(2, 0), marker: parameters.character(6) };
}

function decimalOf(real: Real, near: number): Decimal {
  if (isFloat(real)) return shortestDecimal(real);
  return Number.isFinite(near) && near !== 0 ? shortestDecimal(new SingleFloat(near)) : rationalDecimal(real);
}

function floatDirective(
  parameterCount: number,
  widthIndex: number,
  format: (number: Printed, parameters: Parameters, directive: Directive) => string,
): DirectiveDefinition {
  return simpleDirective(parameterCount, ({ printer, stream, args }, parameters, directive) => {
    const object = args.next(directive);
    if (!isReal(object) || (isFloat(object) && !Number.isFinite(object.value))) {
      stream.writeText(padLeft(plainText(printer, object, 10), parameters.integer(widthIndex)));
      return;
    }
    const float = isFloat(object) ? object : new SingleFloat(approximate(object, singleFormat));
    const sign = hasMinusSign(float.value) ? "-" : directive.atSign ? "+" : "";
    const number = { sign, decimal: decimalOf(object, float.value), marker: exponentMarker(printer, float) };
    stream.writeText(format(number, parameters, directive));
  });
}

export const floatingPoint: DirectiveTable = {
  F: floatDirective(5, 0, (number, parameters) => fixed(number, fieldOf(parameters, 2))),
  E: floatDirective(7, 0, (number, parameters) => exponential(number, exponentialFieldOf(parameters))),
  G: floatDirective(7, 0, (number, parameters) => general(number, exponentialFieldOf(parameters))),
  $: floatDirective(4, 2, monetary),
};
