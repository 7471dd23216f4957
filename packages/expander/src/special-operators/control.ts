// The operators of control flow.
import { isInteger, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, programError } from "@situ-lisp/reader/internal";
import type { Label, Node } from "../core-tree.ts";
import { argumentsOf, malformed, type SpecialOperator, type Syntax, symbolOf } from "../syntax.ts";

const ifOperator: SpecialOperator = (syntax, environment, expander) => {
  const args = argumentsOf(syntax, "test then &optional else", expander.context);
  return {
    kind: "if",
    origin: syntax.origin,
    test: expander.expand(args[0], environment),
    consequent: expander.expand(args[1], environment),
    alternative: expander.expandBody(args.slice(2), environment, syntax.origin),
  };
};

const block: SpecialOperator = (syntax, environment, expander) => {
  const args = argumentsOf(syntax, "name &body forms", expander.context);
  const label: Label = { name: symbolOf(args[0], "a block's name") };
  const { origin } = syntax;
  return {
    kind: "block",
    origin,
    label,
    body: expander.expandBody(args.slice(1), environment.extend("blocks", label.name, label), origin),
  };
};

const returnFrom: SpecialOperator = (syntax, environment, expander) => {
  const [name, ...value] = argumentsOf(syntax, "name &optional value", expander.context);
  const label = environment.lookup("blocks", name.form);
  if (label === undefined) throw programError`There is no block named ${name.form} around this form.`;
  const { origin } = syntax;
  return { kind: "returnFrom", origin, label, value: expander.expandBody(value, environment, origin) };
};

const tagbody: SpecialOperator = (syntax, environment, expander) => {
  const written: { tag: Label | undefined; statements: Syntax[] }[] = [{ tag: undefined, statements: [] }];
  const seen = new Set<Value>();
  let inner = environment;
  for (const item of argumentsOf(syntax, "&body statements", expander.context)) {
    const name = item.form;
    if (name instanceof Cons) written[written.length - 1].statements.push(item);
    else if (!(name instanceof LispSymbol || isInteger(name)))
      throw malformed(item)`${name} is neither a tag nor a statement.`;
    else if (seen.has(name)) throw malformed(item)`The tag ${name} appears twice in this tagbody.`;
    else {
      const tag: Label = { name };
      seen.add(name);
      inner = inner.extend("tags", name, tag);
      written.push({ tag, statements: [] });
    }
  }
  const expandAll = (statements: readonly Syntax[]): Node[] => statements.map((each) => expander.expand(each, inner));
  const segments = written.map(({ tag, statements }) => ({ tag, statements: expandAll(statements) }));
  return { kind: "tagbody", origin: syntax.origin, segments };
};

const go: SpecialOperator = (syntax, environment, expander) => {
  const [tag] = argumentsOf(syntax, "tag", expander.context);
  const label = environment.lookup("tags", tag.form);
  if (label === undefined) throw programError`There is no tag named ${tag.form} around this form.`;
  return { kind: "go", origin: syntax.origin, label };
};

const catchOperator: SpecialOperator = (syntax, environment, expander) => {
  const [tag, ...body] = argumentsOf(syntax, "tag &body forms", expander.context);
  const { origin } = syntax;
  return {
    kind: "catch",
    origin,
    tag: expander.expand(tag, environment),
    body: expander.expandBody(body, environment, origin),
  };
};

const throwOperator: SpecialOperator = (syntax, environment, expander) => {
  const [tag, value] = argumentsOf(syntax, "tag value", expander.context).map((each) =>
    expander.expand(each, environment),
  );
  return { kind: "throw", origin: syntax.origin, tag, value };
};

const unwindProtect: SpecialOperator = (syntax, environment, expander) => {
  const [form, ...cleanup] = argumentsOf(syntax, "protected &body cleanup", expander.context);
  const { origin } = syntax;
  const body = expander.expand(form, environment);
  return { kind: "unwindProtect", origin, body, cleanup: expander.expandBody(cleanup, environment, origin) };
};

const progv: SpecialOperator = (syntax, environment, expander) => {
  const args = argumentsOf(syntax, "symbols values &body forms", expander.context);
  const [names, values] = args.slice(0, 2).map((each: Syntax) => expander.expand(each, environment));
  const { origin } = syntax;
  return { kind: "progv", origin, names, values, body: expander.expandBody(args.slice(2), environment, origin) };
};

const multipleValueCall: SpecialOperator = (syntax, environment, expander) => {
  const forms = argumentsOf(syntax, "function &rest forms", expander.context);
  const [callee, ...args] = forms.map((each: Syntax) => expander.expand(each, environment));
  return { kind: "multipleValueCall", origin: syntax.origin, callee, args };
};

const multipleValueProg1: SpecialOperator = (syntax, environment, expander) => {
  const [form, ...others] = argumentsOf(syntax, "first &body forms", expander.context);
  const { origin } = syntax;
  const first = expander.expand(form, environment);
  return { kind: "multipleValueProg1", origin, first, rest: expander.expandBody(others, environment, origin) };
};

export const controlOperators: Readonly<Record<string, SpecialOperator>> = {
  if: ifOperator,
  block,
  "return-from": returnFrom,
  tagbody,
  go,
  catch: catchOperator,
  throw: throwOperator,
  "unwind-protect": unwindProtect,
  progv,
  "multiple-value-call": multipleValueCall,
  "multiple-value-prog1": multipleValueProg1,
};
