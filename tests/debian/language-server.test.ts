// Needs Debian's elpa-eglot, cl-ppcre and cl-alexandria.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { command, scratch } from "../support/command.ts";
import { startEditor } from "../support/editor.ts";

test("Eglot shows a warning, finds a definition, completes and renames", () => {
  const main = `(defun main (côté) (list "é" (lambda (idle) (area côté))))\r\n`;
  const { folder, path } = scratch({
    "situ.json": `{"files": ["shapes.lisp", "main.lisp"]}`,
    "shapes.lisp": "(defun area (side) (* side side))\n",
    "main.lisp": main,
  });
  const script = join(import.meta.dirname, "eglot.el");
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, HOME: folder, LC_ALL: "C.UTF-8" } };
  const { stdout, stderr, status } = spawnSync(
    "emacs",
    ["--batch", "-l", script, process.execPath, command, "lsp"],
    options,
  );
  expect(stdout, stderr).toBe(
    "warning: idle\ndefinition: ((defun area (side) (* side side)))\ncompletion: (area aref)\n",
  );
  expect(status, stderr).toBe(0);
  expect(readFileSync(path("main.lisp"), "utf8")).toBe(main.replace("area", "surface"));
  expect(readFileSync(path("shapes.lisp"), "utf8")).toContain("(defun surface ");
});

const renamings = {
  "cl-ppcre": [
    "word-char-p string-list-to-simple-string create-matcher-aux flatten gather-strings", // functions
    "signal-syntax-error insert-advance-fn maybe-coerce-to-simple-string do-scans", // macros
    "choices negatedp multi-line-p", // accessors
  ],
  alexandria: ["flatten iota hash-table-keys parse-body ensure-list lastcar", "with-gensyms once-only if-let appendf"],
};

test.each(Object.entries(renamings))("%s passes its tests after renamings", async (system, groups) => {
  const { folder, write, situ } = scratch();
  cpSync(`/usr/share/common-lisp/source/${system}`, folder, { recursive: true, dereference: true });
  const editor = await startEditor(folder);
  onTestFinished(() => editor.stop());
  const find = async (query) =>
    (await editor.connection.sendRequest("workspace/symbol", { query })).find(({ name }) => name === query);
  // No two renamings touch one word, so all can be asked for before any is made.
  const changes = {};
  const names = groups.join(" ").split(" ");
  for (const name of names) {
    const [file, line] = editor.show((await find(name)).location).split(":");
    const lines = editor.text(file).split("\n");
    const at = lines.findIndex((text, index) => index >= line - 1 && text.includes(name));
    const position = { line: at, character: lines[at].indexOf(name) };
    const edit = await editor
      .ask("rename", file, "", { position, newName: `new-${name}` })
      .catch(({ message }) => ({ message }));
    expect.soft(edit.message, name).toBeUndefined();
    for (const [uri, edits] of Object.entries(edit.changes ?? {})) changes[uri] = [...(changes[uri] ?? []), ...edits];
  }
  const texts = editor.applied({ changes });
  for (const [changed, text] of Object.entries(texts)) write(changed, text);
  for (const name of names) expect.soft(Object.values(texts).join().includes(`new-${name}`), name).toBe(true);
  const { status, stdout } = situ("test", system);
  expect(stdout).toMatch(/All tests passed|No tests failed/);
  expect(status).toBe(0);
  // What was built and tested is the copy, and not the installed system.
  const built = readdirSync(join(folder, ".cache"), { recursive: true }).filter(
    (name) => /\.sfasl$/.test(name) && !name.includes(".check"),
  );
  expect(built.some((name) => readFileSync(join(folder, ".cache", name), "latin1").includes("NEW-FLATTEN"))).toBe(true);
});
