// The pretty printer's functions and macros.

import type { Environment } from "@situ-lisp/expander";
import { parseBody } from "@situ-lisp/expander/internal";
import { cdr, lisp, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { approximate, Cons, destructure, doubleFormat, isTrue, programError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asReal } from "@situ-lisp/runtime/internal";
import { defineClass } from "../../objects/declarations.ts";
import { asOutputStream } from "../../streams/designators.ts";
import { asChoice, asCount, asFunction } from "../../support/arguments.ts";
import { nameIn } from "../../support/forms.ts";
import { Section } from "../../support/section.ts";
import { printerOf } from "../dispatch.ts";
import { writeCode } from "./code-layout.ts";
import { asDispatchTable, currentDispatchTable, DispatchTable } from "./dispatch-table.ts";
import { LogicalBlock, noAffixes, parentheses, withLogicalBlock, writeSeparated } from "./logical-block.ts";
import { activePrettyStream, type PrettyStream } from "./pretty-stream.ts";

export const prettyOperators = new Section();

/** Names both the variable that holds the innermost logical block, and the `block` that leaves it. */
const LOGICAL_BLOCK = symbol("%logical-block");

function asLogicalBlock(value: Value): LogicalBlock {
  if (value instanceof LogicalBlock) return value;
  throw programError`${value} is not a logical block.`;
}

function prettyStreamOf(image: Image, designator: Value = NIL): PrettyStream | undefined {
  return activePrettyStream(printerOf(image), asOutputStream(image, designator));
}

prettyOperators.defineFunction("pprint-newline", "kind &optional stream", (image, kind, stream) => {
  const name = asChoice(kind, ["linear", "fill", "miser", "mandatory"]);
  prettyStreamOf(image, stream)?.newline(name);
  return NIL;
});

prettyOperators.defineFunction("pprint-indent", "relative-to n &optional stream", (image, relativeTo, n, stream) => {
  const from = asChoice(relativeTo, ["block", "current"]);
  const amount = Math.trunc(approximate(asReal(n), doubleFormat));
  prettyStreamOf(image, stream)?.indent(from, amount);
  return NIL;
});

prettyOperators.defineFunction(
  "pprint-tab",
  "kind colnum colinc &optional stream",
  (image, kind, column, increment, stream) => {
    const name = asChoice(kind, ["line", "section", "line-relative", "section-relative"]);
    const tab = {
      relative: name.endsWith("relative"),
      inSection: name.startsWith("section"),
      column: asCount(column),
      increment: asCount(increment),
    };
    prettyStreamOf(image, stream)?.tab(tab);
    return NIL;
  },
);

for (const kind of ["fill", "linear"] as const) {
  prettyOperators.defineFunction(
    `pprint-${kind}`,
    "stream object &optional colon-p at-sign-p",
    (image, stream, object, colon = T) => {
      writeSeparated(
        printerOf(image),
        asOutputStream(image, stream),
        object,
        isTrue(colon) ? parentheses : noAffixes,
        kind,
      );
      return NIL;
    },
  );
}

prettyOperators.defineFunction(
  "pprint-tabular",
  "stream object &optional colon-p at-sign-p tabsize",
  (image, stream, object, colon = T, _atSign = NIL, size = NIL) => {
    const printer = printerOf(image);
    const tab = { relative: true, inSection: true, column: 0, increment: size === NIL ? 16 : asCount(size) };
    withLogicalBlock(
      printer,
      asOutputStream(image, stream),
      object,
      isTrue(colon) ? parentheses : noAffixes,
      (block) => {
        block.walk(
          (element: Value) => printer.write(element, block.stream),
          (): void => {
            block.stream.writeText(" ");
            if (!printer.pretty) return;
            block.stream.tab(tab);
            block.stream.newline("fill");
          },
        );
      },
    );
    return NIL;
  },
);

prettyOperators.defineMacro("pprint-logical-block", "options &body body", (_, options, body) => {
  const [name, , keys] = destructure("stream-symbol object &key prefix per-line-prefix suffix", options);
  if (keys.prefix !== undefined && keys.perLinePrefix !== undefined) {
    throw programError`A logical block cannot have both a :PREFIX and a :PER-LINE-PREFIX.`;
  }
  const variable =
    name === NIL
      ? symbol("*standard-output*")
      : name === T
        ? symbol("*terminal-io*")
        : nameIn(name, "a stream variable");
  const { declarations, forms } = parseBody(body);
  const printing = lisp`(lambda (${variable} ${LOGICAL_BLOCK}) (declare (ignorable ${variable} ${LOGICAL_BLOCK})) ${declarations}
                          (block ${LOGICAL_BLOCK} ${forms}))`;
  return lisp`(%call-with-logical-block ${printing} ${variable} . ${cdr(options)})`;
});

prettyOperators.defineFunction(
  "%call-with-logical-block",
  "body stream object &key prefix per-line-prefix suffix",
  (image, body, stream, object, { prefix, perLinePrefix, suffix }) => {
    const textOf = (affix: Value | undefined): string => (affix === undefined ? "" : stringText(affix));
    const affixes = {
      prefix: textOf(perLinePrefix ?? prefix),
      suffix: textOf(suffix),
      perLine: perLinePrefix !== undefined,
    };
    withLogicalBlock(printerOf(image), asOutputStream(image, stream), object, affixes, (block) =>
      asFunction(body)(block.stream, block),
    );
    return NIL;
  },
);

function enclosingBlock(environment: Environment, operator: string): Value {
  if (environment.lookup("variables", LOGICAL_BLOCK) !== undefined) return LOGICAL_BLOCK;
  throw programError`${symbol(operator)} can only be used inside PPRINT-LOGICAL-BLOCK.`;
}

prettyOperators.defineMacro("pprint-pop", "", (environment) => {
  const block = enclosingBlock(environment, "pprint-pop");
  return lisp`(if (%logical-block-may-pop ${block}) (%logical-block-pop ${block}) (return-from ${block} nil))`;
});

prettyOperators.defineMacro("pprint-exit-if-list-exhausted", "", (environment) => {
  const block = enclosingBlock(environment, "pprint-exit-if-list-exhausted");
  return lisp`(if (%logical-block-rest ${block}) nil (return-from ${block} nil))`;
});

prettyOperators.defineFunction("%logical-block-may-pop", "block", (_, block) => asLogicalBlock(block).mayPop());
prettyOperators.defineFunction("%logical-block-pop", "block", (_, block) => asLogicalBlock(block).pop());
prettyOperators.defineFunction("%logical-block-rest", "block", (_, block) => asLogicalBlock(block).rest);

defineClass(prettyOperators, "situ:pprint-dispatch-table", { superclasses: ["t"], metaclass: "built-in-class" });
prettyOperators.defineVariable("*print-pprint-dispatch*", () => new DispatchTable());

/** NIL designates the standard table. */
function designatedTable(image: Image, designator: Value | undefined): DispatchTable {
  if (designator === undefined) return currentDispatchTable(printerOf(image));
  return designator === NIL ? new DispatchTable() : asDispatchTable(designator);
}

prettyOperators.defineFunction(
  "copy-pprint-dispatch",
  "&optional table",
  (image, table) => new DispatchTable(designatedTable(image, table).entries),
);

prettyOperators.defineFunction("%pprint-by-standard-table", "stream object", (image, designator, object) => {
  const stream = asOutputStream(image, designator);
  if (object instanceof Cons) writeCode(printerOf(image), object, stream);
  else image.call("print-object", object, stream.lispObject);
  return NIL;
});

prettyOperators.defineFunction("pprint-dispatch", "object &optional table", (image, object, table) => {
  const entry = designatedTable(image, table).find(image, object);
  if (entry !== undefined) return [entry.function, T];
  return [image.toFunction(symbol("%pprint-by-standard-table")), object instanceof Cons ? T : NIL];
});

prettyOperators.defineFunction(
  "set-pprint-dispatch",
  "type-specifier function &optional priority table",
  (image, type, printing, priority = 0, designator) => {
    const table = designator === undefined ? currentDispatchTable(printerOf(image)) : asDispatchTable(designator);
    const entry = { type, function: printing, priority: asReal(priority) };
    table.remove(image, type);
    if (printing !== NIL) table.add(image, entry);
    return NIL;
  },
);
