// Macro and destructuring lambda lists (CLHS 3.4.4), turned into the bindings of a `let*`.

import { parseBody } from "@situ-lisp/expander/internal";
import {
  car,
  cdr,
  gensym,
  keyword,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  checkKeywords,
  checkNesting,
  checkpoint,
  destructure,
  formItems,
  measureList,
  programError,
} from "@situ-lisp/reader/internal";
import { plain, primitives, tagged } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";

export const destructuring = new Section();

/** A lambda list by its sections. Wherever a variable may stand, so may another lambda list. */
interface Pattern {
  whole: Value[];
  environment: Value[];
  required: Value[];
  optional: Value[];
  rest: Value[];
  keys: Value[] | undefined;
  allowOtherKeys: boolean;
  auxiliary: Value[];
}

const sectionOrder: readonly Value[] = ["&optional", "&rest", "&key", "&allow-other-keys", "&aux"].map(symbol);

function parsePattern(lambdaList: Value): Pattern {
  const malformed = (): unknown => programError`${lambdaList} is not a well-formed lambda list.`;
  if (measureList(lambdaList) === undefined) throw malformed();
  const pattern: Pattern = {
    whole: [],
    environment: [],
    required: [],
    optional: [],
    rest: [],
    keys: undefined,
    allowOtherKeys: false,
    auxiliary: [],
  };
  let section = -1;
  let tail = lambdaList;
  for (; tail instanceof Cons; tail = tail.cdr) {
    checkpoint();
    const item = tail.car === symbol("&body") ? symbol("&rest") : tail.car;
    if (item === symbol("&whole") || item === symbol("&environment")) {
      if (!(tail.cdr instanceof Cons)) throw malformed();
      tail = tail.cdr;
      pattern[item === symbol("&whole") ? "whole" : "environment"].push(tail.car);
    } else if (sectionOrder.includes(item)) {
      if (sectionOrder.indexOf(item) <= section || (section === 1 && pattern.rest.length === 0)) throw malformed();
      section = sectionOrder.indexOf(item);
      if (item === symbol("&key")) pattern.keys = [];
      pattern.allowOtherKeys ||= item === symbol("&allow-other-keys");
    } else {
      const items = [pattern.required, pattern.optional, pattern.rest, pattern.keys, undefined, pattern.auxiliary][
        section + 1
      ];
      if (items === undefined) throw malformed();
      items.push(item);
    }
  }
  if (tail !== NIL) pattern.rest.push(tail);
  const repeated = [pattern.rest, pattern.whole, pattern.environment].some((items: Value[]) => items.length > 1);
  if (repeated || (section === 1 && pattern.rest.length === 0)) throw malformed();
  return pattern;
}

class Destructurer {
  readonly bindings: Value[] = [];
  private depth = 0;

  /** `name` is for error messages. `absent` is the default of an optional or keyword parameter that gives none. */
  constructor(
    private readonly name: Value,
    private readonly absent: Value,
  ) {}

  /** Binds a variable or a nested lambda list to the value of a form. */
  bind(target: Value, form: Value): void {
    if (target !== NIL && !(target instanceof Cons))
      this.bindings.push(lisp`(${nameIn(target, "a variable")} ${form})`);
    else {
      const pattern = parsePattern(target);
      if (pattern.environment.length > 0) throw programError`&ENVIRONMENT is not allowed in ${target}.`;
      const whole = this.temporary(form);
      checkNesting(++this.depth);
      this.bindPattern(pattern, whole, whole);
      this.depth--;
    }
  }

  bindPattern(pattern: Pattern, whole: Value, args: Value): void {
    const { required, optional, rest, keys } = pattern;
    for (const target of pattern.whole) this.bind(target, whole);
    const more = keys !== undefined ? symbol(":keys") : rest.length > 0 ? symbol(":rest") : NIL;
    const shape = lisp`(${this.name} ${required.length} ${optional.length} ${more})`;
    let tail = this.temporary(lisp`(%check-shape ${args} '${shape})`);
    for (const target of required) {
      this.bind(target, lisp`(car ${tail})`);
      tail = this.temporary(lisp`(cdr ${tail})`);
    }
    for (const parameter of optional) {
      this.bindDefaulted(parameter, (target: Value) => [target, lisp`(consp ${tail})`, lisp`(car ${tail})`]);
      tail = this.temporary(lisp`(if (consp ${tail}) (cdr ${tail}) ${tail})`);
    }
    for (const target of rest) this.bind(target, tail);
    if (keys !== undefined) this.bindKeys(keys, pattern.allowOtherKeys, tail);
    for (const item of pattern.auxiliary) {
      const [target, form = NIL] = item instanceof Cons ? destructure("variable &optional value", item) : [item];
      this.bind(target, form);
    }
  }

  private bindKeys(keys: readonly Value[], allowOtherKeys: boolean, tail: Value): void {
    const keywordAndTarget = (head: Value): [Value, Value] =>
      head instanceof Cons ? destructure("keyword variable", head) : [keyword(nameIn(head, "a variable").name), head];
    const keywords = keys.map(
      (parameter: Value) => keywordAndTarget(parameter instanceof Cons ? parameter.car : parameter)[0],
    );
    this.temporary(lisp`(%check-keywords ${tail} '${this.name} '${listOf(keywords)} ${allowOtherKeys})`);
    for (const parameter of keys) {
      this.bindDefaulted(parameter, (head: Value) => {
        const [key, target] = keywordAndTarget(head);
        const found = this.temporary(lisp`(%keyword-tail ${tail} '${key})`);
        return [target, lisp`(consp ${found})`, lisp`(car ${found})`];
      });
    }
  }

  private bindDefaulted(
    parameter: Value,
    locate: (head: Value) => [target: Value, present: Value, value: Value],
  ): void {
    const [head, fallback = this.absent, supplied] =
      parameter instanceof Cons ? destructure("variable &optional default supplied", parameter) : [parameter];
    const [target, present, value] = locate(head);
    this.bind(target, lisp`(if ${present} ${value} ${fallback})`);
    if (supplied !== undefined) this.bind(supplied, present);
  }

  private temporary(form: Value): LispSymbol {
    const variable = gensym("LIST");
    this.bindings.push(lisp`(${variable} ${form})`);
    return variable;
  }
}

/**
 * The function of a whole form and an environment that a definition with a macro lambda list makes. It serves
 * `define-setf-expander` as a "macro". For a "type", the default of a parameter is `*`.
 */
export function macroLambda(
  kind: "macro" | "compiler-macro" | "type",
  name: LispSymbol,
  lambdaList: Value,
  body: readonly Value[],
): Value {
  const { declarations, documentation, forms } = parseBody(body, true);
  const [form, environment] = [gensym("FORM"), gensym("ENVIRONMENT")];
  const blockName = name.setterOf ?? name;
  const pattern = parsePattern(lambdaList);
  const destructurer = new Destructurer(blockName, kind === "type" ? lisp`'*` : NIL);
  for (const target of pattern.environment) destructurer.bind(target, environment);
  const args =
    kind === "compiler-macro"
      ? lisp`(if (eq (car ${form}) 'funcall) (cddr ${form}) (cdr ${form}))`
      : lisp`(cdr ${form})`;
  destructurer.bindPattern(pattern, form, args);
  return lisp`#'(situ:named-lambda (${symbol(kind === "type" ? "deftype" : `${kind}-function`)} ${blockName}) (${form} ${environment})
                  ${documentation === undefined ? [] : [documentation]}
                  (let* (${destructurer.bindings})
                    (declare (ignorable ${[...pattern.whole, ...pattern.environment].filter((target) => !(target instanceof Cons))}))
                    ${declarations}
                    (block ${blockName} ${forms})))`;
}

destructuring.defineMacro(
  "destructuring-bind",
  "lambda-list expression &body body",
  (_, lambdaList, expression, body) => {
    if (lambdaList !== NIL && !(lambdaList instanceof Cons)) throw programError`${lambdaList} is not a lambda list.`;
    const destructurer = new Destructurer(symbol("destructuring-bind"), NIL);
    destructurer.bind(lambdaList, expression);
    return lisp`(let* (${destructurer.bindings}) ${body})`;
  },
);

const REST = symbol(":rest");

/** Every destructuring passes through here, so the shape is read in place. */
function readShape(shape: Value): { fewest: number; most: number; more: Value } {
  const counts = cdr(shape);
  const fewest = Number(car(counts));
  return { fewest, most: fewest + Number(car(cdr(counts))), more: car(cdr(cdr(counts))) };
}

function hasShape(list: Value, fewest: number, most: number, more: Value): boolean {
  let length = 0;
  let tail = list;
  for (; length < most && tail instanceof Cons; tail = tail.cdr) length++;
  return length >= fewest && (tail === NIL || (more !== NIL && length === most) || more === REST);
}

destructuring.define(primitives, "%check-shape", {
  ...plain,
  arity: [2],
  specialise(_image, _list, shape) {
    if (shape === undefined) return undefined;
    const { fewest, most, more } = readShape(shape);
    return {
      ...plain,
      lower: ({ refer }, list) =>
        tagged([`${refer(hasShape)}(${list.tagged}, ${fewest}, ${most}, ${refer(more)})`, list.tagged]),
    };
  },
});

destructuring.defineFunction("%check-shape", "list shape", (_, list, shape) => {
  const { fewest, most, more } = readShape(shape);
  if (hasShape(list, fewest, most, more)) return list;
  const count = more !== NIL ? `at least ${fewest}` : most > fewest ? `${fewest} to ${most}` : `exactly ${fewest}`;
  throw programError`${car(shape)} expects a list of ${count} ${count.endsWith(" 1") ? "element" : "elements"} here, but has ${list}.`;
});

/** Whether a short list is of pairs whose keywords are all allowed. If not, it may yet be right. */
function hasOnlyKeywords(list: Value, keywords: Value, allowsOthers: boolean): boolean {
  let tail = list;
  for (let count = 0; count < 100 && tail instanceof Cons && tail.cdr instanceof Cons; count++, tail = tail.cdr.cdr) {
    if (allowsOthers) continue;
    let known = keywords;
    while (known instanceof Cons && known.car !== tail.car) known = known.cdr;
    if (known === NIL) return false;
  }
  return tail === NIL;
}

destructuring.defineFunction(
  "%check-keywords",
  "list name keywords allow-other-keys",
  (_, list, name, keywords, allowOtherKeys) => {
    if (hasOnlyKeywords(list, keywords, allowOtherKeys !== NIL)) return NIL;
    const keys = listItems(keywords).map(asSymbol);
    checkKeywords(
      name,
      { required: 0, optional: 0, rest: false, keys, allowOtherKeys: allowOtherKeys !== NIL },
      formItems(list),
      0,
    );
    return NIL;
  },
);

/** The tail that starts with a keyword's value. The list has been checked. */
destructuring.defineFunction("%keyword-tail", "list keyword", (_, list, key) => {
  for (let tail = list; tail instanceof Cons && tail.cdr instanceof Cons; tail = tail.cdr.cdr)
    if (tail.car === key) return tail.cdr;
  return NIL;
});
