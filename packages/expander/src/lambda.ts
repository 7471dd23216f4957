// Lambda expressions and ordinary lambda lists (CLHS 3.4.1).
import { keyword, type LispSymbol, NIL, type Origin, symbol, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Binding, KeyParameter, Label, Node, NodeOf, OptionalParameter, Variable } from "./core-tree.ts";
import { type Declarations, splitBody } from "./declarations.ts";
import type { Environment } from "./environment.ts";
import { type Expander, elementsOf, malformed, type Syntax, symbolOf } from "./syntax.ts";

/** In the order in which they must appear. */
const sections: readonly Value[] = ["&optional", "&rest", "&key", "&allow-other-keys", "&aux"].map(symbol);
const [OPTIONAL, REST, KEY, ALLOW_OTHER_KEYS, AUX] = sections;
const DEBUG = symbol("debug");
const macroOnly: readonly Value[] = ["&body", "&whole", "&environment"].map(symbol);

/** Binds the parameters from left to right, so that each default form sees the ones before it. */
class ParameterParser {
  readonly required: Variable[] = [];
  readonly optional: OptionalParameter[] = [];
  rest: Variable | undefined = undefined;
  keys: KeyParameter[] | undefined = undefined;
  allowOtherKeys = false;
  readonly auxiliary: Binding[] = [];
  private section: Value = NIL;
  private readonly names = new Set<LispSymbol>();

  constructor(
    public environment: Environment,
    private readonly declarations: Declarations,
    private readonly expander: Expander,
  ) {}

  parse(lambdaList: Syntax): void {
    for (const item of elementsOf(lambdaList, this.expander.context)) {
      if (macroOnly.includes(item.form)) throw malformed(item)`${item.form} is only for the lambda lists of macros.`;
      if (sections.includes(item.form)) this.enter(item);
      else this.add(item);
    }
    this.leave(lambdaList);
  }

  private leave(at: Syntax): void {
    if (this.section === REST && this.rest === undefined) throw malformed(at)`&REST must be followed by a variable.`;
  }

  private enter(item: Syntax): void {
    this.leave(item);
    const inOrder = sections.indexOf(item.form) > sections.indexOf(this.section);
    if (!inOrder || (item.form === ALLOW_OTHER_KEYS && this.section !== KEY)) {
      throw malformed(item)`${item.form} is out of place in this lambda list.`;
    }
    this.section = item.form;
    if (item.form === KEY) this.keys = [];
    if (item.form === ALLOW_OTHER_KEYS) this.allowOtherKeys = true;
  }

  private add(item: Syntax): void {
    if (this.section === NIL) this.required.push(this.bind(item));
    else if (this.section === OPTIONAL) this.optional.push(this.withDefault(item, 3, (name: Syntax) => name));
    else if (this.section === REST && this.rest === undefined) this.rest = this.bind(item);
    else if (this.section === KEY) this.keys?.push(this.keyParameter(item));
    else if (this.section === AUX) this.auxiliary.push(this.withDefault(item, 2, (name: Syntax) => name));
    else throw malformed(item)`${item.form} is not expected after ${this.section} in this lambda list.`;
  }

  private keyParameter(item: Syntax): KeyParameter {
    let explicit: LispSymbol | undefined;
    const { variable, value, supplied } = this.withDefault(item, 3, (head: Syntax): Syntax => {
      if (!(head.form instanceof Cons)) return head;
      const pair = elementsOf(head, this.expander.context);
      if (pair.length !== 2) throw malformed(head)`${head.form} should have the shape (keyword variable).`;
      explicit = symbolOf(pair[0], "a keyword name");
      return pair[1];
    });
    return { variable, value, supplied, keyword: explicit ?? keyword(variable.name.name) };
  }

  private withDefault(item: Syntax, longest: number, nameOf: (head: Syntax) => Syntax): OptionalParameter {
    const parts = item.form instanceof Cons ? elementsOf(item, this.expander.context) : [item];
    if (parts.length > longest) throw malformed(item)`The parameter ${item.form} has too many parts.`;
    const value = this.expander.expandBody(parts.slice(1, 2), this.environment, item.origin);
    const variable = this.bind(nameOf(parts[0]));
    return { variable, value, supplied: parts.length > 2 ? this.bind(parts[2]) : undefined };
  }

  private bind(name: Syntax): Variable {
    const { variable, environment } = this.declarations.bind(name, this.environment);
    if (this.names.has(variable.name) && this.section !== AUX) {
      throw malformed(name)`The variable ${variable.name} appears twice in this lambda list.`;
    }
    this.names.add(variable.name);
    this.environment = environment;
    return variable;
  }
}

export interface LambdaSyntax {
  readonly name: Value | undefined;
  /** The name of a block to put around the body. */
  readonly blockName: LispSymbol | undefined;
  readonly lambdaList: Syntax;
  readonly body: readonly Syntax[];
  readonly origin: Origin;
}

export function expandLambda(lambda: LambdaSyntax, environment: Environment, expander: Expander): NodeOf<"lambda"> {
  const { name, blockName, origin } = lambda;
  const { declarations, documentation, forms } = splitBody(lambda.body, environment, true);
  const parser = new ParameterParser(environment, declarations, expander);
  parser.parse(lambda.lambdaList);
  const { required, optional, rest, keys, allowOtherKeys, auxiliary } = parser;
  const inner = declarations.applyTo(parser.environment);
  const label: Label | undefined = blockName && { name: blockName };
  let body: Node = expander.expandBody(forms, label ? inner.extend("blocks", label.name, label) : inner, origin);
  if (label !== undefined) body = { kind: "block", origin, label, body };
  if (auxiliary.length > 0) body = { kind: "let", origin, bindings: auxiliary, sequential: true, body };
  const parameters = { required, optional, rest, keys, allowOtherKeys };
  return { kind: "lambda", origin, name, documentation, parameters, body, debug: inner.quality(DEBUG) };
}
