// What the expander and the compiler are given when they work for an image.

import type { PassContext, PassHooks } from "@situ-lisp/compiler";
import { compile } from "@situ-lisp/compiler/internal";
import type { Environment, Node } from "@situ-lisp/expander";
import type { ExpansionContext } from "@situ-lisp/expander/internal";
import { type Diagnostic, NIL, type Ranges, symbol, type Value } from "@situ-lisp/reader";
import { Cons, Fault, parseFunctionName, programError, showForm } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import { currentActivity, expandingToRun, type Image, workingOn } from "@situ-lisp/runtime/internal";
import { withHandlers } from "../conditions/signalling.ts";
import { expandArrayType } from "../types/derived-types.ts";
import { currentUnit } from "./compilation-unit.ts";
import { conditionText, reportDiagnostic } from "./diagnostics.ts";

/** The classic phase bug: a function that the file defines is called while the file is being compiled. */
function phaseHint(image: Image, condition: Value): string | undefined {
  if (image.call("typep", condition, symbol("undefined-function")) === NIL) return undefined;
  const name = parseFunctionName(image.call("cell-error-name", condition));
  if (name === undefined || !currentUnit(image)?.notedFunctions.has(name)) return undefined;
  return `${showForm(name)} is defined only when this file is loaded. Wrap its definition in (eval-when (:compile-toplevel :load-toplevel :execute) ...).`;
}

/** Runs a program's own code for the compiler. An error that it signals comes out as a Fault that starts with `what`. */
export function catchingErrors<Result>(image: Image, what: () => string, body: () => Result): Result {
  // A Fault thrown from the handler would be signalled by the library functions that it passed through.
  const exit: { fault?: Fault } = {};
  const handle = (condition: Value): never => {
    exit.fault = programError`${what()}${conditionText(image, condition)}`;
    const activity = currentActivity(image);
    if (activity.kind === "reading") exit.fault.range = activity.origin().range;
    exit.fault.cause = condition;
    exit.fault.hint = phaseHint(image, condition);
    throw exit;
  };
  try {
    return withHandlers(
      image,
      [
        [symbol("error"), handle],
        [symbol("storage-condition"), handle],
      ],
      body,
    );
  } catch (thrown: unknown) {
    throw thrown === exit ? exit.fault : thrown;
  }
}

function resultOrFault(run: () => Value): Value | Fault {
  try {
    return run();
  } catch (thrown: unknown) {
    if (thrown instanceof Fault) return thrown;
    throw thrown;
  }
}

/** With `guarded`, an error in a macro is reported and the form is replaced; without, it is signalled as usual. */
export function expansionContext(
  image: Image,
  ranges: Ranges | undefined,
  guarded: boolean,
  report: (diagnostic: Diagnostic) => void = (diagnostic: Diagnostic) => reportDiagnostic(image, diagnostic),
): ExpansionContext {
  return {
    ranges,
    optimize: true,
    report,
    runMacro(macro, { form, origin }, environment): Value {
      const run = (): Value => environment.host.applyMacro(macro, form, environment);
      if (macro.function === undefined && !guarded) return run();
      const what = (): string => `The macro ${showForm(form instanceof Cons ? form.car : form)} signalled an error: `;
      if (!guarded) return workingOn(image, "expanding", origin, run);
      // A library macro such as `setf` runs a program's expanders too. Its own faults pass by the handlers unchanged.
      const expansion = workingOn(image, "expanding", origin, () =>
        catchingErrors(image, what, () => resultOrFault(run)),
      );
      if (expansion instanceof Fault) throw expansion;
      return expansion;
    },
  };
}

export function expandDeclaredType(image: Image, specifier: Value): Value {
  try {
    return expandArrayType(image.definitions, specifier);
  } catch (thrown: unknown) {
    // A declaration that cannot be understood goes unchecked.
    if (thrown instanceof Fault) return specifier;
    throw thrown;
  }
}

/** The code of a tree that is to run in this image at once. */
export function compileToRun(image: Image, tree: Node, environment: Environment, report?: PassContext["report"]): Code {
  const { runMacro } = expansionContext(image, undefined, true);
  const hooks: PassHooks = { runMacro, expandType: (specifier: Value) => expandDeclaredType(image, specifier) };
  return expandingToRun(image, () => compile(tree, { environment, report, hooks }));
}
