// The syntax of Emacs's regular expressions. Most special characters are special only where they make sense.

import type { Fault } from "@situ-lisp/reader/internal";
import { codeOfCarrier } from "../support/annotations.ts";
import { signal } from "../support/errors.ts";
import { isClassName } from "./character-tests.ts";
import type { Anchor, CharacterSet, ParsedRegexp, Pattern } from "./pattern.ts";

const largestCount = 0xffff;

const escapedAnchors: Readonly<Record<string, Anchor | undefined>> = {
  "`": "text-start",
  "'": "text-end",
  "=": "point",
  b: "word-boundary",
  B: "not-word-boundary",
  "<": "word-start",
  ">": "word-end",
};

function invalid(reason: string): Fault {
  return signal("invalid-regexp", reason);
}

function codeOf(character: string): number {
  return codeOfCarrier(character.codePointAt(0) ?? 0);
}

function literal(character: string): Pattern {
  return { kind: "character", code: codeOf(character) };
}

class Parser {
  highestGroup = 0;
  private position = 0;
  private readonly openGroups: number[] = [];

  constructor(private readonly characters: readonly string[]) {}

  whole(): Pattern {
    const pattern = this.alternatives();
    if (!this.atEnd()) throw invalid("Unmatched ) or \\)");
    return pattern;
  }

  private atEnd(): boolean {
    return this.position >= this.characters.length;
  }

  private sees(text: string): boolean {
    for (let index = 0; index < text.length; index++)
      if (this.characters[this.position + index] !== text[index]) return false;
    return true;
  }

  private accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position += text.length;
    return true;
  }

  private next(reasonAtEnd: string = "Premature end of regular expression"): string {
    if (this.atEnd()) throw invalid(reasonAtEnd);
    return this.characters[this.position++];
  }

  private number(): number | undefined {
    let digits = "";
    while (!this.atEnd() && /[0-9]/.test(this.characters[this.position])) digits += this.next();
    return digits === "" ? undefined : Number(digits);
  }

  private atEndOfSequence(): boolean {
    return this.atEnd() || this.sees("\\|") || this.sees("\\)");
  }

  private alternatives(): Pattern {
    const parts = [this.sequence()];
    while (this.accept("\\|")) parts.push(this.sequence());
    return parts.length === 1 ? parts[0] : { kind: "alternatives", parts };
  }

  private sequence(): Pattern {
    const parts: Pattern[] = this.accept("^") ? [{ kind: "anchor", anchor: "line-start" }] : [];
    // Where the operand of a postfix operator starts. An anchor is no operand alone, but is repeated with one.
    let operand: number | undefined;
    while (!this.atEndOfSequence()) {
      const repetition = operand === undefined ? undefined : this.postfixOperator();
      if (operand !== undefined && repetition !== undefined) {
        const repeated = parts.splice(operand);
        const body: Pattern = repeated.length === 1 ? repeated[0] : { kind: "sequence", parts: repeated };
        parts.push({ kind: "repetition", body, ...repetition });
      } else {
        const atom = this.atom();
        if (atom.kind !== "anchor") operand = parts.length;
        parts.push(atom);
      }
    }
    return parts.length === 1 && operand !== undefined ? parts[0] : { kind: "sequence", parts };
  }

  private postfixOperator(): { fewest: number; most: number; greedy: boolean } | undefined {
    if (this.accept("\\{")) return { ...this.interval(), greedy: true };
    let [optional, repeated, greedy] = [false, false, true];
    while (this.sees("*") || this.sees("+") || this.sees("?")) {
      const operator = this.next();
      if (operator === "?" && (optional || repeated)) greedy = false;
      else {
        optional ||= operator !== "+";
        repeated ||= operator !== "?";
      }
    }
    return optional || repeated ? { fewest: optional ? 0 : 1, most: repeated ? Infinity : 1, greedy } : undefined;
  }

  private interval(): { fewest: number; most: number } {
    const fewest = this.number() ?? 0;
    const most = this.accept(",") ? (this.number() ?? Infinity) : fewest;
    const inRange = fewest <= most && fewest <= largestCount && (most <= largestCount || most === Infinity);
    if (!inRange || this.next("Unmatched \\{") !== "\\" || this.next("Trailing backslash") !== "}") {
      throw invalid("Invalid content of \\{\\}");
    }
    return { fewest, most };
  }

  private atom(): Pattern {
    const character = this.next();
    if (character === ".") return { kind: "any" };
    if (character === "[") return this.set();
    if (character === "$" && this.atEndOfSequence()) return { kind: "anchor", anchor: "line-end" };
    return character === "\\" ? this.escaped(this.next("Trailing backslash")) : literal(character);
  }

  private escaped(character: string): Pattern {
    const anchor = escapedAnchors[character];
    if (anchor !== undefined) return { kind: "anchor", anchor };
    switch (character) {
      case "(":
        return this.group();
      case "w":
      case "W":
        return { kind: "syntax", designator: "w", negated: character === "W" };
      case "s":
      case "S":
        return { kind: "syntax", designator: this.next().replace("-", " "), negated: character === "S" };
      case "c":
      case "C":
        return { kind: "category", designator: this.next(), negated: character === "C" };
      case "_": {
        const side = this.next();
        if (side !== "<" && side !== ">") throw invalid("Invalid regular expression");
        return { kind: "anchor", anchor: side === "<" ? "symbol-start" : "symbol-end" };
      }
      case "{": {
        // With nothing to repeat, an interval is ordinary text, though it must still be well formed.
        const start = this.position;
        this.interval();
        this.position = start;
        return literal(character);
      }
    }
    if (!/[1-9]/.test(character)) return literal(character);
    const number = Number(character);
    if (number > this.highestGroup || this.openGroups.includes(number)) throw invalid("Invalid back reference");
    return { kind: "back-reference", number };
  }

  /** Zero for a shy group. */
  private groupNumber(): number {
    if (this.position + 1 >= this.characters.length || !this.accept("?")) return this.highestGroup + 1;
    const number = this.sees("0") ? undefined : (this.number() ?? 0);
    if (this.next() !== ":" || number === undefined || (number > 0 && this.openGroups.includes(number))) {
      throw invalid("Invalid regular expression");
    }
    return number;
  }

  private group(): Pattern {
    const number = this.groupNumber();
    this.highestGroup = Math.max(this.highestGroup, number);
    this.openGroups.push(number);
    const body = this.alternatives();
    if (!this.accept("\\)")) throw invalid("Unmatched ( or \\(");
    this.openGroups.pop();
    return number === 0 ? body : { kind: "group", number, body };
  }

  private className(): string | undefined {
    if (!this.sees("[:")) return undefined;
    const name = /^\[:(.*?):\]/s.exec(this.characters.slice(this.position).join(""))?.[1];
    if (name === undefined) return undefined;
    if (!isClassName(name)) throw invalid("Invalid character class name");
    this.position += name.length + 4;
    return name;
  }

  private set(): CharacterSet {
    const negated = this.accept("^");
    const ranges: [number, number][] = [];
    const classes: string[] = [];
    const nextCode = (): number => codeOf(this.next("Unmatched [ or [^"));
    do {
      const name = this.className();
      if (name !== undefined) classes.push(name);
      else {
        const lowest = nextCode();
        ranges.push([lowest, !this.sees("-]") && this.accept("-") ? nextCode() : lowest]);
      }
    } while (!this.accept("]"));
    return { kind: "set", negated, ranges, classes };
  }
}

export function parseRegexp(text: string): ParsedRegexp {
  const parser = new Parser([...text]);
  const pattern = parser.whole();
  return { pattern, highestGroup: parser.highestGroup };
}
