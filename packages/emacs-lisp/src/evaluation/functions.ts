// Calling and evaluating.

import { car, cdr, type LispFunction, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  fromBoolean,
  LispSymbol,
  lambdaListPattern,
  makeString,
  maximumArguments,
  startsWith,
} from "@situ-lisp/reader/internal";
import { codeOf, type Image, imageState } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { signal, wrongType } from "../support/errors.ts";
import {
  indirectFunction,
  isAutoload,
  isFunctionDesignator,
  isLambdaList,
  SpecialForm,
  signatureOfFunction,
} from "../support/function-cells.ts";
import { getProperty } from "../support/properties.ts";
import { emacsFunction, Section, specialFormLambdaLists } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";
import { evaluate, unitEnvironment } from "./evaluate.ts";

export const functions = new Section();

const LEXICAL_BINDING = el("lexical-binding");

/** As `eval`: `lexical` is nil, t, or a list of bindings `(name . value)` and of names that are locally special. */
export function evaluateWith(image: Image, form: Value, lexical: Value): Value {
  const entries = lexical instanceof Cons ? listItems(lexical).filter((entry: Value) => entry !== T) : [];
  const scoped = entries.reduce(
    (inner: Value, entry: Value) =>
      entry instanceof Cons
        ? elisp`(let ((${entry.car} '${entry.cdr})) ${inner})`
        : elisp`(let () (defvar ${entry}) ${inner})`,
    form,
  );
  const isLexical = lexical !== NIL;
  return image.bind(LEXICAL_BINDING, fromBoolean(isLexical), () => evaluate(scoped, unitEnvironment(image, isLexical)));
}

const listFunctions = imageState(() => new WeakMap<Cons, LispFunction>());

/** The function that `(lambda list . body)` or `(closure bindings list . body)` is, as data. */
export function functionOfList(image: Image, designator: Value): LispFunction | undefined {
  if (!(designator instanceof Cons && isLambdaList(designator))) return undefined;
  const isClosure = designator.car === el("closure");
  const make = (): Value =>
    evaluateWith(
      image,
      elisp`#'(lambda . ${isClosure ? cdr(designator.cdr) : designator.cdr})`,
      isClosure ? car(designator.cdr) : NIL,
    );
  const made = listFunctions(image).get(designator) ?? image.toFunction(make());
  listFunctions(image).set(designator, made);
  return made;
}

functions.defineVariable("%global-environment", (image) => unitEnvironment(image, true));
functions.defineVariable("lexical-binding", () => NIL);
functions.defineVariable("max-lisp-eval-depth", () => 1600);
functions.defineVariable("max-specpdl-size", () => 2500);

functions.defineFunction("eval", "form &optional lexical", evaluateWith);

functions.defineFunction("funcall", "function &rest arguments", (image, callee, args) =>
  image.toFunction(callee)(...args),
);

functions.defineFunction("apply", "function &rest arguments", (image, callee, args) => {
  const last = args.pop();
  if (last === undefined) return image.toFunction(car(callee))(...listItems(cdr(callee)));
  return image.toFunction(callee)(...args, ...listItems(last));
});

functions.defineFunction("apply-partially", "function &rest arguments", (image, callee, first) => {
  return emacsFunction(image, el("lambda"), "&rest arguments", (_, rest) =>
    image.toFunction(callee)(...first, ...rest),
  );
});

functions.defineFunction("identity", "argument", (_, argument) => argument);
functions.defineFunction("ignore", "&rest arguments", () => false);
functions.defineFunction("always", "&rest arguments", () => true);

functions.defineFunction("functionp", "object", isFunctionDesignator);

function isPrimitive(object: Value): boolean {
  return object instanceof SpecialForm || (typeof object === "function" && codeOf(object) === undefined);
}

functions.defineFunction("subrp", "object", (_, object) => isPrimitive(object));
functions.defineFunction(
  "byte-code-function-p",
  "object",
  (_, object) => typeof object === "function" && !isPrimitive(object),
);

/** The function or the macro's expander that a designator leads to. */
function underlyingFunction(image: Image, designator: Value): LispFunction | SpecialForm {
  const found = indirectFunction(image, designator);
  const definition = isAutoload(found) ? image.call(el("autoload-do-load"), found, designator) : found;
  if (definition === NIL) throw signal("void-function", designator);
  if (definition instanceof SpecialForm) return definition;
  return image.toFunction(startsWith(definition, el("macro")) ? cdr(definition) : definition);
}

functions.defineFunction("func-arity", "function", (image, designator) => {
  const callee = underlyingFunction(image, designator);
  if (callee instanceof SpecialForm)
    return new Cons(
      lambdaListPattern(image.definitions.get(specialFormLambdaLists, callee.name) ?? "").required,
      el("unevalled"),
    );
  const signature = signatureOfFunction(callee);
  const most = signature === undefined ? Infinity : maximumArguments(signature);

  return new Cons(signature?.required ?? 0, most === Infinity ? el("many") : most);
});
functions.defineAlias("subr-arity", "func-arity");
functions.defineFunction("subr-name", "subr", (_, subr) => {
  const name =
    subr instanceof SpecialForm ? subr.name : typeof subr === "function" ? subr.description?.name : undefined;
  if (name === undefined || !isPrimitive(subr)) throw wrongType("subrp", subr);
  return makeString(symbolName(asSymbol(name)));
});
for (const name of ["subr-native-elisp-p", "module-function-p", "user-ptrp"])
  functions.defineFunction(name, "object", () => false);
functions.defineFunction(
  "function-equal",
  "a b",
  (_, a, b) =>
    a === b ||
    (typeof a === "function" && typeof b === "function" && codeOf(a) !== undefined && codeOf(a) === codeOf(b)),
);
/** A compiled function keeps its lambda list, where Emacs would look into the function as data. */
functions.defineFunction("help-function-arglist", "function &optional preserve-names", (image, designator) => {
  const definition = indirectFunction(image, designator);
  if (definition === NIL || isAutoload(definition)) return T;
  const callee = underlyingFunction(image, designator);
  const signature = callee instanceof SpecialForm ? undefined : signatureOfFunction(callee);
  if (signature === undefined || callee instanceof SpecialForm) return elisp`(&rest arguments)`;
  const written = (codeOf(callee)?.lambdaList ?? callee.description?.lambdaList ?? "").toLowerCase();
  return listOf(
    written
      .replace(/&key.*|&body/s, (part: string) => (part === "&body" ? "&rest" : "&rest keys"))
      .split(/\s+/)
      .filter(Boolean)
      .map((word: string) => internName(word.replace(/^.*:|[|\\]/g, ""))),
  );
});

functions.defineFunction("documentation", "function &optional raw", (image, designator) => {
  const property =
    designator instanceof LispSymbol ? getProperty(image, designator, el("function-documentation")) : NIL;
  if (property !== NIL) return evaluateWith(image, property, T);
  const callee = underlyingFunction(image, designator);
  const text = callee instanceof SpecialForm ? undefined : callee.description?.documentation;
  return text === undefined ? NIL : makeString(text);
});

// The core's passes write calls to these three by their Common Lisp names.
functions.defineAlias("core:funcall", "funcall");
functions.defineFunction("core:list", "&rest objects", (_, objects) => listOf(objects));
functions.defineFunction("core:not", "object", (_, object) => object === NIL);
