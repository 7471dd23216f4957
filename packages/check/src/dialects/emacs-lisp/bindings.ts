// A `let` that the compiler makes lexical, of a variable that a library, or a later form, makes special.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import type { Cons, LispSymbol } from "@situ-lisp/reader";
import type { Use } from "../../causes/references.ts";
import { type Problem, type Rule, remark } from "../../findings/problem.ts";
import { occurrenceOf } from "../../findings/written.ts";
import { insertBefore } from "../../fixes/plans.ts";
import type { Form, Run } from "../../observation/events.ts";
import { firstOfEach } from "../../support.ts";
import { libraryIndex } from "./library-index.ts";
import { mentionsLibrary } from "./requirements.ts";

/** A binding that nothing in its form reads can only be meant for another function. */
function isNeverRead({ read }: Form, name: LispSymbol): boolean {
  return [...(read?.ranges.elements.keys() ?? [])].filter(({ car }: Cons) => car === name).length === 1;
}

export function letOfUndeclaredVariable(emacs: EmacsLisp): Rule {
  return (graph) => {
    const libraryOf = libraryIndex(graph, emacs, "variable");
    const bindings = graph.runs("compile").flatMap((run: Run) => run.events("lexical-binding"));
    return firstOfEach(bindings, ({ run, name }) => `${run.form.key} ${name.name}`).flatMap(
      ({ run: { form }, name }): Problem[] => {
        const range = graph.dialect.looksSpecial(name) ? occurrenceOf(form, name) : undefined;
        // A library that is missing here might have declared it.
        if (range === undefined || graph.unknowns.missingLibrary !== undefined) return [];
        // An inline function is also expanded apart from its file, and the file's own code is what counts.
        if (graph.usesOf(name).some(({ run, use }: Use) => run.form === form && use === "binding")) return [];
        const declaration = graph.definitionOf("variable", name)?.run.form;
        const library = libraryOf(name);
        const isOfLibrary =
          library !== undefined && (mentionsLibrary(range.source, library) || isNeverRead(form, name));
        if (declaration === undefined && !isOfLibrary) return [];
        const isWritten = declaration !== undefined && occurrenceOf(declaration, name) !== undefined;
        return [
          {
            code: "let-of-undeclared-variable",
            severity: "error",
            symbol: name.name,
            range,
            message: `The compiler has not seen ${name.name} declared special, so it binds it lexically, and ${library === undefined ? "other functions" : `the library ${library}`} will not see this value.`,
            cure: `Put (defvar ${name.name}) before this form.`,
            related: [
              remark(
                declaration?.range,
                isWritten ? "It is declared here." : "It is declared only while this form runs.",
              ),
            ],
            fix: insertBefore(form, `(defvar ${name.name})`),
            explains: [form],
          },
        ];
      },
    );
  };
}
