import type { Value } from "@situ-lisp/reader";
import { textOfCodes } from "@situ-lisp/reader/internal";
import { asInputStream, asOutputStream } from "../streams/designators.ts";
import { Section } from "../support/section.ts";
import { heading, type Part, partsOf, showPart } from "./parts.ts";
import { writeLines } from "./text.ts";

export const inspection = new Section();

inspection.defineFunction("inspect", "object", (image, object) => {
  const [input, output] = [asInputStream(image), asOutputStream(image)];
  const path: Value[] = [object];
  for (let current = path.at(-1); current !== undefined; current = path.at(-1)) {
    const parts = partsOf(image, current);
    const numbered = parts.map((part: Part, index: number) => `${String(index).padStart(3)}. ${showPart(image, part)}`);
    writeLines(image, output.lispObject, [heading(image, current), ...numbered]);
    output.writeText("Inspect (a number, U to go up, Q to quit): ");
    output.finishOutput();
    const { codes, unfinished } = input.readLine();
    const command = textOfCodes(codes).trim().toUpperCase();
    if (command === "Q" || (unfinished && command === "")) break;
    const chosen = /^\d+$/.test(command) ? parts[Number(command)]?.[1] : undefined;
    if (chosen !== undefined) path.push(chosen);
    else if (command === "U") path.pop();
  }
  return [];
});
