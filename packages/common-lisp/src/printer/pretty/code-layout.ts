// The standard dispatch table's way with lists: reader abbreviations, the shapes of code, and filled data.

import { macros } from "@situ-lisp/expander/internal";
import { isKeyword, isList, isString, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispObject, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import type { Stream } from "../../streams/stream.ts";
import { macroLambdaLists } from "../../support/section.ts";
import type { Printer } from "../printer.ts";
import type { NewlineKind } from "./layout.ts";
import { type LogicalBlock, parentheses, withLogicalBlock } from "./logical-block.ts";

/** A way to print one part of a form. */
type Style = (printer: Printer, part: Value, stream: Stream) => void;

const anyForm: Style = (printer, part, stream) => printer.write(part, stream);

/** Prints a list in parentheses. `between` is called before each element but the first, which has index 0. */
function listStyle(styleAt: (index: number) => Style, between: (block: LogicalBlock, index: number) => void): Style {
  return (printer, list, stream): void => {
    withLogicalBlock(printer, stream, list, parentheses, (block: LogicalBlock): void => {
      block.walk(
        (element: Value, index: number) => styleAt(index)(printer, element, block.stream),
        (index: number) => between(block, index),
      );
    });
  };
}

function separated(kind: NewlineKind, style: Style = anyForm): Style {
  return listStyle(
    () => style,
    (block) => block.separate(kind),
  );
}

/** The arguments line up under the first, and `newlineBefore` says where the line may break among them. */
function aligned(newlineBefore: (block: LogicalBlock, index: number) => NewlineKind | undefined): Style {
  return listStyle(
    () => anyForm,
    (block, index) => {
      const kind = index === 1 ? "miser" : newlineBefore(block, index);
      if (kind === undefined) block.stream.writeText(" ");
      else block.separate(kind);
      if (index === 1) block.stream.indent("current", 0);
    },
  );
}

/** Some special arguments, indented by four columns, and then a body, indented by two. */
function withBody(special: readonly Style[], body: Style = anyForm): Style {
  return listStyle(
    (index) => (index === 0 ? anyForm : (special[index - 1] ?? body)),
    (block, index) => {
      const inBody = index > special.length;
      block.stream.indent("block", inBody ? 1 : 3);
      block.separate(inBody ? "linear" : index === 1 ? "miser" : "fill");
    },
  );
}

function nextOf({ rest }: LogicalBlock): Value {
  return rest instanceof Cons ? rest.car : NIL;
}

/** An argument that is a list but not a form. It may still be a comma in a template. */
function nonForm(style: Style): Style {
  return (printer, part, stream) => (abbreviationOf(printer, part) ? anyForm : style)(printer, part, stream);
}

const loopClauseWords = new Set(
  (
    "FOR AS WITH REPEAT WHILE UNTIL ALWAYS NEVER THEREIS DO DOING RETURN WHEN UNLESS IF ELSE INITIALLY FINALLY " +
    "COLLECT COLLECTING APPEND APPENDING NCONC NCONCING COUNT COUNTING SUM SUMMING MAXIMIZE MINIMIZE"
  ).split(" "),
);

const filled = separated("fill");
const linearCall = aligned(() => "linear");
const call = aligned(() => "fill");
const pairs = aligned((_, index) => (index % 2 === 1 ? "linear" : undefined));
const loop = aligned((block) => {
  const next = nextOf(block);
  return next instanceof LispSymbol && loopClauseWords.has(next.name) ? "linear" : "fill";
});
const tagbody = listStyle(
  () => anyForm,
  (block) => {
    block.stream.indent("block", isList(nextOf(block)) ? 1 : 0);
    block.separate("linear");
  },
);

/** What the defining macros call. The last argument is often a whole function, which needs the width of the page. */
const definer: Style = (printer, form, stream) => {
  let previous: Value = NIL;
  const argument: Style = (_, part, inner) => {
    previous = part;
    printer.write(part, inner);
  };
  const between = (block: LogicalBlock, index: number): void => {
    block.stream.indent("block", 1);
    if (index === 1 || isKeyword(previous)) block.stream.writeText(" ");
    else block.separate("fill");
  };
  listStyle(() => argument, between)(printer, form, stream);
};

const parameters = nonForm(filled);
const clause = nonForm(separated("linear"));
const bindings = nonForm(separated("linear", nonForm(call)));
const localFunction = nonForm(withBody([parameters]));
const cond = listStyle(
  (index) => (index === 0 ? anyForm : clause),
  (block, index) => {
    block.separate(index === 1 ? "miser" : "linear");
    if (index === 1) block.stream.indent("current", 0);
  },
);

const methodWithQualifier = withBody([anyForm, anyForm, parameters]);
const definition = withBody([anyForm, parameters]);
const method: Style = (printer, form, stream) => {
  const third =
    form instanceof Cons && form.cdr instanceof Cons && form.cdr.cdr instanceof Cons ? form.cdr.cdr.car : NIL;
  (isList(third) ? definition : methodWithQualifier)(printer, form, stream);
};

const operatorsByStyle: readonly (readonly [Style, string])[] = [
  [linearCall, "if and or declare declaim"],
  [pairs, "setq setf psetq psetf"],
  [cond, "cond"],
  [loop, "loop"],
  [tagbody, "tagbody"],
  [method, "defmethod"],
  [
    definition,
    "defun defmacro defgeneric deftype defsetf define-compiler-macro define-modify-macro define-setf-expander situ:named-lambda",
  ],
  [withBody([]), "progn locally ignore-errors with-standard-io-syntax"],
  [withBody([anyForm]), "block catch when unless prog1 multiple-value-prog1 unwind-protect multiple-value-call"],
  [withBody([anyForm]), "defvar defparameter defconstant defstruct defpackage"],
  [withBody([anyForm, anyForm]), "progv prog2"],
  [withBody([parameters]), "lambda eval-when dolist dotimes do-symbols do-external-symbols do-all-symbols"],
  [withBody([parameters]), "with-open-file with-open-stream with-input-from-string with-output-to-string"],
  [withBody([parameters]), "with-simple-restart with-compilation-unit with-hash-table-iterator with-package-iterator"],
  [withBody([parameters]), "pprint-logical-block print-unreadable-object"],
  [withBody([parameters, anyForm]), "multiple-value-bind destructuring-bind with-slots with-accessors"],
  [withBody([bindings]), "let let* prog prog* symbol-macrolet handler-bind restart-bind"],
  [withBody([bindings, clause]), "do do*"],
  [withBody([nonForm(separated("linear", localFunction))]), "flet labels macrolet"],
  [withBody([anyForm], clause), "case ccase ecase typecase ctypecase etypecase"],
  [withBody([anyForm], localFunction), "handler-case restart-case"],
  [withBody([anyForm, parameters], nonForm(separated("linear"))), "defclass define-condition"],
];

const styles: ReadonlyMap<Value, Style> = new Map(
  operatorsByStyle.flatMap(([style, names]) => names.split(" ").map((name: string) => [symbol(name), style] as const)),
);

interface Abbreviation {
  readonly text: string;
  /** What it does to the number of enclosing backquotes. */
  readonly nesting: number;
  readonly operand: Value;
}

const abbreviations: ReadonlyMap<Value, readonly [text: string, nesting: number]> = new Map([
  [symbol("quote"), ["'", 0]],
  [symbol("function"), ["#'", 0]],
  [symbol("situ:quasiquote"), ["`", 1]],
  [symbol("situ:unquote"), [",", -1]],
  [symbol("situ:unquote-splicing"), [",@", -1]],
  [symbol("situ:unquote-nsplicing"), [",.", -1]],
]);

function abbreviationOf(printer: Printer, form: Value): Abbreviation | undefined {
  if (!(form instanceof Cons && form.cdr instanceof Cons && form.cdr.cdr === NIL)) return undefined;
  const known = abbreviations.get(form.car);
  if (known === undefined || printer.backquoteDepth + known[1] < 0) return undefined;
  const operand = form.cdr.car;
  // The reader refuses a splice directly after a backquote.
  const splices =
    startsWith(operand, symbol("situ:unquote-splicing")) || startsWith(operand, symbol("situ:unquote-nsplicing"));
  return known[1] > 0 && splices ? undefined : { text: known[0], nesting: known[1], operand };
}

function writeAbbreviated(printer: Printer, { text, nesting, operand }: Abbreviation, stream: Stream): void {
  const looksLikeSplice = text === "," && operand instanceof LispSymbol && /^[@.]/.test(operand.name);
  stream.writeText(looksLikeSplice ? ", " : text);
  printer.backquoteDepth += nesting;
  try {
    printer.write(operand, stream);
  } finally {
    printer.backquoteDepth -= nesting;
  }
}

/** The layout that a macro's lambda list asks for, if it has `&body`. */
function macroStyle(lambdaList: string): Style | undefined {
  const special: Style[] = [];
  let depth = 0;
  for (const [token] of lambdaList.toLowerCase().matchAll(/&(?:whole|environment) \S+|[()]|[^\s()]+/g)) {
    if (depth === 0 && token === "&body") return withBody(special);
    if (depth === 0 && !token.startsWith("&")) special.push(token === "(" ? parameters : anyForm);
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
  }
  return undefined;
}

function styleOf({ image }: Printer, head: Value): Style {
  if (!(head instanceof LispSymbol) || isKeyword(head)) return filled;
  const known = styles.get(head);
  if (known !== undefined) return known;
  if (image.call("fboundp", head) === NIL) return filled;
  if (head.home?.shared && head.name.startsWith("%DEFINE-")) return definer;
  const lambdaList = image.definitions.get(macros, head) && image.definitions.get(macroLambdaLists, head);
  return macroStyle(lambdaList ?? "") ?? call;
}

/** With more conses than this, a list seldom fits on a line. */
const mostOnOneLine = 40;

/** Whether a list is small, and holds only such things as look the same whether or not they are printed prettily. */
export function isSmallAndPlain(list: Cons): boolean {
  let room = mostOnOneLine;
  const isPlain = (part: Value): boolean => {
    let rest = part;
    for (; rest instanceof Cons; rest = rest.cdr)
      if (room-- === 0 || abbreviations.has(rest.car) || styles.has(rest.car) || !isPlain(rest.car)) return false;
    return !(rest instanceof LispObject || typeof rest === "function") || isString(rest);
  };
  return isPlain(list);
}

export function writeCode(printer: Printer, form: Cons, stream: Stream): void {
  const abbreviation = abbreviationOf(printer, form);
  if (abbreviation === undefined) styleOf(printer, form.car)(printer, form, stream);
  else if (printer.isSharedTail(form.cdr)) filled(printer, form, stream);
  else writeAbbreviated(printer, abbreviation, stream);
}
