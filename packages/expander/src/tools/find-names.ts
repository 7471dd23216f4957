// Finds what each written name means, from the record of a top-level form's expansion.
import {
  gensym,
  isKeyword,
  isString,
  lisp,
  NIL,
  type Range,
  type Ranges,
  stringText,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  consesOf,
  type Definitions,
  Fault,
  LispSymbol,
  parseFunctionName,
  startsWith,
} from "@situ-lisp/reader/internal";
import type { Node, Variable } from "../core-tree.ts";
import { Environment, type ExpanderHost, globalVariables } from "../environment.ts";
import { isLambdaExpression } from "../special-operators/bindings.ts";
import { specialOperators } from "../special-operators/table.ts";
import type { ExpansionContext } from "../syntax.ts";
import { forEachNode } from "../traverse.ts";
import { cellsOf, type DefinerParts, type Details, takeApartDefinition } from "./definers.ts";
import { UnrunMacro } from "./imageless-host.ts";
import { definitionPlaces, type Entry, type Evidence, type Meaning, type NameTable, packageOf } from "./name-table.ts";
import type { DefinitionKind, GlobalDefinition, NameKind } from "./names.ts";
import { childrenAndAsides, type Visit, visitsIn } from "./visit.ts";

/** The kind of name that each kind of definition gives. The others name neither a variable nor an operator. */
const kindsOfNames: Readonly<Partial<Record<DefinitionKind, NameKind>>> = {
  function: "function",
  "generic-function": "function",
  method: "function",
  accessor: "function",
  macro: "macro",
  variable: "special",
  constant: "constant",
  "symbol-macro": "symbol-macro",
};

const namingFunctions: readonly Value[] = ["inline", "notinline", "ftype"].map(symbol);

function textOf(designator: Value | undefined): string | undefined {
  return designator !== undefined && isString(designator) ? stringText(designator) : undefined;
}

function variablesOf(node: Node): (Variable | undefined)[] {
  if (node.kind === "let" || node.kind === "labels") return node.bindings.map(({ variable }) => variable);
  if (node.kind !== "lambda") return [];
  const { required, optional, rest, keys = [] } = node.parameters;
  return [...required, rest, ...[...optional, ...keys].flatMap(({ variable, supplied }) => [variable, supplied])];
}

class NameFinder {
  constructor(
    private readonly table: NameTable,
    private readonly ranges: Ranges,
    private readonly context: ExpansionContext,
    private readonly definitions: Definitions,
    private readonly print: (form: Value) => string,
  ) {}

  visit(visit: Visit): void {
    const { form, environment, macro, tree } = visit;
    if (tree !== undefined) forEachNode(tree, (node: Node) => this.noteBindings(node));
    if (visit.failed) this.noteMentions(form, environment, new Set());
    if (form instanceof LispSymbol && form !== NIL && form !== T && !isKeyword(form))
      this.table.note(visit.origin.range, this.variable(form, environment), "reference");
    if (!(form instanceof Cons)) return;
    if (form.car instanceof LispSymbol) {
      // By now the form's own effects have happened, which may have made its operator a macro.
      const meaning = this.operator(form.car, environment);
      const kind = macro !== undefined ? "macro" : meaning.kind === "macro" ? "function" : meaning.kind;
      this.table.note(this.ranges.elements.get(form), { ...meaning, kind }, "reference");
      if (kind === "special-operator") this.noteParts(form, environment);
      else if (macro !== undefined && !visit.failed && macro.function === undefined) this.notePlaces(visit, form);
      // A local macro's code is traced as a `defmacro`, which calls no macro and defines nothing global.
      const isLocalMacro = macro === undefined && form.car === symbol("defmacro");
      if (!visit.failed && !isLocalMacro) this.noteDefinition(visit, form);
      if (form.car === symbol("slot-value") || form.car === symbol("slot-boundp")) this.noteSlot(form);
    }
    if (specialOperators.has(form.car) || isLambdaExpression(form.car)) this.noteDeclarations(visit);
  }

  private global(namespace: "variable" | "function", name: LispSymbol): Entry {
    return this.table.global(namespace, name, this.definitions);
  }

  private noteSlot(call: Cons): void {
    const argument = cellsOf(call)[2]?.car ?? NIL;
    const cell = startsWith(argument, symbol("quote")) ? cellsOf(argument)[1] : undefined;
    const range = cell && this.ranges.elements.get(cell);
    if (cell?.car instanceof LispSymbol && this.table.isWritten(range, cell.car))
      this.table.mentioned.set(range, { name: cell.car.name, package: packageOf(cell.car), range, role: "slot" });
  }

  private ofVariable(variable: Variable): Meaning {
    const { name, origin, namespace } = variable;
    if (variable.special) return { name, kind: "special", entry: this.global("variable", name) };
    const entry = this.table.local(name, origin.range, variable, namespace === "variable" && variable.ignorable);
    return { name, kind: namespace === "variable" ? "lexical" : "function", entry };
  }

  private variable(name: LispSymbol, environment: Environment): Meaning {
    const local = environment.lookup("variables", name);
    if (local?.kind === "lexical") return this.ofVariable(local.variable);
    if (local?.kind === "symbol-macro" && local.origin !== undefined)
      return { name, kind: local.kind, entry: this.table.local(name, local.origin.range, local.origin, false) };
    const kind = (local ?? environment.definitions.get(globalVariables, name))?.kind ?? "undeclared";
    return { name, kind, entry: this.global("variable", name) };
  }

  private operator(name: LispSymbol, environment: Environment): Meaning {
    const local = environment.lookup("functions", name);
    if (local?.kind === "function") return this.ofVariable(local.variable);
    if (local !== undefined)
      return { name, kind: "macro", entry: this.table.local(name, local.origin.range, local, false) };
    const kind = specialOperators.has(name) ? "special-operator" : environment.macro(name) ? "macro" : "function";
    return { name, kind, entry: this.global("function", name) };
  }

  private noteVariable(cell: Cons, environment: Environment, evidence: Evidence): void {
    if (cell.car instanceof LispSymbol)
      this.table.note(this.ranges.elements.get(cell), this.variable(cell.car, environment), evidence);
  }

  /** The `(setf name)` that a place expands into was not written, but its `name` was. */
  private noteFunctionName(cell: Cons, environment: Environment, evidence: Evidence): void {
    const name = parseFunctionName(cell.car);
    const inner = cellsOf(cell.car)[1];
    const range: Range | undefined = this.ranges.elements.get(cell) ?? this.ranges.elements.get(inner);
    if (name !== undefined) this.table.note(range, this.operator(name, environment), evidence);
  }

  private noteBindings(node: Node): void {
    for (const variable of variablesOf(node))
      if (variable !== undefined) this.table.note(variable.origin.range, this.ofVariable(variable), "binding");
  }

  /** A defining form that a library's definer has expanded into is part of that one. */
  private noteDefinition({ origin, environment }: Visit, form: Cons): void {
    const { table, ranges } = this;
    const whole = origin.range;
    if (whole === undefined) return;
    let definedPackage: string | undefined;
    const designated = ({ car }: Cons): string | undefined => (car instanceof LispSymbol ? car.name : textOf(car));
    const add = (
      name: LispSymbol,
      cell: Cons,
      kind: DefinitionKind,
      { lambdaList, documentation }: Details = {},
    ): void => {
      const range = ranges.elements.get(cell) ?? ranges.elements.get(cellsOf(cell.car)[1]) ?? whole;
      const isKnown = (known: GlobalDefinition): boolean =>
        known.form === whole && known.name === name.name && kindsOfNames[known.kind] === kindsOfNames[kind];
      if (table.definitions.some(isKnown)) return;
      table.definitions.push({
        name: name.name,
        package: packageOf(name),
        kind,
        range,
        madeUp: kind !== "package" && !table.isWritten(range, name),
        form: whole,
        lambdaList:
          lambdaList === undefined
            ? undefined
            : lambdaList === NIL
              ? "()"
              : this.print(lambdaList).replace(/\n\s*/g, " "),
        documentation: textOf(documentation),
      });
      if (kindsOfNames[kind] !== undefined) this.noteGlobal(name, range, kind);
      else if (kind !== "package") parts.mention(cell, "type");
    };
    const parts: DefinerParts = {
      define: (cell, kind, details): void => {
        if (kind === "package") definedPackage = designated(cell);
        const name = kind === "package" ? gensym(definedPackage) : parseFunctionName(cell.car);
        if (name !== undefined && name !== NIL) add(name, cell, kind, details);
      },
      derive: (name, cell, kind, details) => add(environment.intern(name), cell, kind, details),
      mention: (cell, role): void => {
        const [name, range] = [designated(cell), ranges.elements.get(cell)];
        const home = role === "export" || !(cell.car instanceof LispSymbol) ? definedPackage : packageOf(cell.car);
        if (name !== undefined && range !== undefined) table.mentioned.set(range, { name, package: home, range, role });
      },
      declare: (cell) => this.noteFunctionName(cell, environment, "declaration"),
      proclaim: (specifier) => this.noteDeclaration(lisp`(declare ${specifier})`, environment),
    };
    takeApartDefinition(form, parts);
  }

  /** A method defines its function only if nothing else has. */
  private noteGlobal(name: LispSymbol, range: Range, kind: DefinitionKind): void {
    const nameKind = kindsOfNames[kind] ?? "function";
    const namespace = nameKind === "function" || nameKind === "macro" ? "function" : "variable";
    const entry = this.global(namespace, name);
    const isFurther = kind === "method" && (entry.range !== undefined || name.home?.shared === true);
    if (!isFurther && entry.range?.source !== range.source) {
      entry.range = range;
      if (!name.home?.shared) this.definitions.set(definitionPlaces[namespace], name, range);
    }
    this.table.note(range, { name, kind: nameKind, entry }, isFurther ? "declaration" : "binding");
  }

  /** The names in a special form that are not forms, and that the core tree does not bind. */
  private noteParts(form: Cons, environment: Environment): void {
    const args = cellsOf(form.cdr);
    if (args.length === 0) return;
    if (form.car === symbol("function")) this.noteFunctionName(args[0], environment, "reference");
    if (form.car === symbol("setq"))
      for (let index = 0; index < args.length; index += 2) this.noteVariable(args[index], environment, "assignment");
    if (form.car !== symbol("macrolet") && form.car !== symbol("symbol-macrolet")) return;
    const kind = form.car === symbol("macrolet") ? "macro" : "symbol-macro";
    for (const { car: definition } of cellsOf(args[0].car)) {
      if (!(definition instanceof Cons && definition.car instanceof LispSymbol)) continue;
      const [name, range] = [definition.car, this.ranges.elements.get(definition)];
      this.table.note(range, { name, kind, entry: this.table.local(name, range, definition, false) }, "binding");
    }
  }

  /** Declarations speak of the names as the first form after them sees them. */
  private noteDeclarations({ form, children }: Visit): void {
    const byCell = new Map(children.map((child: Visit) => [child.cell, child]));
    const lists = new Set(children.length > 0 ? [form] : []);
    for (const list of lists) {
      const pending: Value[] = [];
      for (const cell of cellsOf(list)) {
        const child = byCell.get(cell);
        if (child !== undefined) {
          for (const declaration of pending.splice(0)) this.noteDeclaration(declaration, child.environment);
        } else if (startsWith(cell.car, symbol("declare"))) pending.push(cell.car);
        else if (cell.car instanceof Cons) lists.add(cell.car);
      }
    }
  }

  private noteDeclaration(declaration: Value, environment: Environment): void {
    for (const { car: specifier } of cellsOf(declaration).slice(1)) {
      const [head, ...items] = cellsOf(specifier);
      if (head === undefined || head.car === symbol("optimize")) continue;
      for (const item of items.slice(head.car === symbol("type") || head.car === symbol("ftype") ? 1 : 0)) {
        const quoted = startsWith(item.car, symbol("function")) ? cellsOf(item.car)[1] : undefined;
        if (quoted || namingFunctions.includes(head.car))
          this.noteFunctionName(quoted ?? item, environment, "declaration");
        else this.noteVariable(item, environment, "declaration");
      }
    }
  }

  /** `setf` and its kin expand a place themselves, so the expander never meets it. Running them again shows which. */
  private notePlaces({ macro, origin, environment }: Visit, form: Cons): void {
    const cells = [...(consesOf(form.cdr) ?? [])];
    const isOwnMacro = ({ car }: Cons): boolean =>
      car instanceof LispSymbol &&
      (environment.symbolMacro(car) !== undefined || (!car.home?.shared && environment.macro(car) !== undefined));
    if (macro === undefined || !cells.some(isOwnMacro)) return;
    const { host } = environment;
    const expanded = new Set<Value>();
    const watching: ExpanderHost = Object.create(host);
    watching.applyMacro = (inner, place, scope): Value => {
      expanded.add(place);
      return host.applyMacro(inner, place, scope);
    };
    try {
      this.context.runMacro(macro, { form, origin }, new Environment(watching, environment.scopes));
    } catch (thrown: unknown) {
      if (!(thrown instanceof Fault)) throw thrown;
    }
    const quoted = new Set(cells.filter(({ car }: Cons) => car === symbol("quote")).map(({ cdr }: Cons) => cdr));
    for (const cell of cells) {
      if (expanded.has(cell)) this.noteFunctionName(cell, environment, "reference");
      else if (expanded.has(cell.car) && !quoted.has(cell)) this.noteVariable(cell, environment, "place");
    }
  }

  /** Any local name in a form that was not expanded may be used there, and so may any in the macros that it names. */
  private noteMentions(form: Value, environment: Environment, seen: Set<UnrunMacro>): void {
    const isInText = seen.size === 0;
    for (const cell of consesOf(form, undefined, Infinity) ?? []) {
      const { car: name } = cell;
      if (!(name instanceof LispSymbol)) continue;
      const range = isInText ? this.ranges.elements.get(cell) : undefined;
      for (const meaning of [this.variable(name, environment), this.operator(name, environment)])
        this.table.note(meaning.entry.global ? undefined : range, meaning, "mention");
      const macro = environment.macro(name);
      if (macro instanceof UnrunMacro && !seen.has(macro))
        this.noteMentions(macro.definition, environment, seen.add(macro));
    }
  }
}

export function findNames(
  root: Visit,
  context: ExpansionContext,
  table: NameTable,
  print: (form: Value) => string,
): void {
  const { ranges } = context;
  if (ranges === undefined) return;
  if (root.form instanceof LispSymbol) table.written.set(root.origin.range, root.form);
  for (const [{ car }, range] of ranges.written.elements) {
    const name = parseFunctionName(car);
    if (name !== undefined && !table.written.has(range)) table.written.set(range, name);
  }
  for (const [{ cdr }, range] of ranges.written.tails) if (cdr instanceof LispSymbol) table.written.set(range, cdr);
  const finder = new NameFinder(table, ranges, context, root.environment.definitions, print);
  for (const visit of visitsIn(root, childrenAndAsides)) finder.visit(visit);
}
