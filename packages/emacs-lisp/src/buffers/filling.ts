// Filling paragraphs, which blank lines separate. Lines are broken at spaces and are never justified.

import { NIL, T } from "@situ-lisp/reader";
import { codesOfText, makeString, textOfCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { columnAfter } from "../strings/width.ts";
import { asFixnum, asText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asRegion } from "./buffer.ts";
import { currentBuffer } from "./current-buffer.ts";
import { definePerBuffer } from "./local-variables.ts";

export const filling = new Section();

interface Style {
  readonly width: number;
  readonly prefix: string | undefined;
  /** Whether it takes two spaces to end a sentence. A line is then not broken after a period and one space. */
  readonly doubleSpace: boolean;
}

function styleOf(image: Image, width: number): Style {
  const prefix = image.value(el("fill-prefix"));
  return {
    width,
    prefix: prefix === NIL ? undefined : asText(prefix),
    doubleSpace: image.value(el("sentence-end-double-space")) !== NIL,
  };
}

/** Makes each gap between words one space, or two at the end of a sentence. */
function squeeze(text: string, { doubleSpace }: Style): string {
  return text.replace(/([.?!…‽][\]"'”’)}»›]*)?([ \t\n]+)/g, (_, ending: string | undefined, gap: string) =>
    ending === undefined ? " " : ending + (doubleSpace && gap !== " " && gap !== "\t" ? "  " : " "),
  );
}

function fillParagraph(paragraph: string, style: Style): string {
  const lines = paragraph.split("\n");
  const indentation = (line: string): string => line.replace(/[^ \t].*/s, "");
  // Without a prefix of their own, the later lines are indented as the second is.
  const prefix = style.prefix ?? indentation(lines[1] ?? lines[0]);
  const lead =
    prefix !== "" && paragraph.startsWith(prefix)
      ? prefix + indentation(paragraph.slice(prefix.length))
      : indentation(paragraph);
  const text = squeeze(paragraph.slice(lead.length).replaceAll(`\n${prefix}`, "\n"), style).replace(/ +$/, "");
  const [first, ...rest] = text.split(style.doubleSpace ? /( {2}|(?<!\.) )/ : /( +)/);
  const filled = [lead + first];
  for (let index = 0; index < rest.length; index += 2) {
    const longer = filled[filled.length - 1] + rest[index] + rest[index + 1];
    if (codesOfText(longer).reduce((column: number, code: number) => columnAfter(column, code), 0) <= style.width)
      filled[filled.length - 1] = longer;
    else filled.push(prefix + rest[index + 1]);
  }
  return filled.join("\n");
}

function fillText(text: string, style: Style): string {
  return text.replace(/(?<![^\n])[ \t]*[^ \t\n][^\n]*(\n[ \t]*[^ \t\n][^\n]*)*/g, (paragraph: string) =>
    fillParagraph(paragraph, style),
  );
}

definePerBuffer(filling, "fill-prefix", () => NIL);
filling.defineVariable("sentence-end-double-space", () => T);

filling.defineFunction("fill-region", "from to", (image, start, end) => {
  const buffer = currentBuffer(image);
  const [from, to] = asRegion(buffer, start, end);
  const style = styleOf(image, asFixnum(image.value(el("fill-column"))));
  const filled = codesOfText(fillText(textOfCodes(buffer.slice(from, to)), style));
  buffer.overwrite(from, to, filled);
  buffer.point = from + filled.length;
  return makeString(style.prefix ?? "");
});

filling.defineFunction("string-fill", "string length", (image, string, length) =>
  makeString(fillText(asText(string), styleOf(image, asFixnum(length)))),
);

filling.markStandIns("fill-region", "string-fill");
