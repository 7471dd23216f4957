// Obsolete names, and the properties of `declare` that only leave a mark on the symbol.
import { list, NIL } from "@situ-lisp/reader";
import { asSymbol } from "../support/arguments.ts";
import { always, literalValue, quotedName } from "../support/forms.ts";
import { putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const obsolescence = new Section();

obsolescence.defineFunction("make-obsolete", "obsolete-name current-name when", (image, name, current, when) => {
  putProperty(image, asSymbol(name), el("byte-obsolete-info"), list(current, NIL, when));
  return name;
});

// The compiler evaluates a top-level call, so as to warn in the rest of the file.
obsolescence.defineSpecialForm("make-obsolete", "&rest arguments", (_, args) => {
  const call = elisp`(core:funcall (core:function make-obsolete) ${args})`;
  return args.every((form) => literalValue(form) !== undefined || quotedName(form) !== undefined) ? always(call) : call;
});

obsolescence.defineFunction(
  "make-obsolete-variable",
  "obsolete-name current-name when &optional access-type",
  (image, name, current, when, access) => {
    putProperty(image, asSymbol(name), el("byte-obsolete-variable"), list(current, access, when));
    return name;
  },
);

obsolescence.defineMacro(
  "define-obsolete-function-alias",
  "obsolete-name current-name when &optional documentation",
  (_, name, current, when, documentation) => {
    return elisp`(progn (defalias ${name} ${current} ${documentation}) (make-obsolete ${name} ${current} ${when}))`;
  },
);

obsolescence.defineMacro(
  "define-obsolete-variable-alias",
  "obsolete-name current-name when &optional documentation",
  (_, name, current, when, documentation) => {
    return elisp`(progn (defvaralias ${name} ${current} ${documentation}) (make-obsolete-variable ${name} ${current} ${when}))`;
  },
);

obsolescence.defineFunction("set-advertised-calling-convention", "function signature when", () => NIL);

obsolescence.defineDeclaration(
  "obsolete",
  (name, _, [current = NIL, when = NIL]) => elisp`(make-obsolete '${name} '${current} ${when})`,
);

const markingDeclarations: Readonly<Record<string, string>> = {
  indent: "lisp-indent-function",
  debug: "edebug-form-spec",
  "doc-string": "doc-string-elt",
  pure: "pure",
  "side-effect-free": "side-effect-free",
  "interactive-only": "interactive-only",
};

for (const [declaration, property] of Object.entries(markingDeclarations)) {
  obsolescence.defineDeclaration(
    declaration,
    (name, _, [value = NIL]) => elisp`(function-put '${name} '${el(property)} '${value})`,
  );
}

obsolescence.defineMacro("def-edebug-spec", "symbol specification", (_, name, specification) => {
  return elisp`(put '${name} 'edebug-form-spec '${specification})`;
});
