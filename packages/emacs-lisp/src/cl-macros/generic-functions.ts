// `cl-defgeneric` and `cl-defmethod`.
import {
  Cons,
  cdr,
  destructure,
  formItems,
  gensym,
  isList,
  LispSymbol,
  listOf,
  NIL,
  SimpleString,
  startsWith,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { setterName } from "../places/protocol.ts";
import { asSymbol } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { soleArgument, splitPreamble } from "../support/forms.ts";
import { declarationHandlers, Section } from "../support/section.ts";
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
  if (object instanceof Cons) return elisp`(list 'eql ${object})`;
  if (specializer instanceof LispSymbol || object !== undefined || soleArgument(specializer, el("head")) !== undefined)
    return elisp`'${specializer}`;
  throw error`Unknown specializer ${specializer}`;
}

genericFunctions.defineMacro("cl-defmethod", "name &rest qualifiers-parameters-and-body", (_, written, parts) => {
  const name = genericName(written);
  const listAt = parts.findIndex(isList);
  if (listAt < 0) throw error`The method ${written} has no argument list`;
  const parameters = formItems(parts[listAt]);
  if (parameters.includes(el("&context"))) throw error`Situ does not support &context in the method ${written}`;
  const markerAt = parameters.findIndex(
    (each: Value) => each instanceof LispSymbol && symbolName(each).startsWith("&"),
  );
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
                                      #'(lambda ${plainFunction(lambdaList, [body], name)})))`;
});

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
    const documentation =
      [parts[0], ...tailsOf(":documentation").flatMap(formItems)].find((part) => part instanceof SimpleString) ?? NIL;
    return elisp`(progn (defalias '${name} (%generic-function '${name}) ${documentation})
                      ${declared}
                      ${tailsOf(":method").map((method: Value) => elisp`(cl-defmethod ${written} . ${method})`)}
                      ${bodyAt < 0 ? [] : elisp`(cl-defmethod ${written} ${lambdaList} ${parts.slice(bodyAt)})`}
                      '${name})`;
  },
);
