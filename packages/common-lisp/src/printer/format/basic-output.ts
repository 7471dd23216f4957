// Characters, lines and printed objects (CLHS 22.3.1, 22.3.4, 22.3.8.3 and 22.3.9.3).
import { NIL, symbol, T } from "@situ-lisp/reader";
import { characterName } from "@situ-lisp/reader/internal";
import { asCharacter } from "../../support/arguments.ts";
import { textWidth } from "../pretty/layout.ts";
import { type DirectiveDefinition, type DirectiveTable, type Run, simpleDirective, withBareStep } from "./steps.ts";
import { formatError } from "./syntax.ts";

function repeated(text: string): DirectiveDefinition {
  const general = simpleDirective(1, ({ stream }, parameters) => {
    stream.writeText(text.repeat(Math.max(0, parameters.integer(0) ?? 1)));
  });
  return withBareStep(general, () => ({ stream }: Run): undefined => {
    stream.writeText(text);
  });
}

function printed(escaped: boolean): DirectiveDefinition {
  const general = simpleDirective(4, ({ printer, stream, args }, parameters, directive) => {
    const object = args.next(directive);
    const isEmptyList = directive.colon && object === NIL;
    if (parameters.values.length === 0 && !isEmptyList) {
      printer.print(object, stream, escaped);
      return;
    }
    const text = isEmptyList ? "()" : printer.printedText(object, escaped);
    const increment = parameters.atLeast(1, 1) ?? 1;
    const least = Math.max(0, parameters.integer(2) ?? 0);
    const lacking = Math.max(0, (parameters.integer(0) ?? 0) - textWidth(text) - least);
    const padding = (parameters.character(3) ?? " ").repeat(least + Math.ceil(lacking / increment) * increment);
    stream.writeText(directive.atSign ? padding + text : text + padding);
  });
  return withBareStep(general, (directive) => ({ printer, stream, args }: Run): undefined => {
    printer.print(args.next(directive), stream, escaped);
  });
}

export const basicOutput: DirectiveTable = {
  A: printed(false),
  S: printed(true),
  W: simpleDirective(0, ({ printer, stream, args }, _, directive) => {
    const object = args.next(directive);
    const pretty = directive.colon ? [[symbol("*print-pretty*"), T] as const] : [];
    const whole = directive.atSign
      ? ["*print-level*", "*print-length*"].map((name) => [symbol(name), NIL] as const)
      : [];
    printer.image.bindAll([...pretty, ...whole], () => printer.write(object, stream));
  }),
  C: simpleDirective(0, ({ printer, stream, args }, _, directive) => {
    const character = asCharacter(args.next(directive));
    const name = directive.colon ? characterName(character.code) : undefined;
    if (directive.atSign && !directive.colon) printer.print(character, stream, true);
    else if (name === undefined) stream.writeCode(character.code);
    else stream.writeText(name);
  }),
  "%": repeated("\n"),
  "|": repeated("\f"),
  "~": repeated("~"),
  "&": simpleDirective(1, ({ stream }, parameters) => {
    const count = parameters.integer(0) ?? 1;
    if (count > 0) stream.freshLine();
    if (count > 1) stream.writeText("\n".repeat(count - 1));
  }),
  "\n": simpleDirective(0, ({ stream }, _, directive) => {
    if (directive.colon && directive.atSign) throw formatError(directive, "this directive takes only one modifier.");
    if (directive.atSign) stream.writeText("\n");
  }),
  P: simpleDirective(0, ({ stream, args }, _, directive) => {
    if (directive.colon) args.move(-1, directive);
    const [singular, plural] = directive.atSign ? ["y", "ies"] : ["", "s"];
    stream.writeText(args.next(directive) === 1 ? singular : plural);
  }),
};
