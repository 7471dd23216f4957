import { stageNames } from "@situ-lisp/api/internal";
import { expect, test } from "vitest";
import { fragmentOf, programIn } from "../../packages/playground/src/address.ts";
import { examples } from "../../packages/playground/src/examples.ts";
import { analyse } from "../../packages/playground/src/lisp/analyse.ts";
import { type DialectName, type MarkedForm, type Problem, times } from "../../packages/playground/src/report.ts";
import { differences, Transcript } from "../../packages/playground/src/transcript.ts";
import { contextAfter } from "../../packages/playground/src/typing.ts";

const after = (form: MarkedForm | undefined, stage: string) => form?.after[stageNames.indexOf(stage)];

function analysed(text: string, dialect: DialectName = "common-lisp") {
  const transcripts = { compile: new Transcript(), loadCompiled: new Transcript(), loadSource: new Transcript() };
  let forms: readonly MarkedForm[] = [];
  let problems: readonly Problem[] = [];
  analyse({ dialect, text }, (report) => {
    if (report.kind === "wrote") transcripts[report.time].add(report.as, report.text);
    if (report.kind === "ended") transcripts[report.time].digest = report.digest;
    if (report.kind === "forms") forms = report.forms;
    if (report.kind === "problems") problems = report.problems;
  });
  const output = times.map((time) =>
    transcripts[time].lines
      .flatMap(({ as, text }) => (as === "output" ? text : as === "warning" || as === "side-output" ? [] : as))
      .join("|"),
  );
  return { forms, problems, output, different: differences(transcripts.loadCompiled, transcripts.loadSource) };
}

test("each form has its text, its times and its row", () => {
  const text = `(defun f ()) (defmacro both (form) \`(eval-when (:compile-toplevel :execute) ,form))
                (both (print 1)) (eval-when (:load-toplevel) 2)`;
  const summary = ({ from, to, runs, ruling }: MarkedForm) =>
    `${text.slice(from, to).slice(0, 9)}: ${Object.values(runs).join(" ")}, row ${ruling.row} by ${ruling.by}`;
  expect(analysed(text).forms.map(summary)).toEqual([
    "(defun f : notes yes yes, row 3 by default",
    "(defmacro: yes yes yes, row 1 by its expansion",
    "(both (pr: yes no yes, row 5 by its expansion",
    "(print 1): yes no yes, row 5 by a form around it",
    "(eval-whe: no yes no, row 4 by itself",
    "2: no yes no, row 4 by a form around it",
  ]);
});

test("the body of Emacs Lisp's eval-and-compile has marks and code of its own", () => {
  const { forms } = analysed("(eval-and-compile (princ 1) (princ 2))", "emacs-lisp");
  expect(
    forms.map((form) => [form.label, form.ruling.by, after(form, "generate-code")?.match(/top-level/g)?.length]),
  ).toEqual([
    ["(eval-and-compile (princ 1) (princ 2))", "itself", 2],
    ["(princ 1)", "a form around it", 1],
    ["(princ 2)", "a form around it", 1],
  ]);
});

test("a constant from Emacs Lisp's compiler is in the bytecode", () => {
  const { text } = programIn("#example=emacs-constant");
  expect(after(analysed(text, "emacs-lisp").forms[0], "generate-code")).toContain("'86400");
});

test("showing an expansion does not run its macro twice in any one image", () => {
  const { forms, output } = analysed(
    "(eval-when (:compile-toplevel :execute) (defvar *n* 0)) (defmacro next () (princ (incf *n*))) (princ (next)) (princ (next))",
  );
  expect(output[0]).toBe("12");
  expect(["read", "expand", "generate-code"].map((stage) => after(forms.at(-1), stage))).toEqual([
    "(princ (next))",
    "(princ 2)",
    expect.stringContaining("'2"),
  ]);
});

test("a text that is unfinished keeps the marks of the forms before it", () => {
  const { forms, output } = analysed("(princ 1) (princ");
  expect([forms[0].label, output]).toEqual(["(princ 1)", ["error", "", "1|error"]]);
});

test("what one time writes to a file, the others do not see", () => {
  const text = `(eval-when (:compile-toplevel :load-toplevel :execute)
                  (princ (probe-file "x")) (close (open "x" :direction :output)))`;
  expect(analysed(text).output).toEqual(["NIL", "NIL", "NIL"]);
});

test("long output is cut short, but not the error after it", () => {
  const { output } = analysed('(dotimes (i 100000) (princ "x")) (error "late")');
  expect(output[2]).toBe(`${"x".repeat(20_000)}|note|error`);
});

test("only the lines that differ are marked", () => {
  const { different } = analysed('(write-line "a") (eval-when (:execute) (write-line "b")) (write-line "c")');
  expect([...different].map(({ text }) => text)).toEqual(["b"]);
});

/** While compiling, from the compiled file, and from the source. */
const outputs: Record<string, string[]> = {
  "stale-value": ["Setting up", "Setting up|Hello, Ada!", "Setting up|Good morning, Ada!"],
  helper: ["error", "", "HELLO"],
  "side-effect": ["", "Commands: NIL", "Commands: (SOUTH NORTH)"],
  "compile-only": ["", "error", "Area: 9"],
  "reader-macro": ["", "!READY", "(NOT READY)"],
  "below-top-level": ["", "error", "42"],
  situations: [
    "The compiler met me.",
    "I came from the compiled file.|I run whenever the file is loaded.",
    "I came from the source.|I run whenever the file is loaded.",
  ],
  nested: ["while compiling, thanks to :execute|row 2|row 6", "row 2|row 4", ""],
  "top-level": ["inside progn", "inside let: at either load", "inside let: at either load"],
  "four-moments": [
    "1. read|2. expanded",
    "3. loaded|4. called|4. called",
    "1. read|2. expanded|3. loaded|4. called|4. called",
  ],
  "emacs-times": [
    "eval-when-compile|eval-and-compile",
    "eval-and-compile|only from the compiled file|an ordinary form",
    "eval-when-compile|eval-and-compile|an ordinary form",
  ],
  "emacs-constant": ["", "86400", "86400"],
  "emacs-helper": ["error", "", "HELLO"],
  "emacs-compile-only": ["", "error", "Area: 9"],
  "emacs-late-macro": ["", "error", "42"],
};

test.each(examples)("the example $name does what its comments say", ({ name, text, dialect }) => {
  expect(analysed(text, dialect).output).toEqual(outputs[name]);
});

test("an address gives back its program, and a broken one the first example", () => {
  for (const program of [
    ...examples,
    { dialect: "emacs-lisp", text: '"é + & # %"\n' } as const,
    { dialect: "common-lisp", text: "" } as const,
  ])
    expect(programIn(fragmentOf(program))).toEqual(program);
  expect(programIn("#example=%E0&dialect=constructor")).toBe(examples[0]);
});

test.each(examples)("$name has one finding if it is a bug, and any fix cures it", ({ name, text, dialect, group }) => {
  const { problems } = analysed(text, dialect);
  // That puzzle shows an eval-when that never runs, which is worth a warning.
  expect(problems).toHaveLength(group === "Bugs" || name === "top-level" ? 1 : 0);
  for (const { fix } of problems.filter(({ fix }) => fix !== undefined)) {
    const edits = fix?.toSorted((one, other) => other.from - one.from) ?? [];
    const mended = analysed(
      edits.reduce((all, { from, to, insert }) => all.slice(0, from) + insert + all.slice(to), text),
      dialect,
    );
    expect([mended.problems, mended.different.size]).toEqual([[], 0]);
  }
});

test("the compiler's own warnings are underlined too", () => {
  const text = "(defun f (unused) 1)";
  expect(analysed(text).problems.map(({ from, to, severity }) => [text.slice(from, to), severity])).toEqual([
    ["unused", "warning"],
  ]);
});

test.each([
  ["(f ", "code", "code"],
  ['(f "a ', "string", "string"],
  ['(f "a\\', "escaped", "escaped"],
  ['(f "a\\"" ', "code", "code"],
  ["(f #\\", "escaped", "escaped"],
  ["(f #\\\\", "code", "code"],
  ['(f #\\" ', "code", "code"],
  ["(f ?", "code", "escaped"],
  ["(f ?\\", "escaped", "escaped"],
  ["(f ?\\(", "code", "code"],
  ['(f ?" ', "string", "code"],
  ["(empty?", "code", "code"],
  ["; a ", "comment", "comment"],
  ["; a\n", "code", "code"],
  ["#| a", "comment", "code"],
])("after %j comes %s, or in Emacs Lisp %s", (text, ...contexts) => {
  expect([contextAfter(text, "common-lisp"), contextAfter(text, "emacs-lisp")]).toEqual(contexts);
});

test("an endless loop that writes nothing sends few messages, and is stopped", () => {
  const kinds: string[] = [];
  analyse({ dialect: "common-lisp", text: '(loop (princ ""))', timeLimit: 0.1 }, ({ kind }) => kinds.push(kind));
  expect(kinds).toEqual(["started", "ended", "forms", "started", "problems", "finished"]);
});

test("timings are no difference", () => {
  const { different, problems } = analysed("(time (dotimes (i 50000) (list i)))");
  expect([different.size, problems]).toEqual([0, []]);
});
