// Other ways to bind variables, and to thread a value through calls.
import { car, cdr, gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

export const bindings = new Section();

/** The variable of an entry in the bindings of a `let`. */
export function boundVariable(binding: Value): Value {
  return binding instanceof Cons ? binding.car : binding;
}

export function boundForm(binding: Value): Value {
  return binding instanceof Cons ? car(binding.cdr) : NIL;
}

bindings.defineMacro("letrec", "bindings &body forms", (_, written, forms) => {
  const entries = formItems(written);
  const assignments = entries.map((entry: Value) => elisp`(setq ${boundVariable(entry)} ${boundForm(entry)})`);
  return elisp`(let (${entries.map(boundVariable)}) ${assignments} (progn ${forms}))`;
});

bindings.defineMacro("dlet", "bindings &body forms", (_, written, forms) => {
  const declarations = formItems(written).map((entry: Value) => elisp`(defvar ${boundVariable(entry)})`);
  return elisp`(let (${gensym("scope")}) ${declarations} (let ${written} ${forms}))`;
});

// The compiler makes a loop of a local function's tail calls to itself.
bindings.defineMacro("named-let", "name bindings &body forms", (_, name, written, forms) => {
  const entries = formItems(written);
  const starts = entries.map((entry: Value) => elisp`(${gensym("start")} ${boundForm(entry)})`);
  return elisp`(let (${starts})
                 (%labels ((${name} (${entries.map(boundVariable)}) (progn ${forms}))) (${name} ${starts.map(car)})))`;
});

/** The symbols such as `.name` in a tree, outside the body of any inner `let-alist`. */
function dottedNames(tree: Value, found: Set<LispSymbol>): Set<LispSymbol> {
  if (tree instanceof Cons && tree.car === el("let-alist")) return dottedNames(car(cdr(tree)), found);
  let tail = tree;
  for (; tail instanceof Cons; tail = tail.cdr) {
    checkpoint();
    dottedNames(tail.car, found);
  }
  return tail instanceof LispSymbol && symbolName(tail).startsWith(".") ? found.add(tail) : found;
}

bindings.defineMacro("let-alist", "alist &body forms", (_, form, forms) => {
  const alist = gensym("alist");
  const access = (name: string): Value => {
    // A second dot escapes the first.
    if (name.startsWith("..")) return internName(name.slice(1));
    const keys = name.slice(1).split(".").map(internName);
    return keys.reduce((inner: Value, key: Value) => elisp`(cdr (assq '${key} ${inner}))`, alist);
  };
  const names = [...dottedNames(elisp`(progn ${forms})`, new Set())];
  return elisp`(let ((${alist} ${form}))
                 (let (${names.map((name: LispSymbol) => elisp`(${name} ${access(symbolName(name))})`)}) ${forms}))`;
});

bindings.defineMacro("thread-first", "value &rest steps", (_, value, steps) => {
  const pass = (inner: Value, step: Value): Value =>
    step instanceof Cons ? elisp`(${step.car} ${inner} . ${step.cdr})` : elisp`(${step} ${inner})`;
  return steps.reduce(pass, value);
});

bindings.defineMacro("thread-last", "value &rest steps", (_, value, steps) => {
  const pass = (inner: Value, step: Value): Value => elisp`(${step instanceof Cons ? formItems(step) : step} ${inner})`;
  return steps.reduce(pass, value);
});
