import { isKeyword, type LispFunction, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  type Definitions,
  errorOf,
  Fault,
  functionNameValue,
  isStackOverflow,
  LispSymbol,
  Namespace,
  PackageTable,
  simpleError,
  standardSymbolCount,
  typeError,
  unsupportedError,
  watching,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { FloatTraps, withFloatTraps } from "../numbers/float-traps.ts";
import { type CallLink, type CallTarget, type Linker, noLinks, redirectCalls } from "./call-links.ts";
import { CatchStack, Escape, type ExitPoint, type TailCall } from "./exits.ts";
import { type Host, type StandardStream, StreamFailure } from "./host.ts";
import type { IntegerLimit } from "./integer-limit.ts";
import { ObservedPackageTable, observeDefinitions } from "./name-observer.ts";
import { ObservedCell, type Observer } from "./observer.ts";

/** What a symbol means in one image. Code is linked to cells, so a redefinition takes effect at once. */
export class Cell implements CallTarget {
  /** Undefined while unbound. */
  value: Value | undefined = undefined;
  constant = false;
  function: LispFunction | undefined = undefined;
  /** While the name is traced: makes what is installed in place of each new definition. */
  wrap: ((definition: LispFunction) => LispFunction) | undefined = undefined;
  linker: Linker | undefined = undefined;
  links: readonly CallLink[] = noLinks;
  /** Goes up whenever a call may come to do something else. */
  version = 0;
  properties: Value = NIL;

  constructor(
    /** Only to tell whose it is. */
    readonly image: object,
    readonly name: LispSymbol,
    /** What calls go to: the function, its translation once it is hot, or something that signals an error. */
    public entry: LispFunction,
  ) {}

  /** Starts a dynamic binding, and returns the value to give to `unbind`. */
  bind(value: Value | undefined): Value | undefined {
    const saved = this.value;
    this.value = value;
    return saved;
  }

  unbind(saved: Value | undefined): void {
    this.value = saved;
  }
}

export interface BuiltinFunction {
  readonly lambdaList: string;
  instantiate(image: Image): LispFunction;
}

export interface BuiltinVariable {
  readonly constant: boolean;
  initialValue(image: Image): Value | undefined;
}

/** The library is set up lazily: an image makes a function or a value when it first needs the symbol's cell. */
export const builtinFunctions = new Namespace<BuiltinFunction>("built-in function");
export const builtinVariables = new Namespace<BuiltinVariable>("built-in variable");

/** What the runtime needs from the language that it runs. */
export interface Dialect {
  readonly name: string;
  /** Set where a cell may have a `bind` and an `unbind` of its own, which translated code must then call. */
  readonly customBindings?: boolean;
  /** Set where each package that is not shared belongs to one image. */
  readonly ownsSymbols?: boolean;
  /** Set where a call in tail position must take no stack. */
  readonly tailCalls?: boolean;
  /** Signals the error that a fault describes. */
  signal(image: Image, fault: Fault): never;
  /** The same, but it leaves to its caller the exit that a handler wants. */
  prepareSignal?(image: Image, fault: Fault): ExitPoint;
  /** Signals the error of a missing value or function, with ways to supply one. Returns the one to use. */
  supplyValue?(image: Image, name: LispSymbol): Value;
  supplyFunction?(image: Image, name: LispSymbol): LispFunction;
  /** Offered each new cell that has no value. Says whether it has taken the cell for one of the library's. */
  prepareCell?(image: Image, cell: Cell): boolean;
  /** Makes the test for a declared type that `parseCheckedType` does not know. The test may throw a Fault. */
  declaredTypeTest?(image: Image, specifier: Value): (value: Value) => boolean;
  /** The function that something other than a function or a symbol designates, if any. */
  coerceToFunction?(image: Image, designator: Value): LispFunction | undefined;
  /** The object that stands for one of the host's streams, for an error to name. */
  standardStream?(image: Image, stream: StandardStream): Value;
}

/** "javascript" translates what is hot; "eager" translates everything, to put that tier to the test. */
export type Tier = "interpreter" | "javascript" | "eager";

export interface ImageOptions {
  readonly dialect: Dialect;
  readonly definitions: Definitions;
  readonly host: Host;
  readonly tier: Tier;
  readonly observer?: Observer | undefined;
}

/** An activation of the interpreter, kept for backtraces. */
export interface InterpreterFrame {
  readonly code: Code;
  readonly offset: number;
  readonly isTopLevel: boolean;
  readonly caller: InterpreterFrame | undefined;
  /** How many activations there are, with this one. */
  readonly depth: number;
}

export function unboundVariable(name: LispSymbol): Fault {
  return new Fault(symbol("unbound-variable"), { name }, undefined);
}

export function undefinedFunction(name: LispSymbol): Fault {
  return new Fault(symbol("undefined-function"), { name: functionNameValue(name) }, undefined);
}

const fuelPerPoll = 2000;
const hotEnoughWhileCompiling = 7500;

/** One Lisp world. Images share only constants. */
export class Image {
  /** The value register: how many values were produced last, and at index 1 and up, those after the first. */
  valueCount = 1;
  readonly valueBuffer: Value[] = [NIL, NIL, NIL, NIL, NIL, NIL, NIL, NIL];
  readonly catches = new CatchStack();
  /** What the function that has just returned `pending` left to do, and how many tail calls are on the stack. */
  pending: ExitPoint | TailCall | undefined = undefined;
  tailCalls = 0;
  frame: InterpreterFrame | undefined = undefined;
  tier: Tier;
  /** The heat at which code is translated. It is low, since V8 in turn must see the translation run before it optimises it. */
  hotEnough = 1500;
  /**
   * Called now and then while Lisp runs, so that it can throw an Escape or signal an interrupt. It must be set before
   * any code runs, because code that is translated without one does not count.
   */
  watchdog: (() => void) | undefined = undefined;
  /** How many calls and turns of loops remain until the watchdog's next turn. */
  fuel = 0;
  /**
   * One shared word, which another thread makes other than 0 to have `onAlarm` called soon. Translated code tests it,
   * which is far cheaper than counting. Like the watchdog, it must be set before any code runs.
   */
  alarm: Int32Array | undefined = undefined;
  /** It must clear the word, and may then throw an Escape. */
  onAlarm: () => void = () => undefined;
  /** A program's own: `ring` is called, once, by the first poll after `time`, which is as `performance.now` has it. */
  alarmClock: { readonly time: number; ring(): void } | undefined = undefined;
  integerLimit: IntegerLimit | undefined = undefined;
  /** Whether every function that is made from now on has a description, and so a known lambda list. */
  describesClosures = false;
  readonly floatTraps = new FloatTraps();
  readonly dialect: Dialect;
  readonly definitions: Definitions;
  readonly host: Host;
  readonly observer: Observer | undefined;
  readonly packages: PackageTable;
  /** Set once a tool takes snapshots: see image-journal.ts. */
  journal: { watchCell(cell: Cell): void; forGood<Result>(body: () => Result): Result } | undefined = undefined;
  /** See `imageState`. */
  readonly states: (object | undefined)[] = [];
  private readonly standardCells = new Array<Cell | undefined>(standardSymbolCount).fill(undefined);
  private readonly otherCells = new WeakMap<LispSymbol, Cell>();

  constructor({ dialect, definitions, host, tier, observer }: ImageOptions) {
    this.dialect = dialect;
    this.definitions = definitions;
    this.host = host;
    this.tier = tier;
    this.observer = observer;
    this.packages = observer === undefined ? new PackageTable() : new ObservedPackageTable(observer);
    if (observer !== undefined) observeDefinitions(definitions, observer);
  }

  cell(name: LispSymbol): Cell {
    const { standardIndex: index, lastCell } = name;
    if (lastCell instanceof Cell && lastCell.image === this) return lastCell;
    return (index >= 0 ? this.standardCells[index] : this.otherCells.get(name)) ?? this.makeCell(name);
  }

  /** The dynamic value of a variable. */
  value(name: LispSymbol): Value {
    return this.cell(name).value ?? this.missingValue(name);
  }

  setValue(name: LispSymbol, value: Value | undefined): void {
    this.variableCell(name).value = value;
  }

  /** Runs `body` with a special variable bound. */
  bind<Result>(name: LispSymbol, value: Value, body: () => Result): Result {
    const cell = this.cell(name);
    const saved = cell.bind(value);
    try {
      return body();
    } finally {
      cell.unbind(saved);
    }
  }

  bindAll<Result>(bindings: readonly (readonly [LispSymbol, Value | undefined])[], body: () => Result): Result {
    const unbind = this.startBindings(bindings);
    try {
      return body();
    } finally {
      unbind();
    }
  }

  /** Binds special variables, and returns what undoes that. */
  startBindings(bindings: readonly (readonly [LispSymbol, Value | undefined])[]): () => void {
    const cells: Cell[] = [];
    const saved: (Value | undefined)[] = [];
    for (let index = 0; index < bindings.length; index++) cells.push(this.variableCell(bindings[index][0]));
    for (let index = 0; index < bindings.length; index++) saved.push(cells[index].bind(bindings[index][1]));
    return (): void => {
      for (let index = cells.length - 1; index >= 0; index--) cells[index].unbind(saved[index]);
    };
  }

  /** An undefined function makes the name unbound. */
  setFunction(name: LispSymbol, definition: LispFunction | undefined): void {
    const cell = this.cell(name);
    cell.function = definition && (cell.wrap?.(definition) ?? definition);
    cell.version++;
    redirectCalls(cell, cell.function ?? this.missingEntry(name));
  }

  /** The function that a function designator denotes. */
  toFunction(designator: Value): LispFunction {
    if (typeof designator === "function") return designator;
    if (designator instanceof LispSymbol) return this.cell(designator).function ?? this.missingFunction(designator);
    return (
      this.dialect.coerceToFunction?.(this, designator) ??
      this.signal(typeError(designator, lisp`(or function symbol)`))
    );
  }

  /** Calls a global function, by symbol or by spelling, and returns its first value. */
  call(name: LispSymbol | string, ...args: Value[]): Value {
    return this.cell(typeof name === "string" ? symbol(name) : name).entry(...args);
  }

  /** All the values of the call that has just returned `first`. */
  valuesOf(first: Value): Value[] {
    if (this.valueCount === 1) return [first];
    if (this.valueCount === 2) return [first, this.valueBuffer[1]];
    const values = this.valueBuffer.slice(0, this.valueCount);
    if (values.length > 0) values[0] = first;
    return values;
  }

  /** Fills the value register, and returns the first value. */
  produce(values: readonly Value[]): Value {
    this.valueCount = values.length;
    for (let index = 1; index < values.length; index++) this.valueBuffer[index] = values[index];
    return values.length > 0 ? values[0] : NIL;
  }

  /** Macros and what they call are mostly warm and not hot, so code is translated later while a file is compiled. */
  whileCompiling<Result>(body: () => Result): Result {
    const { host, hotEnough } = this;
    host.noteCompiling?.(true);
    this.hotEnough = Math.max(hotEnough, hotEnoughWhileCompiling);
    try {
      return body();
    } finally {
      this.hotEnough = hotEnough;
      host.noteCompiling?.(false);
    }
  }

  /** Runs `body` with the library's checkpoints reporting to this image. Every way into Lisp goes through here. */
  enter<Result>(body: () => Result): Result {
    const { tailCalls } = this;
    try {
      return watching(this.watchdog === undefined && this.alarm === undefined ? undefined : this, () =>
        withFloatTraps(this.floatTraps, body),
      );
    } finally {
      this.tailCalls = tailCalls;
    }
  }

  poll(): void {
    this.fuel = fuelPerPoll;
    try {
      if (this.alarm !== undefined && this.alarm[0] !== 0) this.keepingValues(this.onAlarm);
      if (this.watchdog !== undefined) this.keepingValues(this.watchdog);
      const { alarmClock } = this;
      if (alarmClock === undefined || performance.now() < alarmClock.time) return;
      this.alarmClock = undefined;
      this.keepingValues(alarmClock.ring);
    } catch (thrown: unknown) {
      // The next step polls again: this poll may have found the stack too full, and a program can stay that deep.
      this.fuel = 0;
      throw thrown;
    }
  }

  signal(fault: Fault): never {
    return this.dialect.signal(this, fault);
  }

  /**
   * Deals with what library code threw: a fault is signalled, and an exit goes on its way. So does a stack
   * overflow, as there is no room here to handle it. Any other JavaScript error becomes a Lisp error.
   */
  recover(thrown: unknown): never {
    if (thrown instanceof Fault) this.signal(thrown);
    if (!(thrown instanceof Error) || thrown instanceof Escape || isStackOverflow(thrown)) throw thrown;
    if (thrown instanceof StreamFailure) {
      const stream = this.dialect.standardStream?.(this, thrown.stream) ?? NIL;
      this.signal(errorOf("stream-error", { stream })`${thrown.message}`);
    }
    if (thrown instanceof RangeError) this.signal(errorOf("storage-condition")`The object is too large to be made.`);
    const detail = this.host.environmentVariable("SITU_DEBUG") === undefined ? undefined : thrown.stack;
    return this.signal(unsupportedError`Internal error in Situ: ${detail ?? thrown.message}`);
  }

  /** Runs code that throws faults, on behalf of an instruction. */
  signalling<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown: unknown) {
      return this.recover(thrown);
    }
  }

  unbound(name: LispSymbol): never {
    return this.signal(unboundVariable(name));
  }

  undefinedFunction(name: LispSymbol): never {
    return this.signal(undefinedFunction(name));
  }

  /** What code gets for a variable that is unbound: an error, after which the dialect may supply a value. */
  missingValue(name: LispSymbol): Value {
    return this.keepingValues(() => this.dialect.supplyValue?.(this, name) ?? this.unbound(name));
  }

  missingFunction(name: LispSymbol): LispFunction {
    return this.keepingValues(() => this.dialect.supplyFunction?.(this, name) ?? this.undefinedFunction(name));
  }

  private missingEntry(name: LispSymbol): LispFunction {
    return (...args: Value[]): Value => this.missingFunction(name)(...args);
  }

  /** For running Lisp at a point where the compiler expects no call, and so may have values in the register. */
  private keepingValues<Result>(body: () => Result): Result {
    const values = this.valuesOf(NIL);
    const result = body();
    this.produce(values);
    return result;
  }

  private variableCell(name: LispSymbol): Cell {
    const cell = this.cell(name);
    if (cell.constant) this.signal(simpleError`${name} is a constant, so its value cannot be changed.`);
    return cell;
  }

  private makeCell(name: LispSymbol): Cell {
    const definition = this.definitions.get(builtinFunctions, name)?.instantiate(this);
    const cell = new Cell(this, name, definition ?? this.missingEntry(name));
    cell.function = definition;
    this.enterCell(cell);
    const variable = this.definitions.get(builtinVariables, name);
    cell.constant = variable?.constant ?? isKeyword(name);
    cell.value = isKeyword(name) ? name : variable?.initialValue(this);
    this.journal?.watchCell(cell);
    if (variable === undefined && this.dialect.prepareCell?.(this, cell)) return cell;
    if (cell.constant || !this.observer?.watches(name)) return cell;
    return this.enterCell(new ObservedCell(this, this.observer, name, cell.entry, definition, cell.value));
  }

  private enterCell(cell: Cell): Cell {
    const { name } = cell;
    if (name.standardIndex >= 0) this.standardCells[name.standardIndex] = cell;
    else this.otherCells.set(name, cell);
    if (this.dialect.ownsSymbols === true && name.home?.shared === false) name.lastCell = cell;
    return cell;
  }
}

let stateCount = 0;

/** State that a part of the library keeps for each image. It is made when it is first asked for. */
export function imageState<State extends object>(create: (image: Image) => State): (image: Image) => State {
  const index = stateCount++;
  return (image: Image): State => {
    image.states[index] ??= create(image);
    // Only this function has the index. A weak map would keep the type, but costs more than most callers' work.
    return image.states[index] as State;
  };
}
