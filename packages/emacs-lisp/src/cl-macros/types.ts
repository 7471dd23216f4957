// Type specifiers. Most names are types by way of a predicate: `string` is whatever satisfies `stringp`.

import { car, gensym, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { patternMacros } from "../patterns/matcher.ts";
import { asList, asSymbol } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { always } from "../support/forms.ts";
import { symbolFunction } from "../support/function-cells.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp, findSymbol, symbolName } from "../support/symbols.ts";
import { isOtherwise } from "./control.ts";
import { plainFunction } from "./lambda-lists.ts";
import { findStructure, isStructureOf } from "./structure-types.ts";

export const types = new Section();

const ANY = el("*");
const numericTypes: readonly Value[] = ["integer", "float", "real", "number"].map(el);

const irregularPredicates = new Map<Value, LispSymbol>(
  Object.entries({
    atom: "atom",
    null: "null",
    real: "numberp",
    character: "natnump",
    "base-char": "characterp",
    "cl-structure-object": "cl-struct-p",
  }).map(([type, predicate]) => [el(type), el(predicate)]),
);

function predicateOf(image: Image, type: LispSymbol): LispSymbol {
  const name = symbolName(type);
  const candidates = [irregularPredicates.get(type), findSymbol(`${name}p`), findSymbol(`${name}-p`), type];
  const found = candidates.find((each) => each !== undefined && symbolFunction(image, each) !== NIL);
  if (found === undefined) throw error`Unknown type ${type}`;
  return found;
}

/** A bound is a number, an exclusive `(number)`, or `*`. */
function isWithin(image: Image, object: Value, bound: Value | undefined, comparison: string): boolean {
  if (bound === undefined || bound === ANY || bound === NIL) return true;
  return (
    (bound instanceof Cons
      ? image.call(el(comparison), object, bound.car)
      : image.call(el(`${comparison}=`), object, bound)) !== NIL
  );
}

function isOfType(image: Image, object: Value, type: Value): boolean {
  if (type === T || type === NIL) return type === T;
  const [name, ...args] = type instanceof Cons ? formItems(type) : [type];
  if (!(name instanceof LispSymbol)) throw error`Bad type spec: ${type}`;
  const holds = (part: Value): boolean => isOfType(image, object, part);
  const expander = getProperty(image, name, el("cl-deftype-handler"));
  if (expander !== NIL) return holds(image.toFunction(expander)(...args));
  if (!(type instanceof Cons)) {
    const predicate = getProperty(image, name, el("cl-deftype-satisfies"));
    if (predicate !== NIL) return image.toFunction(predicate)(object) !== NIL;
    return findStructure(image, name)
      ? isStructureOf(image, object, name)
      : image.call(predicateOf(image, name), object) !== NIL;
  }
  if (numericTypes.includes(name))
    return holds(name) && isWithin(image, object, args[0], ">") && isWithin(image, object, args[1], "<");
  switch (name) {
    case el("and"):
      return args.every(holds);
    case el("or"):
      return args.some(holds);
    case el("not"):
      return !holds(car(type.cdr));
    case el("eql"):
    case el("member"):
    case el("cl-member"):
      return image.call(el("memql"), object, type.cdr) !== NIL;
    case el("satisfies"):
      return image.toFunction(car(type.cdr))(object) !== NIL;
    default:
      throw error`Bad type spec: ${type}`;
  }
}

types.defineFunction("cl-typep", "object type", isOfType);

/** An optional or keyword parameter without a default has `*` for one. */
types.defineMacro("cl-deftype", "name lambda-list &body forms", (_, name, lambdaList, body) => {
  let takesDefault = false;
  const parameters = formItems(lambdaList).map((parameter: Value): Value => {
    const isMarker = parameter instanceof LispSymbol && symbolName(parameter).startsWith("&");
    if (isMarker) takesDefault = parameter === el("&optional") || parameter === el("&key");
    return takesDefault && !isMarker && parameter instanceof LispSymbol ? elisp`(${parameter} '*)` : parameter;
  });
  return always(
    elisp`(put '${asSymbol(name)} 'cl-deftype-handler #'(lambda ${plainFunction(elisp`(${parameters})`, body)}))`,
  );
});

function typeDispatch(form: Value, clauses: readonly Value[], failure: (subject: Value) => Value): Value {
  const subject = gensym("subject");
  const arms = clauses.map((clause: Value): Value => {
    const [type, forms] = destructure("type &body forms", asList(clause));
    return elisp`(${isOtherwise(type) ? T : elisp`(cl-typep ${subject} '${type})`} (progn ${forms}))`;
  });
  return elisp`(let ((${subject} ${form})) (cond ${arms} (t ${failure(subject)})))`;
}

types.defineMacro("cl-typecase", "form &rest clauses", (_, form, clauses) => typeDispatch(form, clauses, () => NIL));

types.defineMacro("cl-etypecase", "form &rest clauses", (_, form, clauses) => {
  return typeDispatch(
    form,
    clauses,
    (subject) => elisp`(error "cl-etypecase failed: %s, %s" ${subject} '(${clauses.map(car)}))`,
  );
});

types.defineMacro("cl-check-type", "form type &optional description", (_, form, type, description) => {
  const value = gensym("value");
  return elisp`(let ((${value} ${form}))
                 (unless (cl-typep ${value} '${type})
                   (signal 'wrong-type-argument (list ${description === NIL ? elisp`'${type}` : description} ${value} '${form}))))`;
});

types.defineMacro("cl-the", "type form", (_, type, form) => {
  const value = gensym("value");
  return elisp`(let ((${value} ${form}))
                 (if (cl-typep ${value} '${type}) ${value} (signal 'wrong-type-argument (list '${type} ${value} '${form}))))`;
});

types.define(patternMacros, "cl-type", ([type = NIL]) => {
  const object = gensym("object");
  return elisp`(pred (lambda (${object}) (cl-typep ${object} '${type})))`;
});
