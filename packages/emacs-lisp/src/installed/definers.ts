// Which names a top-level form of Emacs's own Lisp concerns, judged by its outline.
import { leadingAtom, listsIn, type Outline } from "./outline.ts";

/**
 * A "function" is certainly no macro; an "operator" or an "autoload" may be either. An "amendment" changes the value of
 * a variable that another form defines. A "declaration" makes a variable special in its own file alone.
 */
export type Role =
  | "function"
  | "operator"
  | "autoload"
  | "variable"
  | "amendment"
  | "declaration"
  | "property"
  | "setter"
  | "class"
  | "feature"
  | "prefix";

export type Mention = readonly [role: Role, name: string];

/** By what they do to their first argument. */
const operatorsByRole: readonly (readonly [Role, string])[] = [
  ["function", "defun defsubst cl-defun cl-defsubst define-inline cl-defgeneric cl-defmethod define-prefix-command"],
  ["function", "define-minor-mode define-globalized-minor-mode define-derived-mode"],
  ["operator", "defmacro cl-defmacro defalias fset define-obsolete-function-alias"],
  ["autoload", "autoload"],
  ["variable", "defvar defconst defcustom defvar-local defvaralias define-obsolete-variable-alias defvar-keymap"],
  ["variable", "define-minor-mode define-globalized-minor-mode define-abbrev-table define-prefix-command"],
  ["amendment", "setq setq-default add-to-list make-variable-buffer-local define-key bindings--define-key keymap-set"],
  ["property", "put function-put define-error defface defgroup define-widget define-button-type make-obsolete"],
  ["setter", "gv-define-setter gv-define-simple-setter gv-define-expander"],
  ["property", "pcase-defmacro cl-deftype cl-defstruct rx-define"],
  ["class", "cl--define-built-in-type oclosure-define"],
  ["property", "defcustom cl-generic-define-context-rewriter"],
  ["feature", "provide"],
];

const derivedVariables: Readonly<Record<string, readonly string[] | undefined>> = {
  "define-minor-mode": ["-hook"],
  "define-derived-mode": ["-hook", "-map", "-syntax-table", "-abbrev-table"],
};

const transparent: readonly string[] = ["progn", "eval-and-compile", "eval-when-compile", "with-no-warnings"];
const enclosing: readonly string[] = [
  ...transparent,
  "if",
  "when",
  "unless",
  "let",
  "let*",
  "let-when-compile",
  "with-suppressed-warnings",
];

let rolesByOperator: Map<string, Role[]> | undefined;

function rolesOf(operator: string): readonly Role[] {
  if (rolesByOperator === undefined) {
    rolesByOperator = new Map();
    for (const [role, names] of operatorsByRole)
      for (const name of names.split(" ")) rolesByOperator.set(name, [...(rolesByOperator.get(name) ?? []), role]);
  }
  return rolesByOperator.get(operator) ?? [];
}

function structureFunctions([, head, ...slots]: Outline["items"]): string[] {
  const name = leadingAtom(head);
  const options = typeof head === "string" ? [] : listsIn(head);
  const given = (option: string, otherwise: string): string[] => {
    const found = options.filter((each: Outline) => leadingAtom(each) === option);
    return found.length === 0 ? [otherwise] : found.map(({ items }: Outline) => leadingAtom(items[1]));
  };
  const prefix = given(":conc-name", `${name}-`)[0].replace(/^nil$|"/g, "");
  return [
    ...given(":constructor", `make-${name}`),
    ...given(":predicate", `${name}-p`),
    ...given(":copier", `copy-${name}`),
    ...slots.map(leadingAtom).flatMap((slot: string) => (slot.startsWith('"') ? [] : [prefix + slot])),
  ].filter((each: string) => each !== "nil");
}

export function mentionsOf(form: Outline): Mention[] {
  const [operator, subject] = form.items;
  if (typeof operator !== "string") return [];
  // What a condition or a `let` surrounds is of interest only if it defines something.
  if (enclosing.includes(operator))
    return listsIn(form)
      .flatMap(mentionsOf)
      .filter(([role]) => !["amendment", "declaration", "property", "setter"].includes(role));
  if (operator === "register-definition-prefixes")
    return listsIn(form).flatMap(({ items }) =>
      items.map((prefix): Mention => ["prefix", leadingAtom(prefix).replaceAll('"', "")]),
    );
  if (operator === "easy-menu-define")
    return form.items
      .slice(1, 3)
      .flatMap((each, index): Mention[] =>
        typeof each === "string" && each !== "nil" ? [[index === 0 ? "variable" : "amendment", each]] : [],
      );
  // A file's own macro that wraps `defcustom` or `defvar` defines the names that it is given first.
  if (/.-def(custom|var)$/.test(operator))
    return form.items
      .slice(1, 3)
      .flatMap((each): Mention[] => (typeof each === "string" && /^[a-z]/.test(each) ? [["variable", each]] : []));
  const name = operator === "cl-defstruct" || operator === "oclosure-define" ? leadingAtom(subject) : subject;
  if (typeof name !== "string") return [];
  if (operator === "defvar" && form.items.length === 2) return [["declaration", name]];
  return [
    ...rolesOf(operator).map((role: Role): Mention => [role, name]),
    ...(derivedVariables[operator] ?? []).map((suffix: string): Mention => ["variable", name + suffix]),
    ...(operator === "cl-defstruct" ? structureFunctions(form.items) : []).map((each): Mention => ["function", each]),
  ];
}

/** The forms that can be evaluated one without the other. */
export function separateForms(forms: readonly Outline[]): Outline[] {
  return forms.flatMap((form: Outline) =>
    transparent.includes(leadingAtom(form)) ? separateForms(listsIn(form)) : [form],
  );
}
