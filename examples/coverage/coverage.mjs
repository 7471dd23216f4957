// Branch coverage, as a pass. It compiles and loads the files in turn, evaluates a form, and lists the branches that
// never ran. Usage: node coverage.mjs FORM FILE...
import { readFileSync } from "node:fs";
import { createImage } from "@situ-lisp/common-lisp";
import { compileFile, contextOf, defineFunction, passes } from "@situ-lisp/compiler";
import { mapChildren } from "@situ-lisp/expander";
import { renderDiagnostic, Source } from "@situ-lisp/reader";
import { load } from "@situ-lisp/runtime";
import { isLeft } from "fp-ts/lib/Either.js";

/** A macro may copy a branch, so one is known by where it was written. */
const indices = new Map();
const branches = [];

const noteBranch = defineFunction("note-branch", "index", (_, index) => {
  branches[Number(index)].hasRun = true;
  return [];
});
const image = createImage({ definitions: [noteBranch], output: (text) => process.stdout.write(text) });
const context = contextOf(image);
const name = context.environment.intern("NOTE-BRANCH");

/** Code that a macro made up, such as the `nil` of a `when`, has the range of the whole call. */
function writtenRange(node, conditional) {
  const { range } = (node.kind === "progn" ? node.forms[0] : node).origin;
  return range?.start > conditional.origin.range?.start ? range : undefined;
}

/** A branch that was not written is known by its test. */
function counted(branch, conditional, outcome) {
  const own = writtenRange(branch, conditional);
  const range = own ?? writtenRange(conditional.test, conditional);
  if (range === undefined) return branch;
  const what = own ? "never ran" : `never ${outcome}`;
  const place = `${range.source.name}:${range.start} ${what}`;
  if (!indices.has(place)) indices.set(place, branches.push({ range, what, hasRun: false }) - 1);
  const { origin } = branch;
  const args = [{ kind: "constant", origin, value: indices.get(place) }];
  return { kind: "progn", origin, forms: [{ kind: "callGlobal", origin, name, args, notinline: false }, branch] };
}

function instrument(written) {
  const node = mapChildren(written, instrument);
  if (node.kind !== "if") return node;
  const consequent = counted(node.consequent, node, "true");
  return { ...node, consequent, alternative: counted(node.alternative, node, "false") };
}

// An inlined function would run a copy of its code that has no counters.
const compile = compileFile({
  ...context,
  passes: [
    { name: "count-branches", optional: false, run: () => instrument },
    ...passes.filter((pass) => pass.name !== "inline-definitions"),
  ],
});

/** @returns {never} */
function fail(diagnostics) {
  process.stderr.write(diagnostics.map(renderDiagnostic).join(""));
  process.exit(1);
}

const [form, ...files] = process.argv.slice(2);
for (const source of [...files.map((file) => new Source(file, readFileSync(file, "utf8"))), form]) {
  const compiled = compile(source);
  const loaded = isLeft(compiled) ? fail(compiled.left) : load(image, compiled.right);
  if (loaded.ok === false) fail([loaded.diagnostic]);
}

const missed = branches.filter(({ hasRun }) => !hasRun);
const order = ({ range }) => files.indexOf(range.source.name) * 2 ** 32 + range.start;
console.log(`\n${branches.length - missed.length} of ${branches.length} branches ran.`);
for (const { range, what } of missed.sort((a, b) => order(a) - order(b))) {
  const { source, start, end } = range;
  console.log(
    `${source.name}:${source.positionAt(start).line}: ${what}: ${source.text.slice(start, end).split("\n")[0]}`,
  );
}
