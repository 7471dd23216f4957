// The text properties of one string or buffer: runs of characters, in order, each with a property list. Characters that
// are in no run have no properties. Indices count from 0.

import type { Value } from "@situ-lisp/reader";
import { firstIndexWhere } from "./bisection.ts";

/** Names and values in turn. It is never changed, so runs can share one. */
export type Properties = readonly Value[];

export interface Run {
  from: number;
  to: number;
  readonly properties: Properties;
}

export function propertyIn(properties: Properties, name: Value): Value | undefined {
  for (let index = 0; index < properties.length; index += 2)
    if (properties[index] === name) return properties[index + 1];
  return undefined;
}

export function propertyEntries(properties: Properties): [name: Value, value: Value][] {
  return Array.from({ length: properties.length / 2 }, (_, index: number) => [
    properties[2 * index],
    properties[2 * index + 1],
  ]);
}

/** The list itself if it has that value already. A new name goes first. */
export function withProperty(properties: Properties, name: Value, value: Value): Properties {
  const index = properties.findIndex((each: Value, at: number) => at % 2 === 0 && each === name);
  if (index < 0) return [name, value, ...properties];
  return properties[index + 1] === value ? properties : properties.with(index + 1, value);
}

export function withoutProperty(properties: Properties, name: Value): Properties {
  const index = properties.findIndex((each: Value, at: number) => at % 2 === 0 && each === name);
  return index < 0 ? properties : properties.toSpliced(index, 2);
}

export function sameProperties(
  a: Properties,
  b: Properties,
  same: (a: Value, b: Value) => boolean = Object.is,
): boolean {
  return (
    a.length === b.length &&
    propertyEntries(a).every(([name, value]) => {
      const other = propertyIn(b, name);
      return other !== undefined && same(value, other);
    })
  );
}

export class PropertyRuns {
  constructor(public runs: Run[] = []) {}

  get isEmpty(): boolean {
    return this.runs.length === 0;
  }

  at(index: number): Properties {
    const run = this.runs.at(this.firstEndingAfter(index));
    return run !== undefined && run.from <= index ? run.properties : [];
  }

  /** The first index after this one at which a run starts or ends. */
  boundaryAfter(index: number): number | undefined {
    const run = this.runs.at(this.firstEndingAfter(index));
    return run && (run.from > index ? run.from : run.to);
  }

  boundaryBefore(index: number): number | undefined {
    const place = this.firstEndingAfter(index - 1);
    const run = this.runs.at(place);
    return run !== undefined && run.from < index ? run.from : this.runs[place - 1]?.to;
  }

  /** Runs that cover a range whole, those without properties too. */
  pieces(from: number, to: number): Run[] {
    const pieces: Run[] = [];
    for (let start = from; start < to; start = pieces[pieces.length - 1].to)
      pieces.push({ from: start, to: Math.min(to, this.boundaryAfter(start) ?? to), properties: this.at(start) });
    return pieces;
  }

  slice(from: number, to: number): PropertyRuns {
    return new PropertyRuns(this.isEmpty ? [] : shifted(this.pieces(from, to), -from));
  }

  /** The other's runs must come after all of these. */
  append(other: PropertyRuns, offset: number): void {
    for (const run of shifted(other.runs, offset)) this.runs.push(run);
  }

  change(from: number, to: number, changed: (properties: Properties) => Properties): void {
    const pieces = this.pieces(from, to).map((piece: Run) => ({ ...piece, properties: changed(piece.properties) }));
    this.replace(from, to, to - from, new PropertyRuns(shifted(pieces, -from)));
  }

  /** Follows the replacement of a range by text of some length, with its own properties. */
  replace(from: number, to: number, length: number, inserted: PropertyRuns | undefined): void {
    if (this.isEmpty && (inserted?.isEmpty ?? true)) return;
    const first = this.splitAt(from);
    const last = this.splitAt(to);
    const [later, growth] = [this.runs.splice(last), length - (to - from)];
    this.runs.length = first;
    if (inserted !== undefined) this.append(inserted, from);
    for (const run of later) {
      run.from += growth;
      run.to += growth;
      this.runs.push(run);
    }
  }

  /** Makes sure that no run spans the index, and gives the place of the first one after it. */
  private splitAt(index: number): number {
    const place = this.firstEndingAfter(index);
    const run = this.runs.at(place);
    if (run === undefined || run.from >= index) return place;
    this.runs.splice(place, 1, { ...run, to: index }, { ...run, from: index });
    return place + 1;
  }

  private firstEndingAfter(index: number): number {
    return firstIndexWhere(this.runs, ({ to }: Run) => to > index);
  }
}

/** Fresh copies of the runs that have properties. */
function shifted(runs: readonly Run[], offset: number): Run[] {
  return runs
    .filter(({ properties }: Run) => properties.length > 0)
    .map(({ from, to, properties }: Run) => ({ from: from + offset, to: to + offset, properties }));
}

/** Where both have a name, the added value wins. */
export function withProperties(properties: Properties, added: Properties): Properties {
  return propertyEntries(added).reduce((all: Properties, [name, value]) => withProperty(all, name, value), properties);
}
