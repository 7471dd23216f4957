// Finds what each written name means, from the record of a top-level form's expansion.
import {
  Cons,
  consesOf,
  Fault,
  isKeyword,
  isProperList,
  LispSymbol,
  NIL,
  parseFunctionName,
  type Range,
  type Ranges,
  startsWith,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Node, Variable } from "../core-tree.ts";
import { Environment, type ExpanderHost, globalVariables } from "../environment.ts";
import { isLambdaExpression } from "../special-operators/bindings.ts";
import { specialOperators } from "../special-operators/table.ts";
import type { ExpansionContext } from "../syntax.ts";
import { forEachNode } from "../traverse.ts";
import { UnrunMacro } from "./imageless-host.ts";
import type { Evidence, Meaning, NameTable } from "./name-table.ts";
import type { NameKind } from "./names.ts";
import { childrenAndAsides, type Visit, visitsIn } from "./visit.ts";

const definers: ReadonlyMap<Value, NameKind> = new Map([
  [symbol("defun"), "function"],
  [symbol("defgeneric"), "function"],
  [symbol("defmacro"), "macro"],
  [symbol("defvar"), "special"],
  [symbol("defparameter"), "special"],
  [symbol("defconstant"), "constant"],
  [symbol("define-symbol-macro"), "symbol-macro"],
]);

const namingFunctions: readonly Value[] = ["inline", "notinline", "ftype"].map(symbol);

/** The conses of a proper list. Anything else has been reported, and has none. */
function cellsOf(list: Value): Cons[] {
  const cells: Cons[] = [];
  if (isProperList(list)) for (let cell = list; cell instanceof Cons; cell = cell.cdr) cells.push(cell);
  return cells;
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
      if (macro !== undefined) this.noteDefinition(form, environment);
    }
    if (specialOperators.has(form.car) || isLambdaExpression(form.car)) this.noteDeclarations(visit);
  }

  private ofVariable(variable: Variable): Meaning {
    const { name, origin, namespace } = variable;
    if (variable.special) return { name, kind: "special", entry: this.table.global("variable", name) };
    const entry = this.table.local(name, origin.range, variable, namespace === "variable" && variable.ignorable);
    return { name, kind: namespace === "variable" ? "lexical" : "function", entry };
  }

  private variable(name: LispSymbol, environment: Environment): Meaning {
    const local = environment.lookup("variables", name);
    if (local?.kind === "lexical") return this.ofVariable(local.variable);
    if (local?.kind === "symbol-macro" && local.origin !== undefined)
      return { name, kind: local.kind, entry: this.table.local(name, local.origin.range, local.origin, false) };
    const kind = (local ?? environment.definitions.get(globalVariables, name))?.kind ?? "undeclared";
    return { name, kind, entry: this.table.global("variable", name) };
  }

  private operator(name: LispSymbol, environment: Environment): Meaning {
    const local = environment.lookup("functions", name);
    if (local?.kind === "function") return this.ofVariable(local.variable);
    if (local !== undefined)
      return { name, kind: "macro", entry: this.table.local(name, local.origin.range, local, false) };
    const kind = specialOperators.has(name) ? "special-operator" : environment.macro(name) ? "macro" : "function";
    return { name, kind, entry: this.table.global("function", name) };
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

  private noteDefinition(form: Cons, environment: Environment): void {
    const [, cell] = cellsOf(form);
    const name = cell && parseFunctionName(cell.car);
    const kind = definers.get(form.car);
    if (form.car === symbol("defmethod") && cell) this.noteFunctionName(cell, environment, "declaration");
    if (kind === undefined || name === undefined) return;
    const entry = this.table.global(kind === "function" || kind === "macro" ? "function" : "variable", name);
    const range = this.ranges.elements.get(cell);
    entry.range ??= range;
    this.table.note(range, { name, kind, entry }, "binding");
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

export function findNames(root: Visit, context: ExpansionContext, table: NameTable): void {
  const { ranges } = context;
  if (ranges === undefined) return;
  if (root.form instanceof LispSymbol) table.written.set(root.origin.range, root.form);
  for (const [{ car }, range] of ranges.written.elements) {
    const name = parseFunctionName(car);
    if (name !== undefined && !table.written.has(range)) table.written.set(range, name);
  }
  for (const [{ cdr }, range] of ranges.written.tails) if (cdr instanceof LispSymbol) table.written.set(range, cdr);
  const finder = new NameFinder(table, ranges, context);
  for (const visit of visitsIn(root, childrenAndAsides)) finder.visit(visit);
}
