// A function cell holds any object: a function, a symbol, `(macro . expander)`, a lambda list, `(autoload ...)`.
// The core knows only functions and macros, so setting a cell also sets what the object amounts to there.

import { inlineExpansions, type Macro, macros, transforms } from "@situ-lisp/expander/internal";
import { cdr, type LispFunction, listItems, listOf, NIL, type Signature, T, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, lambdaListPattern, Namespace, startsWith } from "@situ-lisp/reader/internal";
import { codeOf, type Image, primitives } from "@situ-lisp/runtime/internal";
import { signal } from "./errors.ts";
import { currentEnvironment, macroOfExpander } from "./macroexpand.ts";
import { OpaqueObject } from "./objects.ts";
import { emacsFunction } from "./section.ts";
import { supplierOf } from "./supplier.ts";
import { el, symbolName } from "./symbols.ts";

const MACRO = el("macro");
const AUTOLOAD = el("autoload");

/** The contents of the cells that hold something other than a function. */
const contents = new Namespace<Value>("function cell");
/** The symbols whose cells have named this one. */
const aliases = new Namespace<readonly LispSymbol[]>("alias");

export class SpecialForm extends OpaqueObject {
  constructor(
    readonly name: LispSymbol,
    readonly macro: Macro,
  ) {
    super();
  }

  get typeName(): string {
    return "subr";
  }

  describe(): string {
    return `subr ${symbolName(this.name)}`;
  }
}

function reify(image: Image, name: LispSymbol, macro: Macro): Value {
  if (macro.special) return new SpecialForm(name, macro);
  const expander = emacsFunction(image, name, "&rest arguments", (_, args) =>
    macro.expand(new Cons(name, listOf(args)), currentEnvironment(image)),
  );
  return new Cons(MACRO, expander);
}

/** NIL for a void cell. */
export function symbolFunction(image: Image, name: LispSymbol): Value {
  const { definitions } = image;
  supplierOf(image)?.supplyFunction(name);
  const found = definitions.get(contents, name) ?? image.cell(name).function;
  const macro = found === undefined ? definitions.get(macros, name) : undefined;
  if (macro === undefined) return found ?? NIL;
  const made = reify(image, name, macro);
  definitions.set(contents, name, made);
  return made;
}

/** Whether a call would find a function, which is not made for the asking. */
export function hasFunction(image: Image, name: LispSymbol): boolean {
  return image.cell(name).function !== undefined || (supplierOf(image)?.offersFunction(name) ?? false);
}

/** Follows a chain of symbols to its end. */
export function indirectFunction(image: Image, designator: Value): Value {
  const seen: Value[] = [];
  let current = designator;
  for (; current instanceof LispSymbol && current !== NIL; current = symbolFunction(image, current)) {
    if (seen.includes(current)) throw signal("cyclic-function-indirection", designator);
    seen.push(current);
  }
  return current;
}

export function isAutoload(definition: Value): boolean {
  return startsWith(definition, AUTOLOAD);
}

export function isMacroDefinition(definition: Value): boolean {
  const type = isAutoload(definition) ? listItems(definition)[4] : NIL;
  return startsWith(definition, MACRO) || type === MACRO || type === T;
}

export function isLambdaList(definition: Value): boolean {
  return startsWith(definition, el("lambda")) || startsWith(definition, el("closure"));
}

/** As `functionp`. */
export function isFunctionDesignator(image: Image, designator: Value): boolean {
  const definition = indirectFunction(image, designator);
  if (isAutoload(definition)) return designator instanceof LispSymbol && (listItems(definition)[4] ?? NIL) === NIL;
  return typeof definition === "function" || isLambdaList(definition);
}

export function signatureOfFunction(callee: LispFunction): Signature | undefined {
  return codeOf(callee)?.signature ?? (callee.description && lambdaListPattern(callee.description.lambdaList));
}

function macroOfDefinition(image: Image, name: LispSymbol, definition: Value): Macro | undefined {
  if (definition instanceof SpecialForm) return definition.macro;
  if (startsWith(definition, MACRO)) return macroOfExpander(image, cdr(definition));
  if (definition instanceof LispSymbol) {
    const isMacro = image.definitions.get(macros, definition) && !image.cell(definition).function;
    return isMacro ? { expand: (form) => new Cons(definition, cdr(form)) } : undefined;
  }
  if (!isMacroDefinition(definition)) return undefined;
  return {
    expand(form: Value): Value {
      image.call(el("autoload-do-load"), definition, name);
      return new Cons(name, cdr(form));
    },
  };
}

function functionOfDefinition(image: Image, name: LispSymbol, definition: Value): LispFunction | undefined {
  if (typeof definition === "function") return definition;
  if (definition === NIL) return undefined;
  if (!isAutoload(definition)) return (...args: Value[]) => image.toFunction(definition)(...args);
  return (...args: Value[]) => image.toFunction(image.call(el("autoload-do-load"), definition, name))(...args);
}

function install(image: Image, name: LispSymbol, definition: Value, installed: Set<LispSymbol>): void {
  const { definitions } = image;
  installed.add(name);
  const macro = macroOfDefinition(image, name, definition);
  // A function such as `require` keeps its rule for top level, which calls whatever its cell holds.
  const keepsRule = macro === undefined && definitions.get(macros, name)?.special && image.cell(name).function;
  if (!keepsRule) definitions.set(macros, name, macro);
  image.setFunction(name, macro === undefined ? functionOfDefinition(image, name, definition) : undefined);
  for (const alias of definitions.get(aliases, name) ?? []) {
    if (definitions.get(contents, alias) === name && !installed.has(alias)) install(image, alias, name, installed);
  }
}

/** As `fset`. NIL makes the cell void. */
export function setSymbolFunction(image: Image, name: LispSymbol, definition: Value): void {
  const { definitions } = image;
  if (name === NIL && definition !== NIL) throw signal("setting-constant", name);
  if (supplierOf(image)?.admitsFunction(name) === false) return;
  definitions.set(contents, name, typeof definition === "function" || definition === NIL ? undefined : definition);
  // Code that is compiled from now on must call the new definition.
  for (const shortCut of [transforms, inlineExpansions, primitives] as const) {
    if (definitions.get<unknown>(shortCut, name) !== undefined) definitions.set<unknown>(shortCut, name, undefined);
  }
  if (definition instanceof LispSymbol && definition !== NIL) {
    const known = definitions.get(aliases, definition) ?? [];
    if (!known.includes(name)) definitions.set(aliases, definition, [...known, name]);
  }
  install(image, name, definition, new Set());
}
