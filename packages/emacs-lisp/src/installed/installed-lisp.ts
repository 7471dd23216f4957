// Supplies the definitions that Emacs starts with and Situ lacks, one form at a time, when a name is first needed.
//
// A function is needed when it is called or its cell is read, and a macro when the expander looks it up. A variable is
// special from the start, and its forms are evaluated when its cell is first read, set or bound. Nothing is supplied
// for a name that Situ or the program has defined. A library that a program requires is loaded whole.

import type { Environment } from "@situ-lisp/expander";
import { globalVariables, macros } from "@situ-lisp/expander/internal";
import { type LispSymbol, NIL, Source, T, type Value } from "@situ-lisp/reader";
import { Definitions, fromBoolean, type Namespace } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Cell, type Host, type Image, type InstalledEmacs } from "@situ-lisp/runtime/internal";
import { compilerState } from "../compilation/compilation.ts";
import { signallingFaults } from "../errors/handlers.ts";
import { evaluateSyntax, unitEnvironment } from "../evaluation/evaluate.ts";
import { attemptOnFile } from "../loading/paths.ts";
import { formReader, hasLexicalCookie } from "../loading/source-forms.ts";
import { patternMacros } from "../patterns/matcher.ts";
import { places } from "../places/protocol.ts";
import { matchStateOf } from "../regexps/search.ts";
import { isLexical } from "../support/environments.ts";
import { builtinProperties } from "../support/properties.ts";
import { standIns } from "../support/section.ts";
import type { Supplier } from "../support/supplier.ts";
import { el, obarray, symbolName } from "../support/symbols.ts";
import { loadableLibrary } from "./compiled-libraries.ts";
import {
  completedLibraries,
  type Entry,
  functionEntries,
  nameIndexOf,
  sourcePath,
  sourceText,
  variableEntries,
} from "./name-index.ts";

/** An image's definitions, with the macros and special variables of the installed Emacs behind it. */
export class SuppliedDefinitions extends Definitions {
  supplier: InstalledLisp | undefined = undefined;

  override get<Meaning>(namespace: Namespace<Meaning>, name: LispSymbol): Meaning | undefined {
    const own = super.get(namespace, name);
    if (own !== undefined && namespace.index === builtinFunctions.index)
      return this.supplier?.replacesStandIn(name) ? undefined : own;
    const mayBeSupplied =
      own === undefined && (namespace.index === macros.index || namespace.index === globalVariables.index);
    if (!mayBeSupplied || name.home !== obarray) return own;
    const isSupplied =
      namespace.index === macros.index ? this.supplier?.supplyMacro(name) : this.supplier?.declareVariable(name);
    return isSupplied ? super.get(namespace, name) : undefined;
  }
}

const noEntries: readonly Entry[] = [];

export class InstalledLisp implements Supplier {
  private readonly entries = new Map<LispSymbol, readonly Entry[]>();
  /** The names whose functions are in their cells, or are on their way there. */
  private readonly settledFunctions = new Set<LispSymbol>();
  private readonly programFunctions = new Set<LispSymbol>();
  private readonly settledProperties = new Set<LispSymbol>();
  private readonly declaredVariables = new Set<LispSymbol>();
  /** The forms that have been begun, by file and offset. */
  private readonly evaluated = new Set<string>();
  private readonly files = new Map<string, { readonly source: Source; readonly environment: Environment }>();
  /** What gives each cell that is still waiting its value. */
  private readonly initializers = new Map<LispSymbol, () => void>();
  private isSupplying = false;

  constructor(
    private readonly image: Image,
    private readonly emacs: InstalledEmacs,
    private readonly library: Definitions,
    private readonly createImage: (host: Host) => Image,
  ) {}

  replacesStandIn(name: LispSymbol): boolean {
    return this.library.get(standIns, name) !== undefined && functionEntries(this.entriesOf(name)).length > 0;
  }

  offersFunction(name: LispSymbol): boolean {
    return this.pendingFunction(name).length > 0;
  }

  supplyFunction(name: LispSymbol): void {
    const entries = this.pendingFunction(name);
    if (entries.length === 0) return;
    this.settledFunctions.add(name);
    this.evaluate(entries);
  }

  supplyMacro(name: LispSymbol): boolean {
    const mayBeMacro = this.pendingFunction(name).some(({ role }: Entry) => role !== "function");
    if (mayBeMacro) this.supplyFunction(name);
    return mayBeMacro;
  }

  admitsFunction(name: LispSymbol): boolean {
    if (this.entriesOf(name).length === 0) return true;
    if (this.isSupplying && (this.isBuiltIn(name) || this.programFunctions.has(name))) return false;
    if (!this.isSupplying) this.programFunctions.add(name);
    this.settledFunctions.add(name);
    return true;
  }

  supplyProperties(name: LispSymbol): void {
    const entries = this.entriesOf(name);
    if (entries.length === 0 || this.settledProperties.has(name)) return;
    this.settledProperties.add(name);
    if (
      this.isBuiltIn(name) ||
      [builtinProperties, patternMacros].some((each) => this.library.get<unknown>(each, name) !== undefined)
    )
      return;
    this.evaluate(entries.filter(({ role }: Entry) => role === "property"));
  }

  supplyPlace(name: LispSymbol): void {
    // A function may declare its own setter.
    this.supplyFunction(name);
    if (this.library.get(places, name) === undefined && !this.programFunctions.has(name))
      this.evaluate(this.entriesOf(name).filter(({ role }: Entry) => role === "setter"));
  }

  supplyClass(name: LispSymbol): void {
    this.evaluate(this.entriesOf(name).filter(({ role }: Entry) => role === "class"));
  }

  declareVariable(name: LispSymbol): boolean {
    if (this.declaredVariables.has(name) || variableEntries(this.entriesOf(name)).length === 0) return false;
    this.declaredVariables.add(name);
    this.image.definitions.tableOf(globalVariables).set(name, { kind: "special" });
    return true;
  }

  supplyVariable(name: LispSymbol): void {
    this.initializers.get(this.image.cell(name).name)?.();
  }

  prepareCell(cell: Cell): boolean {
    const entries = variableEntries(this.entriesOf(cell.name));
    if (entries.length === 0) return this.offersFunction(cell.name);
    const initialize = (): Cell => {
      this.initializers.delete(cell.name);
      Object.defineProperty(cell, "value", { value: undefined, writable: true });
      Reflect.deleteProperty(cell, "bind");
      this.evaluate(entries);
      return cell;
    };
    this.initializers.set(cell.name, initialize);
    Object.defineProperty(cell, "value", {
      get: () => initialize().value,
      set(value: Value | undefined): void {
        initialize().value = value;
      },
    });
    cell.bind = (value: Value | undefined) => initialize().bind(value);
    return true;
  }

  names(): string[] {
    return nameIndexOf(this.emacs).names();
  }

  hasName(name: string): boolean {
    return this.entriesNamed(name).length > 0;
  }

  hasFeature(name: LispSymbol): boolean {
    return this.entriesOf(name).some(
      ({ role, file }) => role === "feature" && nameIndexOf(this.emacs).isPreloaded(file),
    );
  }

  hasLibrary(path: string): boolean {
    return (
      path.startsWith(`${this.emacs.directories[0]}/`) && path.endsWith(".el") && this.emacs.stamp(path) !== undefined
    );
  }

  loadLibrary(path: string, load: (bytes: Uint8Array) => void): void {
    const file = path.slice(this.emacs.directories[0].length + 1, -".el".length);
    if (nameIndexOf(this.emacs).isPreloaded(file) || completedLibraries.includes(file)) return;
    const bytes = loadableLibrary(this.image, this.emacs, path, this.createImage);
    this.apartFromProgram(false, () => load(bytes));
  }

  private entriesNamed(name: string): readonly Entry[] {
    return attemptOnFile("Reading Emacs’s Lisp", this.emacs.directories[0], () => nameIndexOf(this.emacs)).entriesOf(
      name,
    );
  }

  private entriesOf(name: LispSymbol): readonly Entry[] {
    if (name.home !== obarray && name !== T) return noEntries;
    let found = this.entries.get(name);
    if (found === undefined) {
      found = this.entriesNamed(symbolName(name));
      this.entries.set(name, found);
    }
    return found;
  }

  private isBuiltIn(name: LispSymbol): boolean {
    return (
      (this.library.get(builtinFunctions, name) ?? this.library.get(macros, name)) !== undefined &&
      !this.replacesStandIn(name)
    );
  }

  private pendingFunction(name: LispSymbol): readonly Entry[] {
    if (this.settledFunctions.has(name) || this.isBuiltIn(name)) return noEntries;
    const entries = this.entriesOf(name);
    return entries.length === 0 ? entries : functionEntries(entries);
  }

  private evaluate(entries: readonly Entry[]): void {
    if (entries.length > 0) this.apartFromProgram(true, () => entries.forEach(this.evaluateForm, this));
  }

  private evaluateForm({ file, offset }: Entry): void {
    if (this.evaluated.has(`${file} ${offset}`)) return;
    this.evaluated.add(`${file} ${offset}`);
    const { source, environment } = this.open(file);
    const form = formReader(this.image, source, offset)();
    const lexical = fromBoolean(isLexical(environment));
    if (form !== undefined)
      this.image.bind(el("lexical-binding"), lexical, () => evaluateSyntax(form, environment, form.ranges));
  }

  private open(file: string): { readonly source: Source; readonly environment: Environment } {
    const known = this.files.get(file);
    if (known !== undefined) return known;
    const path = sourcePath(this.emacs, file);
    const source = new Source(
      path,
      attemptOnFile("Cannot open load file", path, () => sourceText(this.emacs, file)),
    );
    const opened = { source, environment: unitEnvironment(this.image, hasLexicalCookie(source), { isLibrary: true }) };
    this.files.set(file, opened);
    for (const declaration of nameIndexOf(this.emacs).entriesOf(`${file}.el`)) this.evaluateForm(declaration);
    return opened;
  }

  /** The program must not be able to tell when this happens, and what it is in the midst of must not matter. */
  private apartFromProgram(isSupplying: boolean, body: () => void): void {
    const { image } = this;
    const [compiler, matches] = [compilerState(image), matchStateOf(image)];
    const saved = { isSupplying: this.isSupplying, compilation: compiler.current, match: matches.last };
    const bindings: [LispSymbol, Value][] = [
      [el("macroexpand-all-environment"), NIL],
      [el("byte-compile-current-file"), NIL],
    ];
    if (isSupplying) bindings.push([el("load-file-name"), NIL]);
    const run = (): void => image.bindAll(bindings, () => signallingFaults(image, body));
    this.isSupplying = isSupplying;
    compiler.current = undefined;
    try {
      if (image.observer === undefined) run();
      else image.observer.unobserved(run);
    } finally {
      this.isSupplying = saved.isSupplying;
      compiler.current = saved.compilation;
      matches.last = saved.match;
    }
  }
}
