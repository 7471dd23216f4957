// From the core tree back to a form that means the same. A node refers to a variable or label as an object, and a form
// only by name, so a binding whose name is already in use around it is given an uninterned one.
import { gensym, lisp, listOf, NIL, type PrintOptions, printForm, symbol, type Value } from "@situ-lisp/reader";
import { Cons, functionNameValue, LispSymbol } from "@situ-lisp/reader/internal";
import type { Binding, Label, Node, NodeOf, OptionalParameter, Variable } from "./core-tree.ts";
import { literalForm } from "./syntax.ts";
import { forEachNode } from "./traverse.ts";

type Namespace = "variable" | "function" | "block" | "tag";

function parametersOf({ parameters: { required, optional, rest, keys = [] } }: NodeOf<"lambda">): Variable[] {
  const defaulted = [...optional, ...keys].flatMap(({ variable, supplied }: OptionalParameter) => [variable, supplied]);
  return [...required, rest, ...defaulted].filter((variable) => variable !== undefined);
}

function declarationsOf(variables: readonly Variable[], nameOf: (variable: Variable) => Value): Value[] {
  const specifiers = variables.flatMap((variable: Variable): Value[] => [
    ...(variable.special ? [lisp`(special ${variable.name})`] : []),
    ...(variable.declaredType ? [lisp`(type ${variable.declaredType.specifier} ${nameOf(variable)})`] : []),
  ]);
  return specifiers.length === 0 ? [] : [lisp`(declare ${specifiers})`];
}

class FormMaker {
  private readonly names = new Map<Variable | Label, Value>();
  private readonly inUse: Record<Namespace, Set<Value>> = {
    variable: new Set(),
    function: new Set([symbol("funcall")]),
    block: new Set(),
    tag: new Set(),
  };
  /** The names that enclosing bindings have taken, innermost last. */
  private readonly taken: [Namespace, Value][] = [];

  constructor(root: Node) {
    forEachNode(root, (node: Node): void => {
      if (node.kind === "special" || node.kind === "setSpecial") this.inUse.variable.add(node.name);
      else if (node.kind === "callGlobal" || node.kind === "globalFunction") this.inUse.function.add(node.name);
    });
  }

  readonly formOf = (node: Node): Value => {
    const depth = this.taken.length;
    const form = this.convert(node);
    this.release(depth);
    return form;
  };

  private readonly nameOf = (bound: Variable | Label): Value => {
    const name = this.names.get(bound) ?? bound.name;
    return name instanceof LispSymbol ? functionNameValue(name) : name;
  };

  private release(depth: number): void {
    for (const [namespace, name] of this.taken.splice(depth)) this.inUse[namespace].delete(name);
  }

  private bind(bound: Variable | Label, namespace: Namespace): void {
    if ("special" in bound && bound.special) return;
    const written = bound.name instanceof LispSymbol ? (bound.name.setterOf ?? bound.name) : undefined;
    // A local function brings a block of its own name with it.
    const clashes =
      this.inUse[namespace].has(bound.name) || (namespace === "function" && this.inUse.block.has(written ?? NIL));
    const name = clashes ? gensym(written?.name ?? "TAG") : bound.name;
    this.names.set(bound, name);
    this.inUse[namespace].add(name);
    this.taken.push([namespace, name]);
  }

  private body(node: Node): Value[] {
    return node.kind === "progn" ? node.forms.map(this.formOf) : [this.formOf(node)];
  }

  /** A lambda list and a body. */
  private lambda(node: NodeOf<"lambda">): Value[] {
    const { required, optional, rest, keys, allowOtherKeys } = node.parameters;
    const depth = this.taken.length;
    const variables = parametersOf(node);
    for (const variable of variables) this.bind(variable, "variable");
    const defaulted = (head: Value, { value, supplied }: OptionalParameter): Value =>
      lisp`(${head} ${this.formOf(value)} ${supplied ? [this.nameOf(supplied)] : []})`;
    const lambdaList = [
      ...required.map(this.nameOf),
      ...(optional.length > 0 ? [symbol("&optional")] : []),
      ...optional.map((each: OptionalParameter) => defaulted(this.nameOf(each.variable), each)),
      ...(rest ? [symbol("&rest"), this.nameOf(rest)] : []),
      ...(keys ? [symbol("&key")] : []),
      ...(keys ?? []).map((each) => defaulted(lisp`(${each.keyword} ${this.nameOf(each.variable)})`, each)),
      ...(allowOtherKeys ? [symbol("&allow-other-keys")] : []),
    ];
    const documentation = node.documentation === undefined ? [] : [lisp`${node.documentation}`];
    const body = [...documentation, ...declarationsOf(variables, this.nameOf), ...this.body(node.body)];
    this.release(depth);
    return [listOf(lambdaList), ...body];
  }

  private bindings(node: NodeOf<"let" | "labels">, operator: string): Value {
    const variables = node.bindings.map(({ variable }: Binding) => variable);
    for (const variable of variables) this.bind(variable, variable.namespace);
    const isFunctions = variables[0]?.namespace === "function";
    const bindings = node.bindings.map(({ variable, value }: Binding): Value => {
      const parts = isFunctions && value.kind === "lambda" ? this.lambda(value) : [this.formOf(value)];
      return lisp`(${this.nameOf(variable)} ${parts})`;
    });
    const head = symbol(isFunctions && operator !== "labels" ? "flet" : operator);
    return lisp`(${head} (${bindings}) ${declarationsOf(variables, this.nameOf)} ${this.body(node.body)})`;
  }

  private tagbody({ segments }: NodeOf<"tagbody">): Value {
    for (const { tag } of segments) if (tag !== undefined) this.bind(tag, "tag");
    const statement = (node: Node): Value => {
      const form = this.formOf(node);
      return form instanceof Cons ? form : lisp`(progn ${form})`;
    };
    const items = segments.flatMap(({ tag, statements }) => [
      ...(tag ? [this.nameOf(tag)] : []),
      ...statements.map(statement),
    ]);
    return lisp`(tagbody ${items})`;
  }

  private call(name: Value, args: readonly Node[]): Value {
    const forms = args.map(this.formOf);
    return name instanceof Cons ? lisp`(funcall #'${name} ${forms})` : lisp`(${name} ${forms})`;
  }

  private convert(node: Node): Value {
    const { formOf, nameOf } = this;
    switch (node.kind) {
      case "constant":
        return literalForm(node.value);
      case "lexical":
        return node.variable.namespace === "function" ? lisp`#'${nameOf(node.variable)}` : nameOf(node.variable);
      case "setLexical":
        return lisp`(setq ${nameOf(node.variable)} ${formOf(node.value)})`;
      case "special":
        return node.name;
      case "setSpecial":
        return lisp`(setq ${node.name} ${formOf(node.value)})`;
      case "globalFunction":
        return lisp`#'${functionNameValue(node.name)}`;
      case "lambda":
        if (node.name === undefined) return lisp`#'(lambda ${this.lambda(node)})`;
        return lisp`#'(situ:named-lambda ${node.name} ${this.lambda(node)})`;
      case "call":
        if (node.callee.kind === "lexical" && node.callee.variable.namespace === "function")
          return this.call(nameOf(node.callee.variable), node.args);
        return this.call(symbol("funcall"), [node.callee, ...node.args]);
      case "callGlobal": {
        const name = functionNameValue(node.name);
        const call = this.call(name, node.args);
        return node.notinline ? lisp`(locally (declare (notinline ${name})) ${call})` : call;
      }
      case "if":
        return lisp`(if ${formOf(node.test)} ${formOf(node.consequent)} ${formOf(node.alternative)})`;
      case "progn":
        return lisp`(progn ${this.body(node)})`;
      case "let":
        return this.bindings(node, node.sequential ? "let*" : "let");
      case "labels":
        return this.bindings(node, "labels");
      case "block":
        this.bind(node.label, "block");
        return lisp`(block ${nameOf(node.label)} ${this.body(node.body)})`;
      case "returnFrom":
        return lisp`(return-from ${nameOf(node.label)} ${formOf(node.value)})`;
      case "tagbody":
        return this.tagbody(node);
      case "go":
        return lisp`(go ${nameOf(node.label)})`;
      case "catch":
        return lisp`(catch ${formOf(node.tag)} ${this.body(node.body)})`;
      case "throw":
        return lisp`(throw ${formOf(node.tag)} ${formOf(node.value)})`;
      case "unwindProtect":
        return lisp`(unwind-protect ${formOf(node.body)} ${this.body(node.cleanup)})`;
      case "progv":
        return lisp`(progv ${formOf(node.names)} ${formOf(node.values)} ${this.body(node.body)})`;
      case "multipleValueCall":
        return lisp`(multiple-value-call ${formOf(node.callee)} ${node.args.map(formOf)})`;
      case "multipleValueProg1":
        return lisp`(multiple-value-prog1 ${formOf(node.first)} ${this.body(node.rest)})`;
      case "loadTimeValue":
        return lisp`(load-time-value ${formOf(node.form)})`;
      case "the":
        return lisp`(the ${node.type.specifier} ${formOf(node.value)})`;
      case "invalid":
        return lisp`(error "~A" ${node.message})`;
    }
  }
}

/** A form of special operators and calls that does what the tree does. Of declarations it keeps types and specials. */
export function formOfTree(tree: Node): Value {
  return new FormMaker(tree).formOf(tree);
}

/** A tree as Lisp code that reads back. */
export function printTree(tree: Node, options?: PrintOptions): string {
  return printForm(formOfTree(tree), options);
}
