// A `let` that the compiler makes lexical, of a variable that a library, or a later form, makes special.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { isNeverRead, reachesUser } from "../../causes/bindings.ts";
import type { Use } from "../../causes/references.ts";
import { type Problem, type Rule, remark } from "../../findings/problem.ts";
import { occurrenceOf } from "../../findings/written.ts";
import { insertBefore } from "../../fixes/plans.ts";
import type { Run } from "../../observation/events.ts";
import { firstOfEach } from "../../support.ts";
import { libraryIndex } from "./library-index.ts";
import { mentionsLibrary } from "./requirements.ts";

export function letOfUndeclaredVariable(emacs: EmacsLisp): Rule {
  return (graph) => {
    const libraryOf = libraryIndex(graph, emacs, "variable");
    const bindings = graph.runs("compile").flatMap((run: Run) => run.events("lexical-binding"));
    return firstOfEach(bindings, ({ run, name }) => `${run.form.key} ${name.name}`).flatMap(
      ({ run: binder, name }): Problem[] => {
        const { form } = binder;
        const range = graph.dialect.looksSpecial(name) ? occurrenceOf(form, name) : undefined;
        // A library that is missing here might have declared it.
        if (range === undefined || graph.unknowns.missingLibrary !== undefined) return [];
        // An inline function is also expanded apart from its file, and the file's own code is what counts.
        if (graph.usesOf(name).some(({ run, use }: Use) => run.form === form && use === "binding")) return [];
        const declaration = graph.definitionOf("variable", name)?.run.form;
        const library = libraryOf(name);
        const isKnown = declaration !== undefined || (library !== undefined && mentionsLibrary(range.source, library));
        const isMissed = isNeverRead(form, name)
          ? (declaration ?? library) !== undefined
          : isKnown && reachesUser(graph, binder, name);
        if (!isMissed) return [];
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
