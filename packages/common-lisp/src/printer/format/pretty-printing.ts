// The pretty printer's directives, and tabs (CLHS 22.3.5 and 22.3.6).
import { NIL } from "@situ-lisp/reader";
import { fromBoolean } from "@situ-lisp/reader/internal";
import { upcaseText } from "../letter-case.ts";
import { tabWidth } from "../pretty/layout.ts";
import { type LogicalBlock, noAffixes, parentheses, withLogicalBlock } from "../pretty/logical-block.ts";
import { activePrettyStream } from "../pretty/pretty-stream.ts";
import { compileJustification, hasOverflowClause } from "./justification.ts";
import { Arguments, type DirectiveTable, type Run, type Step, type StepCompiler, simpleDirective } from "./steps.ts";
import { type Clause, type Directive, findDirective, formatError, type Item } from "./syntax.ts";

function isLogicalBlock({ character, clauses }: Directive): boolean {
  return character === "<" && clauses[clauses.length - 1].end.colon;
}

function needsPrettyPrinter(directive: Directive): boolean {
  const { character, colon } = directive;
  return "W_I".includes(character) || (character === "T" && colon) || isLogicalBlock(directive);
}

function refusePrettyPrinting(items: readonly Item[], where: string): void {
  const found = findDirective(items, needsPrettyPrinter);
  if (found !== undefined) throw formatError(found, `the pretty printer's directives cannot be used ${where}.`);
}

/** The rule of CLHS 22.3.5.2 about a whole control string. */
export function checkLayoutStyles(items: readonly Item[]): void {
  if (findDirective(items, (directive) => hasOverflowClause(directive) && !isLogicalBlock(directive)) !== undefined) {
    refusePrettyPrinting(items, "together with ~<...~:;...~>");
  }
}

function affixText({ items }: Clause): string {
  const directive = findDirective(items, () => true);
  if (directive !== undefined)
    throw formatError(directive, "a logical block's prefix and suffix cannot hold directives.");
  return items.join("");
}

/** For ~:@>: a fill newline after each group of blanks, except for those that ~:Newline keeps. */
function withFillNewlines(items: readonly Item[], end: Directive): Item[] {
  const newline: Directive = { ...end, character: "_", parameters: [], colon: true, atSign: false };
  return items.flatMap((item: Item, index: number): Item[] => {
    if (typeof item !== "string") {
      if (item.character === "<") return [item];
      return [
        { ...item, clauses: item.clauses.map((clause) => ({ ...clause, items: withFillNewlines(clause.items, end) })) },
      ];
    }
    const before = items[index - 1];
    const followsNewline = typeof before === "object" && before.character === "\n";
    return item.split(/(?<= )(?! )/).flatMap((piece: string, position: number): Item[] => {
      const isKept = followsNewline && position === 0 && piece.trim() === "";
      return piece.endsWith(" ") && !isKept ? [piece, newline] : [piece];
    });
  });
}

function compileLogicalBlock(directive: Directive, compiler: StepCompiler): Step {
  const { clauses } = directive;
  if (clauses.length > 3) throw formatError(clauses[2].end, "a logical block has at most three clauses.");
  if (directive.parameters.length > 0) throw formatError(directive, "a logical block takes no parameters.");
  const defaults = directive.colon ? parentheses : noAffixes;
  const affixes = {
    prefix: clauses.length > 1 ? affixText(clauses[0]) : defaults.prefix,
    suffix: clauses.length > 2 ? affixText(clauses[2]) : defaults.suffix,
    perLine: clauses.length > 1 && clauses[0].end.atSign,
  };
  const { items } = clauses[clauses.length > 1 ? 1 : 0];
  const { end } = clauses[clauses.length - 1];
  const body = compiler.compile(end.atSign ? withFillNewlines(items, end) : items);
  return ({ printer, stream, args }: Run): undefined => {
    const list = directive.atSign ? args.rest : args.next(directive);
    if (directive.atSign) args.skipTo(NIL);
    withLogicalBlock(printer, stream, list, affixes, (block: LogicalBlock): void => {
      try {
        body({ printer, stream: block.stream, args: new Arguments(list, block), sublists: undefined });
      } catch (thrown: unknown) {
        if (thrown !== block) throw thrown;
      }
    });
  };
}

export const prettyPrinting: DirectiveTable = {
  "<": {
    parameters: 4,
    compile(directive: Directive, compiler: StepCompiler): Step {
      if (isLogicalBlock(directive)) return compileLogicalBlock(directive, compiler);
      refusePrettyPrinting([directive], "inside ~<...~>");
      return compileJustification(directive, compiler);
    },
  },
  _: simpleDirective(0, ({ printer, stream }, _, { colon, atSign }) => {
    activePrettyStream(printer, stream)?.newline(colon ? (atSign ? "mandatory" : "fill") : atSign ? "miser" : "linear");
  }),
  I: simpleDirective(1, ({ printer, stream }, parameters, { colon }) => {
    activePrettyStream(printer, stream)?.indent(colon ? "current" : "block", parameters.integer(0) ?? 0);
  }),
  T: simpleDirective(2, ({ printer, stream }, parameters, { colon, atSign }) => {
    const [column, increment] = [parameters.atLeast(0, 0) ?? 1, parameters.atLeast(1, 0) ?? 1];
    const tab = { relative: atSign, inSection: colon, column, increment };
    const pretty = activePrettyStream(printer, stream);
    if (pretty !== undefined || colon) pretty?.tab(tab);
    else
      stream.writeText(" ".repeat(stream.column === undefined ? (atSign ? column : 2) : tabWidth(tab, stream.column)));
  }),
  "/": simpleDirective(Infinity, ({ printer: { image }, stream, args }, parameters, directive) => {
    const [, packageName = "COMMON-LISP-USER", name = ""] =
      /^(?:([^:]*)::?)?(.*)$/s.exec(upcaseText(directive.name)) ?? [];
    const found = image.packages.find(packageName)?.find(name);
    if (found === undefined) throw formatError(directive, `there is no symbol ${name} in a package ${packageName}.`);
    const modifiers = [fromBoolean(directive.colon), fromBoolean(directive.atSign)];
    image.call(
      found,
      stream.lispObject,
      args.next(directive),
      ...modifiers,
      ...parameters.values.map((value) => value ?? NIL),
    );
  }),
};
