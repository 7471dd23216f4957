// The settings that a file makes in its first line, or in a list of local variables at its end.
import { Source, type Value } from "@situ-lisp/reader";
import { Fault } from "@situ-lisp/reader/internal";
import { EmacsReader } from "../syntax/reader.ts";

/** How far from the end of a file Emacs looks for the list. */
const tailLength = 3000;

/** What stands between the marks of the first line, or of the second after a `#!` line. */
export function firstLineSettings({ text }: Source): string {
  return /^(?:(?:#!|;;[ /])[^\n]*\n)??;[^\n]*?-\*-([^\n]*?)-\*-/.exec(text)?.[1] ?? "";
}

/** The value that a file gives a variable. It is only read, never evaluated. */
export function fileVariable(source: Source, name: string): Value | undefined {
  const listed = /^;+ *Local Variables: *$(.*?)^;+ *End:/ims.exec(source.text.slice(-tailLength))?.[1] ?? "";
  const settings = [...firstLineSettings(source).split(";"), ...listed.split(/^;+/m)];
  const setting = settings.map((each: string) => each.trim()).find((each: string) => each.startsWith(`${name}:`));
  if (setting === undefined) return undefined;
  try {
    return new EmacsReader(new Source(source.name, setting.slice(name.length + 1))).read()?.form;
  } catch (thrown: unknown) {
    if (thrown instanceof Fault) return undefined;
    throw thrown;
  }
}
