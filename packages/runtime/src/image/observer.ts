// How a tool watches an image. The library's own cells are plain, as are all cells of an image that nobody watches,
// so neither tier has to know of observers, and code pays for one only where it is watched.

import {
  type LispFunction,
  type LispSymbol,
  NIL,
  type Package,
  type Range,
  type Ranges,
  type Source,
  type Value,
} from "@situ-lisp/reader";
import type { Code } from "../bytecode/code.ts";
import { type CallLink, type Linker, noLinks } from "./call-links.ts";
import type { NameObserver } from "./name-observer.ts";

export type Time = "reading" | "expanding" | "evaluating";

/** Something that happened, and that is no use or change of a name's meaning. */
export type Notice =
  /** A symbol's name was made up with a counter, and so depends on what the image has done before. */
  | { readonly type: "generated-name"; readonly name: LispSymbol }
  /** A constant was defined again, with a value that is similar to its old one but not the same. */
  | { readonly type: "constant-replaced"; readonly name: LispSymbol }
  | { readonly type: "unwritable-literal"; readonly literal: Value; readonly literalType: Value }
  /** A library was asked for, whether or not it is loaded already. */
  | { readonly type: "requirement"; readonly feature: LispSymbol }
  | { readonly type: "lexical-binding"; readonly name: LispSymbol }
  /** A form was met that the dialect's own implementation treats otherwise than its manual says. */
  | { readonly type: "departure"; readonly departure: string };

export interface Observer extends NameObserver {
  notice(notice: Notice): void;
  /** Unlike a cell's whole list, single properties are reported for the library's symbols too. */
  consultProperty(name: LispSymbol, indicator: Value, value: Value | undefined): void;
  defineProperty(name: LispSymbol, indicator: Value, value: Value | undefined): void;
  /** `body` loads a part of the implementation on first use, which is no work of the current form. */
  unobserved<Result>(body: () => Result): Result;
  /** Asked before a missing package, or a missing symbol of one, becomes an error. The observer may make it. */
  supplyPackage(name: string): Package | undefined;
  supplySymbol(name: string, home: Package): LispSymbol | undefined;
  /** Whether the function, value and property list of this symbol are of interest. */
  watches(name: LispSymbol): boolean;
  /** Differs for each top-level form. A binding that the current form made is its own affair. */
  readonly formNumber: number;
  /** Changes with the form, the time and the macro. A cell reports only its first use in each moment. */
  readonly moment: number;
  /** `process` reads and carries out one form of a file, and says whether to go on. The observer may survive its errors. */
  topLevelForm(process: () => boolean): boolean;
  startReading(source: Source, offset: number): void;
  finishReading(form: Value, range: Range | undefined, ranges: Ranges): void;
  during<Result>(time: Time, body: () => Result): Result;
  /** `expand` runs a macro that the program defined. */
  expanding(call: Value, expand: () => Value): Value;

  /** The interpreter has made a closure. */
  closureMade(closure: LispFunction, captured: readonly Value[]): void;
  /** `run` runs the code of a top-level form, or of a value that is computed at load time. */
  executing(code: Code, run: () => Value): Value;
}

/** Stands in for a Cell, and reports the kinds "value", "function" and "property list". */
export class ObservedCell {
  linker: Linker | undefined = undefined;
  links: readonly CallLink[] = noLinks;
  version = 0;
  constant = false;
  wrap: ((definition: LispFunction) => LispFunction) | undefined = undefined;
  private currentProperties: Value = NIL;
  /** For each dynamic binding in force, the form that made it. */
  private readonly binders: number[] = [];
  private valueMoment = -1;
  private functionMoment = -1;

  constructor(
    readonly image: object,
    private readonly observer: Observer,
    readonly name: LispSymbol,
    private currentEntry: LispFunction,
    private currentFunction: LispFunction | undefined,
    private currentValue: Value | undefined,
  ) {}

  get value(): Value | undefined {
    if (this.valueMoment !== this.observer.moment && !this.isBoundHere) {
      this.valueMoment = this.observer.moment;
      this.observer.consult("value", this.name, this.currentValue);
    }
    return this.currentValue;
  }

  set value(value: Value | undefined) {
    this.currentValue = value;
    if (!this.isBoundHere) this.observer.define("value", this.name, value);
  }

  get function(): LispFunction | undefined {
    this.consultFunction();
    return this.currentFunction;
  }

  set function(definition: LispFunction | undefined) {
    if (definition !== this.currentFunction) this.observer.define("function", this.name, definition);
    this.currentFunction = definition;
  }

  get entry(): LispFunction {
    this.consultFunction();
    return this.currentEntry;
  }

  set entry(entry: LispFunction) {
    this.currentEntry = entry;
  }

  get properties(): Value {
    this.observer.consult("property list", this.name, this.currentProperties);
    return this.currentProperties;
  }

  set properties(properties: Value) {
    this.currentProperties = properties;
    this.observer.define("property list", this.name, properties);
  }

  bind(value: Value | undefined): Value | undefined {
    const saved = this.currentValue;
    this.binders.push(this.observer.formNumber);
    this.currentValue = value;
    return saved;
  }

  unbind(saved: Value | undefined): void {
    this.binders.pop();
    this.currentValue = saved;
  }

  private get isBoundHere(): boolean {
    return this.binders.at(-1) === this.observer.formNumber;
  }

  private consultFunction(): void {
    if (this.functionMoment === this.observer.moment) return;
    this.functionMoment = this.observer.moment;
    this.observer.consult("function", this.name, this.currentFunction);
  }
}

/** Calls `process`, which reads and carries out one form of a file, until it returns false. */
export function forEachTopLevelForm(observer: Observer | undefined, process: () => boolean): void {
  while (observer === undefined ? process() : observer.topLevelForm(process));
}
