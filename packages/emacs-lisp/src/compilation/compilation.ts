// One run of `byte-compile-file` or `byte-compile`: what it has learnt, what it has reported, and how it expands.
import type { Reference } from "@situ-lisp/compiler/internal";
import type { Environment } from "@situ-lisp/expander";
import { type ExpansionContext, macros } from "@situ-lisp/expander/internal";
import {
  car,
  type Diagnostic,
  listItems,
  NIL,
  type Origin,
  type Ranges,
  renderDiagnostic,
  type Signature,
  type Value,
} from "@situ-lisp/reader";
import { Cons, type Expansion, LispSymbol, programError } from "@situ-lisp/reader/internal";
import { type Image, imageState, workingOn } from "@situ-lisp/runtime/internal";
import { Caught, catchErrors } from "../errors/handlers.ts";
import { errorMessage } from "../errors/messages.ts";
import { printValue } from "../printer/printer.ts";
import { imageOf } from "../support/environments.ts";
import { el, elisp } from "../support/symbols.ts";

export interface CompilerState {
  /** The innermost compilation. */
  current: Compilation | undefined;
  /** Shows a diagnostic. By default it is written to the error output. */
  show(diagnostic: Diagnostic): void;
}

export const compilerState: (image: Image) => CompilerState = imageState(
  (image: Image): CompilerState => ({
    current: undefined,
    show: (diagnostic: Diagnostic) => image.host.writeError(renderDiagnostic(diagnostic)),
  }),
);

/** What `byte-compile-warnings` calls the warnings of each code. */
const warningKinds: Readonly<Record<string, string | undefined>> = {
  "undefined-function": "unresolved",
  "undefined-variable": "free-vars",
  "wrong-argument-count": "callargs",
  "obsolete-function": "obsolete",
};

/** The setting is t, nil, a list of kinds, or `(not . kinds)`. */
function isWanted(setting: Value, code: string): boolean {
  const kind = warningKinds[code];
  if (!(setting instanceof Cons) || kind === undefined) return setting !== NIL;
  return listItems(setting).includes(el(kind)) !== (setting.car === el("not"));
}

export class Compilation {
  readonly image: Image;
  readonly diagnostics: Diagnostic[] = [];
  /** The uses of global names, which are judged at the end. */
  readonly references: Reference[] = [];
  /** The functions that the compiled forms will define when they are loaded, or that they declare. */
  readonly notedFunctions = new Map<LispSymbol, Signature | "defined">();
  /** Where each variable is first bound lexically. */
  readonly lexicalBindings = new Map<LispSymbol, Origin>();
  /** The `load-file-name` under which it began. */
  readonly loadedFile: Value;

  constructor(readonly environment: Environment) {
    this.image = imageOf(environment);
    this.loadedFile = this.image.value(el("load-file-name"));
  }

  run<Result>(body: () => Result): Result {
    const state = compilerState(this.image);
    const outer = state.current;
    state.current = this;
    try {
      return body();
    } finally {
      state.current = outer;
    }
  }

  get failed(): boolean {
    return this.diagnostics.some(({ severity }: Diagnostic) => severity === "error");
  }

  /** A warning fails nothing, unless `byte-compile-error-on-warn` makes it an error. */
  report(given: Diagnostic): void {
    const { image } = this;
    const isWarning = given.severity !== "error";
    if (isWarning && !isWanted(image.value(el("byte-compile-warnings")), given.code)) return;
    const isPromoted = given.severity === "warning" && image.value(el("byte-compile-error-on-warn")) !== NIL;
    const diagnostic: Diagnostic = {
      ...given,
      severity: isPromoted ? "error" : given.severity,
      origin: this.written(given.origin),
    };
    this.diagnostics.push(diagnostic);
    compilerState(image).show(diagnostic);
  }

  /** Runs a program's own code for the compiler. An error that it signals comes out as a Fault that starts with `what`. */
  catchingErrors<Result>(what: string, body: () => Result): Result {
    const result = catchErrors(this.image, elisp`(error)`, body);
    if (!(result instanceof Caught)) return result;
    const fault = programError`${what}${errorMessage(this.image, result.error)}`;
    fault.cause = result.error;
    if (result.activity?.kind === "reading") fault.range = result.activity.origin().range;
    const missing = result.error.car === el("void-function") ? car(result.error.cdr) : NIL;
    if (missing instanceof LispSymbol && this.notedFunctions.has(missing))
      fault.hint = `${printValue(missing)} is defined only when this file is loaded. Wrap its definition in (eval-and-compile ...).`;
    throw fault;
  }

  context(ranges: Ranges | undefined): ExpansionContext {
    return {
      ranges,
      optimize: true,
      report: (diagnostic: Diagnostic) => this.report(diagnostic),
      runMacro: (macro, { form, origin }, environment): Value => {
        const what =
          macro.function && form instanceof Cons ? `The macro ${printValue(form.car)} signalled an error: ` : "";
        const run = (): Value => environment.host.applyMacro(macro, form, environment);
        return workingOn(this.image, "expanding", origin, () => this.catchingErrors(what, run));
      },
    };
  }

  /** Leaves out the library's macros and the special forms, which surround all code. */
  private written({ range, expansion }: Origin): Origin {
    let step: Expansion | undefined = expansion;
    for (; step !== undefined; step = step.call.expansion) {
      const macro = this.environment.definitions.get(macros, step.macro);
      if (macro === undefined || macro.function !== undefined) break;
    }
    return { range, expansion: step && { macro: step.macro, call: this.written(step.call) } };
  }
}
