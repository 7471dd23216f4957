// A Lisp of its own, on the four core packages. It compiles a file, and runs the result. Usage: node tiny.mjs FILE
import { readFileSync } from "node:fs";
import { compile, defineDialect, defineFunction, defineMacro, imageOf } from "@situ-lisp/compiler";
import { car, cdr, gensym, isInteger, lisp, printForm, renderDiagnostic, Source } from "@situ-lisp/reader";
import { load } from "@situ-lisp/runtime";

function integer(value) {
  if (isInteger(value)) return BigInt(value);
  throw new Error(`${printForm(value)} is not an integer.`);
}

/** The name and the function of `(define (name . parameters) . body)`. */
const parts = (head, body) => [lisp`'${car(head)}`, lisp`#'(lambda ${cdr(head)} ${body})`];

const tiny = defineDialect({
  name: "tiny",
  definitions: [
    defineFunction("-", "a b", (_, a, b) => integer(a) - integer(b)),
    defineFunction("*", "a b", (_, a, b) => integer(a) * integer(b)),
    defineFunction("<", "a b", (_, a, b) => integer(a) < integer(b)),
    defineFunction("show", "&rest objects", (caller, objects) => {
      caller.write(`${objects.map((object) => printForm(object)).join(" ")}\n`);
      return [];
    }),
    defineFunction("set-function", "name function", (caller, name, definition) => {
      caller.setFunction(name, definition);
      return name;
    }),
    defineFunction("set-macro", "name expander", (caller, name, expander) => {
      caller.setMacro(name, expander);
      return name;
    }),
    defineMacro("define", "head &body body", (environment, head, body) => {
      return lisp`(${environment.intern("SET-FUNCTION")} ${parts(head, body)})`;
    }),
    // The compiler needs a macro too.
    defineMacro("define-syntax", "head &body body", (environment, head, body) => {
      return lisp`(eval-when (:compile-toplevel :load-toplevel :execute)
                    (${environment.intern("SET-MACRO")} ${parts(head, body)}))`;
    }),
    defineMacro("while", "test &body body", (_, test, body) => {
      const again = gensym("AGAIN");
      return lisp`(tagbody ${again} (if ${test} (progn ${body} (go ${again}))))`;
    }),
  ],
});

const [file] = process.argv.slice(2);
const { bytes, diagnostics } = compile(imageOf(tiny), new Source(file, readFileSync(file, "utf8")));
const result = bytes && load(imageOf(tiny, { output: (text) => process.stdout.write(text) }), bytes);
const problems = result?.ok === false ? [...diagnostics, result.diagnostic] : diagnostics;
process.stderr.write(problems.map(renderDiagnostic).join(""));
process.exitCode = result?.ok ? 0 : 1;
