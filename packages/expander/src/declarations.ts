import { isKeyword, isString, lisp, listItems, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkFormList,
  destructure,
  formItems,
  LispSymbol,
  parseFunctionName,
  programError,
  startsWith,
} from "@situ-lisp/reader/internal";
import type { Variable } from "./core-tree.ts";
import { declarationNames, type Environment, globalVariables } from "./environment.ts";
import { malformed, type Syntax, symbolOf } from "./syntax.ts";

const DECLARE = symbol("declare");
const SAFETY = symbol("safety");

/** How many declarations and documentation strings a body starts with, and which is the documentation. */
export function measurePreamble(
  body: readonly Value[],
  documented: boolean,
): { length: number; documentation: number } {
  let documentation = -1;
  let length = 0;
  for (; length < body.length; length++) {
    if (documented && documentation < 0 && length < body.length - 1 && isString(body[length])) documentation = length;
    else if (!startsWith(body[length], DECLARE)) break;
  }
  return { length, documentation };
}

export interface ParsedBody {
  /** Whole `(declare ...)` forms. */
  readonly declarations: Value[];
  readonly documentation: Value | undefined;
  readonly forms: Value[];
}

/** Splits a body for a macro. With `documented`, a string among the declarations is documentation. */
export function parseBody(body: readonly Value[], documented: boolean = false): ParsedBody {
  const { length, documentation } = measurePreamble(body, documented);
  return {
    declarations: body.slice(0, length).filter((_, index: number) => index !== documentation),
    documentation: documentation < 0 ? undefined : body[documentation],
    forms: body.slice(length),
  };
}

/** `(quality value)` or a bare quality, which means 3. */
export function parseQuality(item: Value): [LispSymbol, number] {
  const [name, level = 3] = item instanceof Cons ? destructure("quality &optional value", item) : [item];
  if (name instanceof LispSymbol && typeof level === "number") return [name, level];
  throw programError`${item} is not an optimize quality.`;
}

/** The declarations at the head of one body. */
export class Declarations {
  private readonly specials = new Set<LispSymbol>();
  private readonly ignorable = new Set<LispSymbol>();
  private readonly types = new Map<LispSymbol, Value>();
  private readonly inlining = new Map<LispSymbol, "inline" | "notinline">();
  private readonly qualities = new Map<LispSymbol, number>();
  private readonly others: Value[] = [];

  /** Most bodies have none, so they share this. */
  static readonly none = new Declarations();

  static parse(specifiers: readonly Value[], environment: Environment): Declarations {
    if (specifiers.length === 0) return Declarations.none;
    const parsed = new Declarations();
    for (const specifier of specifiers) parsed.add(specifier, environment);
    return parsed;
  }

  /** Makes the variable that `name` binds, and the environment in which it is visible. */
  bind(name: Syntax, environment: Environment): { variable: Variable; environment: Environment } {
    const bound = symbolOf(name, "a variable");
    const global = environment.definitions.get(globalVariables, bound);
    if (global?.kind === "constant" || bound === NIL || bound === T || isKeyword(bound)) {
      throw malformed(name)`${bound} is a constant, so it cannot be bound as a variable.`;
    }
    const type = this.types.get(bound);
    const safety = type === undefined ? 0 : (this.qualities.get(SAFETY) ?? environment.quality(SAFETY));
    const variable: Variable = {
      name: bound,
      namespace: "variable",
      special: global?.kind === "special" || this.specials.has(bound),
      declaredType: type === undefined ? undefined : { specifier: type, safety },
      ignorable: this.ignorable.has(bound),
      origin: name.origin,
    };
    const meaning = variable.special
      ? ({ kind: "special", type } as const)
      : ({ kind: "lexical", variable, type } as const);
    return { variable, environment: environment.extend("variables", bound, meaning) };
  }

  /** The type that an `ftype` declaration here gives a function. */
  functionType(name: LispSymbol): Value | undefined {
    for (const specifier of this.others) {
      const [head, type, ...names] = formItems(specifier);
      if (head === symbol("ftype") && names.some((each: Value) => parseFunctionName(each) === name)) return type;
    }
    return undefined;
  }

  declaresSpecial(name: LispSymbol): boolean {
    return this.specials.has(name);
  }

  /** The environment of the body: the free declarations, which do not cover initial value forms (CLHS 3.3.4). */
  applyTo(environment: Environment): Environment {
    if (this === Declarations.none) return environment;
    let result = environment;
    for (const name of this.specials) result = result.extend("variables", name, { kind: "special" });
    for (const [name, type] of this.types) {
      const meaning = result.lookup("variables", name);
      if (meaning !== undefined && meaning.type !== type)
        result = result.extend("variables", name, { ...meaning, type });
    }
    for (const [name, choice] of this.inlining) result = result.extend("inlining", name, choice);
    for (const [name, level] of this.qualities) result = result.extend("qualities", name, level);
    for (const specifier of this.others) result = result.extend("declarations", specifier, result);
    return result;
  }

  private add(specifier: Value, environment: Environment): void {
    if (!(specifier instanceof Cons)) throw programError`${specifier} is not a declaration.`;
    checkFormList(specifier);
    const head = specifier.car;
    const items = listItems(specifier.cdr);
    const variables = (names: readonly Value[]): LispSymbol[] =>
      names.map((name: Value): LispSymbol => {
        if (name instanceof LispSymbol) return name;
        throw programError`${name} in the declaration ${specifier} is not a variable name.`;
      });
    const declareType = (type: Value, names: readonly Value[]): void => {
      for (const name of variables(names)) {
        const earlier = this.types.get(name);
        this.types.set(name, earlier === undefined ? type : lisp`(and ${earlier} ${type})`);
      }
    };
    switch (head) {
      case symbol("special"):
        for (const name of variables(items)) this.specials.add(name);
        break;
      case symbol("ignore"):
      case symbol("ignorable"):
        for (const name of items) if (name instanceof LispSymbol) this.ignorable.add(name);
        break;
      case symbol("type"):
        declareType(items[0] ?? T, items.slice(1));
        break;
      case symbol("inline"):
      case symbol("notinline"):
        for (const item of items) {
          const name = parseFunctionName(item);
          if (name === undefined) throw programError`${item} in the declaration ${specifier} is not a function name.`;
          this.inlining.set(name, head === symbol("inline") ? "inline" : "notinline");
        }
        break;
      case symbol("optimize"):
        for (const item of items) this.qualities.set(...parseQuality(item));
        break;
      case symbol("dynamic-extent"):
      case symbol("ftype"):
        this.others.push(specifier);
        break;
      default: {
        // Any other head is a type, unless it is some other program's own declaration.
        const foreign = head instanceof LispSymbol && environment.definitions.get(declarationNames, head);
        if (foreign) this.others.push(specifier);
        else if (items.every((item: Value) => item instanceof LispSymbol)) declareType(head, items);
      }
    }
  }
}

export interface Body {
  readonly declarations: Declarations;
  readonly documentation: string | undefined;
  readonly forms: readonly Syntax[];
}

/** Splits a special form's body, and parses its declarations. */
export function splitBody(body: readonly Syntax[], environment: Environment, documented: boolean = false): Body {
  if (body.length === 0 || !(startsWith(body[0].form, DECLARE) || isString(body[0].form)))
    return { declarations: Declarations.none, documentation: undefined, forms: body };
  const forms = body.map(({ form }: Syntax) => form);
  const { length, documentation } = measurePreamble(forms, documented);
  const specifiers: Value[] = [];
  for (const form of forms.slice(0, length))
    if (form instanceof Cons) for (const each of formItems(form.cdr)) specifiers.push(each);
  return {
    declarations: Declarations.parse(specifiers, environment),
    documentation: documentation < 0 ? undefined : stringText(forms[documentation]),
    forms: body.slice(length),
  };
}
