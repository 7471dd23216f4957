import { LispSymbol, Readtable, showForm } from "@situ-lisp/reader/internal";
import type { RepairTexts } from "../dialect.ts";

const allTimes = "(:compile-toplevel :load-toplevel :execute)";

/** Character names, comments, strings and names between bars, and else the ends of lines. */
const lexeme = /\\[\s\S]|;.*|#\|[\s\S]*?\|#|"(?:[^"\\]|\\[\s\S])*"|\|(?:[^|\\]|\\[\s\S])*\||\n/g;

export const commonLispRepairs: RepairTexts = {
  wrapperName: `(eval-when ${allTimes} ...)`,
  // A package that does not use COMMON-LISP shows in how its forms are written.
  wrapper: (form) => [`(${/^\((cl|common-lisp):/i.exec(form)?.[0].slice(1) ?? ""}eval-when ${allTimes}`, ")"],
  widen(form) {
    const found = /^(\(\s*(?:[\w-]+::?)?eval-when\s*)(\([^();#]*\)|nil)/i.exec(form);
    return found === null ? undefined : { start: found[1].length, end: found[0].length, text: allTimes };
  },
  indentableLines: (form) => [...form.matchAll(lexeme)].filter(([text]) => text === "\n").map(({ index }) => index + 1),
  confine(setting, initial) {
    const set = (value: string): string => `(eval-when ${allTimes}\n  (setf ${setting.name.toLowerCase()} ${value}))`;
    if (initial instanceof Readtable) return { where: "before", text: set("(copy-readtable)") };
    // The dot makes a number decimal, whatever the base is by then.
    if (typeof initial === "number") return { where: "last", text: set(`${initial}.`) };
    if (!(initial instanceof LispSymbol && initial.home?.shared)) return undefined;
    const name = showForm(initial).toLowerCase();
    return { where: "last", text: set(/^(:|nil$|t$)/.test(name) ? name : `'${name}`) };
  },
};
