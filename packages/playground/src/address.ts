// The part of the address after `#`, which carries the program. A browser sends it to no server.
import { type Example, examples } from "./examples.ts";
import { isDialectName, type Program } from "./report.ts";

export function exampleOf({ dialect, text }: Program): Example | undefined {
  return examples.find((example: Example) => example.dialect === dialect && example.text === text);
}

export function fragmentOf(program: Program): string {
  const example = exampleOf(program);
  const { dialect, text } = program;
  // Brackets at the end of a link are dropped by programs that find links in text, and URLSearchParams escapes them.
  return `#${new URLSearchParams(example === undefined ? { dialect, program: text } : { example: example.name })}`;
}

export function programIn(fragment: string): Program {
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const [text, dialect] = [fields.get("program"), fields.get("dialect") ?? ""];
  if (text !== null) return { dialect: isDialectName(dialect) ? dialect : "common-lisp", text };
  return examples.find(({ name }: Example) => name === fields.get("example")) ?? examples[0];
}
