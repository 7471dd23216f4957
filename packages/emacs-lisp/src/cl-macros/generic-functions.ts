// `cl-defgeneric` and `cl-defmethod`.

import { soleArgument } from "@situ-lisp/expander/internal";
import { cdr, gensym, isList, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, LispSymbol, SimpleString, startsWith } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { setterName } from "../places/protocol.ts";
import { asSymbol } from "../support/arguments.ts";
import { imageOf } from "../support/environments.ts";
import { error } from "../support/errors.ts";
import { splitPreamble } from "../support/forms.ts";
import { getProperty } from "../support/properties.ts";
import { declarationHandlers, emacsFunction, Section } from "../support/section.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { plainFunction } from "./lambda-lists.ts";

export const genericFunctions = new Section();

function genericName(written: Value): LispSymbol {
  const accessor = soleArgument(written, el("setf"));
  return accessor === undefined ? asSymbol(written) : setterName(asSymbol(accessor));
}

/** The form that gives a specializer. That of `eql` is evaluated, unless it is a bare symbol. */
function specializerForm(specializer: Value): Value {
  const object = soleArgument(specializer, el("eql"));
  return object instanceof Cons ? elisp`(list 'eql ${object})` : elisp`'${specializer}`;
}

function isMarker(parameter: Value): boolean {
  return parameter instanceof LispSymbol && symbolName(parameter).startsWith("&");
}

/** An entry after `&context` is a form and its specializer, or a shorthand for those. */
function contextForm(image: Image, entry: Value): Value {
  const [form = NIL, ...args] = formItems(entry);
  const rewriter = form instanceof LispSymbol ? getProperty(image, form, el("cl-generic--context-rewriter")) : NIL;
  const [tested, specializer] = destructure(
    "form specializer",
    rewriter === NIL ? entry : image.toFunction(rewriter)(...args),
  );
  return elisp`(list '${tested} ${specializerForm(specializer)} (lambda () ${tested}))`;
}

genericFunctions.defineProperty("major-mode", "cl-generic--context-rewriter", (image) =>
  emacsFunction(
    image,
    el("lambda"),
    "mode",
    (_, mode) => elisp`(major-mode ${mode instanceof Cons ? mode : elisp`(derived-mode ${mode})`})`,
  ),
);

genericFunctions.defineMacro(
  "cl-defmethod",
  "name &rest qualifiers-parameters-and-body",
  (environment, written, parts) => {
    const name = genericName(written);
    const listAt = parts.findIndex(isList);
    if (listAt < 0) throw error`The method ${written} has no argument list`;
    const parameters = formItems(parts[listAt]);
    const contextAt = parameters.indexOf(el("&context"));
    const contextEnd = parameters.findIndex((each: Value, index: number) => index > contextAt && isMarker(each));
    const [, ...contexts] =
      contextAt < 0 ? [] : parameters.splice(contextAt, (contextEnd < 0 ? parameters.length : contextEnd) - contextAt);
    const markerAt = parameters.findIndex(isMarker);
    const required = (markerAt < 0 ? parameters : parameters.slice(0, markerAt)).map((each: Value) =>
      each instanceof Cons ? destructure("variable specializer", each) : [each, T],
    );
    const [next, hasNext, args] = [gensym("next"), gensym("has-next"), gensym("arguments")];
    const lambdaList = listOf([
      next,
      hasNext,
      ...required.map(([variable]) => variable),
      ...parameters.slice(required.length),
    ]);
    const body = elisp`(%flet ((cl-call-next-method (&rest ${args}) (apply ${next} ${args})) (cl-next-method-p () ${hasNext}))
                       ${splitPreamble(parts.slice(listAt + 1)).forms})`;
    return elisp`(progn (defalias '${name} (%generic-function '${name}))
                      (%define-method '${name} '(${parts.slice(0, listAt)})
                                      (list ${required.map(([, specializer]) => specializerForm(specializer))})
                                      #'(lambda ${plainFunction(lambdaList, [body], name)})
                                      ${contexts.length === 0 ? [] : elisp`(list ${contexts.map((entry: Value) => contextForm(imageOf(environment), entry))})`}))`;
  },
);

/** Whatever follows the options is the body of a default method. */
genericFunctions.defineMacro(
  "cl-defgeneric",
  "name lambda-list &rest options-and-body",
  (environment, written, lambdaList, parts) => {
    const name = genericName(written);
    const heads = ["declare", ":documentation", ":method", ":argument-precedence-order"].map(el);
    const bodyAt = parts.findIndex(
      (part: Value, index: number) =>
        !(index === 0 && part instanceof SimpleString) && !heads.some((head) => startsWith(part, head)),
    );
    const options = bodyAt < 0 ? parts : parts.slice(0, bodyAt);
    const tailsOf = (head: string): Value[] => options.filter((option: Value) => startsWith(option, el(head))).map(cdr);
    const declared = tailsOf("declare")
      .flatMap(formItems)
      .flatMap((specification: Value): Value[] => {
        const [property = NIL, ...values] = formItems(specification);
        const handler = environment.definitions.get(declarationHandlers, asSymbol(property));
        return handler === undefined ? [] : [handler(name, lambdaList, values)];
      });
    const precedence = tailsOf(":argument-precedence-order")
      .flatMap(formItems)
      .map((parameter: Value) => formItems(lambdaList).indexOf(parameter));
    if (precedence.includes(-1))
      throw error`The argument precedence of ${written} names something that is no parameter`;
    const documentation =
      [parts[0], ...tailsOf(":documentation").flatMap(formItems)].find((part) => part instanceof SimpleString) ?? NIL;
    return elisp`(progn (defalias '${name} (%generic-function '${name}) ${documentation})
                      ${precedence.length === 0 ? [] : elisp`(%set-argument-precedence '${name} '(${precedence}))`}
                      ${declared}
                      ${tailsOf(":method").map((method: Value) => elisp`(cl-defmethod ${written} . ${method})`)}
                      ${bodyAt < 0 ? [] : elisp`(cl-defmethod ${written} ${lambdaList} ${parts.slice(bodyAt)})`}
                      '${name})`;
  },
);
