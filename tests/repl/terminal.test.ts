import { describe, expect, test } from "vitest";
import { keys, readyRepl } from "./terminal.ts";

describe("the debugger", () => {
  test("a numbered restart asks for a value and goes on", async () => {
    const repl = await readyRepl();
    await repl.type("(defun area (r) (* scale r r))\r", "AREA\nCL-USER>");
    await repl.type("(1+ (area 3))\r", "CL-USER [1]>");
    expect(repl.screen()).toMatch(/repl:1:\d+: error: .*SCALE.*\n[\s\S]*0: AREA at repl:1:/);
    expect(repl.screen()).toMatch(
      /1: \[USE-VALUE\].*\n.*2: \[STORE-VALUE\].*\n.*3: \[ABORT\] +Return to the top level/,
    );
    await repl.type("1\r", "SCALE:");
    await repl.type("(+ 1 1)\r", "SCALE: (+ 1 1)\n19\nCL-USER>");
    await repl.type(keys.end, "CL-USER>");
    expect(await repl.status).toBe(0);
  });

  test("levels nest, see the program's bindings but not its handlers, and Ctrl-D leaves one", async () => {
    const repl = await readyRepl();
    await repl.type("(defvar *x* 1)\r", "*X*\nCL-USER>");
    await repl.type("(let ((*x* 2)) (unwind-protect (ignore-errors (break)) (print :left)))\r", "CL-USER [1]>");
    await repl.type("(list *x*)\r", "(2)\nCL-USER [1]>");
    await repl.type('(with-output-to-string (*standard-output*) (error "again"))\r', "CL-USER [2]>");
    expect(repl.screen()).toContain("Return to level 1 of the debugger.");
    await repl.type('(write-line "seen")\r', 'seen\n"seen"\nCL-USER [2]>');
    await repl.type(keys.end, "CL-USER [1]>");
    await repl.type("(car 1)\r", "CL-USER [2]>");
    await repl.type(":top\r", ":LEFT\nCL-USER>");
  });

  test("a slip in typing opens no level, and :quit leaves from any", async () => {
    const repl = await readyRepl();
    await repl.type("(+ 1 2))\r", "^\nCL-USER>");
    expect(repl.screen()).toMatch(/\n3\n.*closes nothing/);
    await repl.type("#.(car 1)\r", "CL-USER [1]>");
    await repl.type(")\r", "^\nCL-USER [1]>");
    await repl.type(":quit\r", "CL-USER [1]> :quit");
    expect(await repl.status).toBe(0);
  });

  test("a function can be defined and tried again; a stack overflow is survived", async () => {
    const repl = await readyRepl();
    await repl.type("(list (later 1))\r", "CL-USER [1]>");
    await repl.type("(defun later (x) (if (eql x 1) :done (1+ (later x))))\r", "LATER\nCL-USER [1]>");
    await repl.type("0\r", "(:DONE)\nCL-USER>");
    await repl.type("(later 2)\r", "CL-USER [1]>");
    expect(repl.screen()).toMatch(/The control stack is exhausted[\s\S]*LATER at .*at least \d+ times/);
    await repl.type("0\r", "0\nCL-USER>");
  });
});

describe("Ctrl-C", () => {
  test.each(["javascript", "interpreter"])("stops a loop on the tier %s, and can go on with it", async (tier) => {
    const repl = await readyRepl(["repl", "--tier", tier]);
    await repl.type("(defvar *go* t)\r", "*GO*\nCL-USER>");
    await repl.type('(progn (write-line "looping") (loop while *go*) (values 1 2))\r', "\nlooping");
    await repl.type(keys.interrupt, "CL-USER [1]>");
    expect(repl.screen()).toContain("Interrupted.");
    await repl.type("(setq *go* nil)\r", "NIL\nCL-USER [1]>");
    await repl.type("0\r", "0\n1\n2\nCL-USER>");
  });

  test.each(["(sleep 1000)", "(read-line)", "(member 1 '#1=(2 . #1#))"])("stops %s", async (form) => {
    const repl = await readyRepl();
    await repl.type(`(ignore-errors (write-line "waiting") ${form})\r`, "\nwaiting");
    await repl.type(keys.interrupt, "CL-USER [1]>");
    await repl.type(":abort\r", ":abort\nCL-USER>");
  });

  test("drops an entry that is being typed", async () => {
    const repl = await readyRepl();
    await repl.type("(list 1", "(list 1");
    await repl.type(keys.interrupt, "(list 1^C\nCL-USER>");
    await repl.type("2\r", "2\n2\nCL-USER>");
  });

  test("works on a terminal that cannot move its cursor", async () => {
    const repl = await readyRepl([], { TERM: "dumb" });
    await repl.type('(progn (write-line "looping")\n(loop))\n', "\nlooping");
    await repl.type(keys.interrupt, "CL-USER [1]>");
    await repl.type("1\n", "1\nCL-USER>");
    expect(repl.raw()).not.toContain("\x1b");
  });
});

describe("editing", () => {
  test("Tab completes, lists what is ambiguous, and knows packages and new symbols", async () => {
    const repl = await readyRepl();
    await repl.type("(defparam\t", "(defparameter");
    await repl.type(" *freshly-made* 7)\r", "*FRESHLY-MADE*\nCL-USER>");
    await repl.type(
      "(m-v-lis\t (cl:identi\t *fresh\t))\r",
      "(multiple-value-list (cl:identity *freshly-made*))\n(7)\nCL-USER>",
    );
    await repl.type("(mapc\t", "mapc    mapcan  mapcar  mapcon\nCL-USER> (mapc");
  });

  test("a form is indented, and edited over its lines", async () => {
    const repl = await readyRepl();
    await repl.type("(list 1\r", "(list 1");
    await expect.poll(repl.cursorColumn).toBe(15);
    await repl.type("2)", "CL-USER> (list 1\n               2)");
    await repl.type(`${keys.up}${keys.lineEnd}0\r`, "CL-USER> (list 10\n               2)\n(10 2)\nCL-USER>");
  });

  test("long lines and wide characters keep the cursor in its place", async () => {
    const repl = await readyRepl();
    await repl.type(`(length "${"語".repeat(40)}")`, '語")');
    await repl.type(`${keys.left}${keys.left}x`, '語x")');
    expect(repl.screen().match(/CL-USER>/g)).toHaveLength(1);
    await repl.type("\r", "\n41\nCL-USER>");
  });

  test("a paste that is taller than the terminal waits for Enter", async () => {
    const repl = await readyRepl();
    await repl.type(`\x1b[200~(+\r${"\t1\r".repeat(40)})\r:next\x1b[201~`, ":next");
    await repl.type("\r", "\n40\n:NEXT\nCL-USER>");
    expect(repl.screen().match(/CL-USER> \(\+/g)).toHaveLength(1);
  });

  test("the history lasts, holds whole forms, and can be searched", async () => {
    const first = await readyRepl();
    await first.type(`(* 6\r7)\r:other\r${keys.end}`, ":OTHER\nCL-USER>");
    await first.status;
    const second = await readyRepl([], {}, first.folder);
    await second.type(`${keys.up}${keys.up}\r`, "\n42\nCL-USER>");
    await second.type(`${keys.search}oth\r`, "CL-USER> :other\n:OTHER\nCL-USER>");
  });

  test("read-line reads after the program's own prompt", async () => {
    const repl = await readyRepl();
    await repl.type('(progn (princ "Name? ") (read-line))\r', "\nName?");
    await repl.type("Adx\x7fa (\r", 'Name? Ada (\n"Ada ("\nNIL\nCL-USER>');
  });
});

test.each([
  ["", true],
  ["1", false],
])("NO_COLOR=%s", async (NO_COLOR, coloured) => {
  const repl = await readyRepl([], { NO_COLOR });
  await repl.type("(car 1)\r", "CL-USER [1]>");
  expect(
    repl
      .raw()
      .split("\x1b")
      .some((part) => /^\[[\d;]*m/.test(part)),
  ).toBe(coloured);
});

test("Emacs Lisp has completion, the debugger and Ctrl-C", async () => {
  const repl = await readyRepl(["repl", "--dialect", "emacs-lisp"]);
  await repl.type("(defvar keep-going t)\r", "keep-going\nELISP>");
  await repl.type('(ignore-errors (princ "looping\\n") (while keep-go\t) :out)\r', "\nlooping");
  await repl.type(keys.interrupt, "ELISP [1]>");
  await repl.type("(car 1)\r", "ELISP [2]>");
  await repl.type("0\r", "0\nELISP [1]>");
  await repl.type("(setq keep-going nil)\r", "nil\nELISP [1]>");
  await repl.type("0\r", "0\n:out\nELISP>");
});
