// cl-lib's lambda lists, with defaults, keywords and destructuring, as the bindings of a `let*`.

import { cdr, gensym, isList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, findKeyword, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { refuseCycle } from "../lists/traversal.ts";
import { asFixnum, asList } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { splitPreamble } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

export const lambdaLists = new Section();

const markers = ["&whole", "&environment", "&optional", "&rest", "&body", "&key", "&allow-other-keys", "&aux"] as const;

type Part = Exclude<(typeof markers)[number], "&body"> | "required";
type LambdaList = Partial<Record<Part, Value[]>>;

/** Groups the parameters by the marker that they follow. A dotted tail is a `&rest`. */
export function parseLambdaList(written: Value): LambdaList {
  const parts: LambdaList = {};
  let current: Part = "required";
  let resumed: Part = current;
  let tail: Value = asList(written);
  refuseCycle(tail);
  for (; tail instanceof Cons; tail = tail.cdr) {
    const item: Value = tail.car;
    const marker: (typeof markers)[number] | undefined = markers.find((name: string) => el(name) === item);
    const part: Part = marker === "&body" ? "&rest" : (marker ?? current);
    parts[part] = [...(parts[part] ?? []), ...(marker === undefined ? [item] : [])];
    // These two take one variable, and then the list goes on as before.
    if (part !== "&whole" && part !== "&environment") resumed = part;
    current = marker === undefined ? resumed : part;
  }
  if (tail !== NIL) parts["&rest"] = [tail];
  if ((parts["&rest"]?.length ?? 1) !== 1) throw error`Malformed argument list ${written}`;
  return parts;
}

/** `name`, or `(pattern default supplied)` with its later parts optional. */
export function parameterParts(parameter: Value): {
  pattern: Value;
  fallback: Value | undefined;
  supplied: Value | undefined;
} {
  const [pattern, fallback, supplied] = parameter instanceof Cons ? formItems(parameter) : [parameter];
  return { pattern, fallback, supplied };
}

/** The keyword and the pattern in `name` or `(keyword pattern)`. An underscore only says that the variable is unused. */
export function keywordAndPattern(name: Value): readonly Value[] {
  if (name instanceof LispSymbol) return [internName(`:${symbolName(name).replace(/^_/, "")}`), name];
  return formItems(name);
}

class Destructurer {
  readonly bindings: Value[] = [];

  /** `owner` is what an error blames. */
  constructor(private readonly owner: Value) {}

  bind(pattern: Value, form: Value): void {
    if (isList(pattern)) this.takeApart(parseLambdaList(pattern), this.hold("list", form), 0);
    else this.bindings.push(elisp`(${pattern} ${form})`);
  }

  /** `rest` is a variable that may be assigned. `taken` arguments came before those in it. */
  takeApart(parts: LambdaList, rest: Value, taken: number): void {
    const { required = [], "&optional": optional = [], "&rest": restPattern, "&key": keys } = parts;
    for (const variable of parts["&environment"] ?? []) this.bind(variable, el("macroexpand-all-environment"));
    for (const pattern of parts["&whole"] ?? []) this.bind(pattern, rest);
    const most = restPattern === undefined && keys === undefined ? required.length + optional.length : NIL;
    if (rest !== NIL && (required.length > 0 || most !== NIL))
      this.hold("check", elisp`(%check-argument-count '${this.owner} ${rest} ${required.length} ${most} ${taken})`);
    for (const pattern of required) this.bind(pattern, elisp`(pop ${rest})`);
    for (const parameter of optional) this.bindIfSupplied(parameter, rest, elisp`(pop ${rest})`);
    if (restPattern !== undefined) this.bind(restPattern[0], rest);
    if (keys !== undefined) this.bindKeys(keys, rest, parts["&allow-other-keys"] !== undefined);
    for (const { pattern, fallback } of (parts["&aux"] ?? []).map(parameterParts)) this.bind(pattern, fallback ?? NIL);
  }

  private bindKeys(parameters: readonly Value[], rest: Value, allowOthers: boolean): void {
    const keywords = parameters.map((parameter: Value): Value => {
      const [keyword, pattern] = keywordAndPattern(parameterParts(parameter).pattern);
      const tail = this.hold("tail", elisp`(plist-member ${rest} '${keyword})`);
      this.bindIfSupplied(
        new Cons(pattern, parameter instanceof Cons ? parameter.cdr : NIL),
        tail,
        elisp`(car (cdr ${tail}))`,
      );
      return keyword;
    });
    if (!allowOthers) this.hold("check", elisp`(if ${rest} (%check-keywords ${rest} '(${keywords})))`);
  }

  private bindIfSupplied(parameter: Value, test: Value, access: Value): void {
    const { pattern, fallback = NIL, supplied } = parameterParts(parameter);
    if (supplied !== undefined) this.bind(supplied, elisp`(and ${test} t)`);
    this.bind(pattern, fallback === NIL ? access : elisp`(if ${test} ${access} ${fallback})`);
  }

  private hold(name: string, form: Value): LispSymbol {
    const variable = gensym(name);
    this.bindings.push(elisp`(${variable} ${form})`);
    return variable;
  }
}

function isVariable(parameter: Value): boolean {
  return !isList(parameter);
}

/** A plain lambda list and a body for it. As many parameters as can be stay parameters. `block` names a block to add. */
export function plainFunction(lambdaList: Value, body: readonly Value[], block?: Value): Value[] {
  const parts = parseLambdaList(lambdaList);
  if (parts["&whole"] !== undefined) throw error`&whole not currently implemented`;
  const { required = [], "&optional": optional = [], "&rest": rest, "&key": keys } = parts;
  const destructurer = new Destructurer(block ?? NIL);
  const parameterFor = (pattern: Value): Value => {
    if (isVariable(pattern)) return pattern;
    const variable = gensym("argument");
    destructurer.bind(pattern, variable);
    return variable;
  };
  const parameters = required.map(parameterFor);
  const firstDefault = optional.findIndex((parameter: Value) => !isVariable(parameter));
  const [plain, later] =
    firstDefault < 0 ? [optional, []] : [optional.slice(0, firstDefault), optional.slice(firstDefault)];
  if (plain.length > 0) parameters.push(el("&optional"), ...plain);
  if (later.length === 0 && keys === undefined) {
    if (rest !== undefined) parameters.push(el("&rest"), parameterFor(rest[0]));
    destructurer.takeApart({ "&environment": parts["&environment"] ?? [], "&aux": parts["&aux"] ?? [] }, NIL, 0);
  } else {
    const remaining = gensym("arguments");
    parameters.push(el("&rest"), remaining);
    destructurer.takeApart({ ...parts, required: [], "&optional": later }, remaining, required.length + plain.length);
  }
  const { preamble, forms } = splitPreamble(body);
  const inner = block === undefined ? elisp`(progn ${forms})` : elisp`(%block ${block} (progn ${forms}))`;
  const { bindings } = destructurer;
  return [listOf(parameters), ...preamble, bindings.length === 0 ? inner : elisp`(let* (${bindings}) ${inner})`];
}

lambdaLists.defineMacro("cl-destructuring-bind", "lambda-list form &body forms", (_, lambdaList, form, forms) => {
  const destructurer = new Destructurer(lambdaList);
  destructurer.bind(lambdaList, form);
  return elisp`(let* (${destructurer.bindings}) ${forms})`;
});

lambdaLists.defineFunction(
  "%check-argument-count",
  "owner arguments fewest most taken",
  (_, owner, args, fewest, most, taken) => {
    let count = 0;
    if (most !== NIL) count = listItems(args).length;
    else for (let tail = args; tail !== NIL && count < asFixnum(fewest); tail = cdr(tail)) count++;
    if (count < asFixnum(fewest) || (most !== NIL && count > asFixnum(most)))
      throw signal("wrong-number-of-arguments", owner, count + asFixnum(taken));
    return T;
  },
);

lambdaLists.defineFunction("%check-keywords", "arguments keywords", (_, plist, keywords) => {
  const [args, known] = [listItems(plist), [...listItems(keywords), el(":allow-other-keys")]];
  const unknown = args.find((item: Value, index: number) => index % 2 === 0 && !known.includes(item));
  if (unknown === undefined || (findKeyword(el(":allow-other-keys"), args) ?? NIL) !== NIL) return T;
  throw error`Keyword argument ${unknown} not one of ${keywords}`;
});
