// Establishing, finding and invoking restarts.
import { macroexpand } from "@situ-lisp/expander/internal";
import {
  car,
  cdr,
  gensym,
  isString,
  lisp,
  listItems,
  listOf,
  NIL,
  stringText,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import { Cons, destructure, errorOf, formItems, LispSymbol, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { defineMethod } from "../objects/declarations.ts";
import { printerOf } from "../printer/dispatch.ts";
import { writeUnreadable } from "../printer/unreadable.ts";
import { asOutputStream } from "../streams/designators.ts";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { designatedCondition, isCondition } from "./condition-objects.ts";
import { bodyResult, branchOnOutcome, markedBody, normalOutcome } from "./outcomes.ts";
import {
  activeRestarts,
  asRestart,
  associating,
  bindRestarts,
  catchRestarts,
  findRestart,
  Invoked,
  innermostRestarts,
  Restart,
  type RestartOptions,
} from "./restarts.ts";

export const restartOperators = new Section();

/**
 * The list that the macros build: a name, and then a report, an interactive and a test function, or NILs. Few restarts
 * are ever looked at, so it is taken apart only then.
 */
class DescribedOptions implements RestartOptions {
  constructor(
    private readonly image: Image,
    private readonly description: Value,
  ) {}

  get name(): Value {
    return car(this.description);
  }

  get report(): RestartOptions["report"] {
    const report = car(cdr(this.description));
    if (report === NIL) return undefined;
    return isString(report) ? stringText(report) : (stream) => this.image.toFunction(report)(stream);
  }

  get interactive(): RestartOptions["interactive"] {
    const interactive = car(cdr(cdr(this.description)));
    return interactive === NIL ? undefined : () => listItems(this.image.toFunction(interactive)());
  }

  get test(): RestartOptions["test"] {
    const test = car(cdr(cdr(cdr(this.description))));
    return test === NIL ? undefined : (condition) => this.image.toFunction(test)(condition) !== NIL;
  }
}

restartOperators.defineMacro("restart-bind", "bindings &body forms", (_, bindings, forms) => {
  const restarts = formItems(bindings).map((binding: Value): Value => {
    const [name, action, options] = destructure("name function &rest options", binding);
    return lisp`(%make-restart '${nameIn(name, "a restart's name")} ${action} ${options})`;
  });
  return lisp`(%bind-restarts (list ${restarts}) #'(lambda () (progn ${forms})))`;
});

restartOperators.defineFunction(
  "%make-restart",
  "name function &key report-function interactive-function test-function",
  (image, name, action, keys) => {
    const { reportFunction = NIL, interactiveFunction = NIL, testFunction = NIL } = keys;
    const options = new DescribedOptions(image, listOf([name, reportFunction, interactiveFunction, testFunction]));
    return new Restart(options, (args) => image.valuesOf(image.toFunction(action)(...args)));
  },
);

restartOperators.defineExitingFunction("%bind-restarts", "restarts thunk", (image, restarts, thunk) => {
  return bodyResult(image, bindRestarts(image, listItems(restarts).map(asRestart), markedBody(thunk)));
});

const clauseOptions: readonly Value[] = [":report", ":interactive", ":test"].map(symbol);

/** A clause of `restart-case`, as the form that describes its restart and the function that does its work. */
function parseClause(clause: Value): { description: Value; action: Value } {
  const [name, lambdaList, body] = destructure("name lambda-list &body forms", clause);
  const options = new Map<Value, Value>();
  while (body.length > 1 && clauseOptions.includes(body[0])) {
    const [option, value] = body.splice(0, 2);
    if (!options.has(option)) options.set(option, isString(value) || value === NIL ? value : lisp`#'${value}`);
  }
  const functions = clauseOptions.map((option: Value) => options.get(option) ?? NIL);
  return {
    description: lisp`(list '${nameIn(name, "a restart's name")} ${functions})`,
    action: lisp`#'(lambda ${lambdaList} ${body})`,
  };
}

/** The functions whose conditions `restart-case` associates with its restarts, and the types that they make by default. */
const signallers = new Map<Value, string>([
  [symbol("signal"), "simple-condition"],
  [symbol("error"), "simple-error"],
  [symbol("cerror"), "simple-error"],
  [symbol("warn"), "simple-warning"],
]);

restartOperators.defineMacro("restart-case", "form &body clauses", (environment, form, written) => {
  const clauses = written.map(parseClause);
  const call = macroexpand(form, environment);
  const signals = call instanceof Cons && signallers.has(call.car);
  const body = signals ? lisp`(%signal-for-restarts '${call.car} . ${call.cdr})` : form;
  return branchOnOutcome(
    lisp`(%catch-restarts #'(lambda () (progn ${body})) ${clauses.map(({ description }) => description)})`,
    clauses.map(
      ({ action }) =>
        (args: Value) =>
          lisp`(apply ${action} ${args})`,
    ),
  );
});

restartOperators.defineExitingFunction("%catch-restarts", "thunk &rest descriptions", (image, thunk, descriptions) => {
  const choices = descriptions.map((description: Value) => new DescribedOptions(image, description));
  const outcome = catchRestarts(image, choices, markedBody(thunk));
  return outcome instanceof Invoked ? [outcome.index, listOf(outcome.args)] : normalOutcome(image, outcome);
});

restartOperators.defineExitingFunction(
  "%signal-for-restarts",
  "signaller &rest arguments",
  (image, signaller, args) => {
    const signal = image.toFunction(signaller);
    const start = signaller === symbol("cerror") ? 1 : 0;
    if (args.length <= start) return signal(...args);
    const [datum, ...more] = args.slice(start);
    const condition = isCondition(datum)
      ? datum
      : designatedCondition(image, datum, more, signallers.get(signaller) ?? "simple-error");
    // `cerror` needs the arguments for its restart's report, and the others refuse any that came with a condition.
    const passed = start > 0 || condition === datum ? args.with(start, condition) : [condition];
    return associating(condition, innermostRestarts(image), () => signal.apply(true, passed));
  },
);

restartOperators.defineMacro("with-simple-restart", "specification &body forms", (_, specification, forms) => {
  const [name, control, args] = destructure("name format-control &rest format-arguments", specification);
  const stream = gensym("STREAM");
  return lisp`(restart-case (progn ${forms})
                (${name} () :report (lambda (${stream}) (format ${stream} ${control} ${args})) (values nil t)))`;
});

restartOperators.defineMacro(
  "with-condition-restarts",
  "condition restarts &body forms",
  (_, condition, restarts, forms) => {
    return lisp`(%associate-restarts ${condition} ${restarts} #'(lambda () (progn ${forms})))`;
  },
);

restartOperators.defineExitingFunction(
  "%associate-restarts",
  "condition restarts thunk",
  (image, condition, restarts, thunk) => {
    return bodyResult(image, associating(condition, listItems(restarts).map(asRestart), markedBody(thunk)));
  },
);

restartOperators.defineFunction("restart-name", "restart", (_, restart) => asRestart(restart).options.name);

restartOperators.defineFunction("compute-restarts", "&optional condition", (image, condition = NIL) => {
  return listOf(activeRestarts(image).filter((restart: Restart) => restart.appliesTo(condition)));
});

function applicableRestart(image: Image, identifier: Value, condition: Value): Restart | undefined {
  if (!(identifier instanceof LispSymbol || identifier instanceof Restart))
    throw typeError(identifier, lisp`(or symbol restart)`);
  return findRestart(image, identifier, (restart: Restart) => restart.appliesTo(condition));
}

restartOperators.defineFunction(
  "find-restart",
  "identifier &optional condition",
  (image, identifier, condition = NIL) => {
    return applicableRestart(image, identifier, condition) ?? NIL;
  },
);

/** A restart object need only be active: its test was for the condition that it was found with. */
function designatedRestart(image: Image, designator: Value, condition: Value = NIL): Restart {
  const found =
    designator instanceof Restart
      ? findRestart(image, designator, () => true)
      : applicableRestart(image, designator, condition);
  if (found !== undefined) return found;
  throw errorOf("control-error")`The restart ${designator} is not active.`;
}

restartOperators.defineExitingFunction("invoke-restart", "restart &rest arguments", (image, designator, args) => {
  return designatedRestart(image, designator).pass(image, args);
});

restartOperators.defineFunction("invoke-restart-interactively", "restart", (image, designator) => {
  const restart = designatedRestart(image, designator);
  return restart.invoke(restart.options.interactive?.() ?? []);
});

restartOperators.defineFunction("abort", "&optional condition", (image, condition) => {
  designatedRestart(image, symbol("abort"), condition).invoke([]);
  throw errorOf("control-error")`The restart ABORT returned instead of transferring control.`;
});

restartOperators.defineExitingFunction("muffle-warning", "&optional condition", (image, condition) => {
  return designatedRestart(image, symbol("muffle-warning"), condition).pass(image, []);
});

restartOperators.defineExitingFunction("continue", "&optional condition", (image, condition = NIL) => {
  return applicableRestart(image, symbol("continue"), condition)?.pass(image, []) ?? NIL;
});

for (const name of ["store-value", "use-value"]) {
  restartOperators.defineExitingFunction(name, "value &optional condition", (image, value, condition = NIL) => {
    return applicableRestart(image, symbol(name), condition)?.pass(image, [value]) ?? NIL;
  });
}

defineMethod(restartOperators, "print-object", ["restart"], "restart stream", (image, restart, stream) => {
  const { name, report } = asRestart(restart).options;
  const [printer, output] = [printerOf(image), asOutputStream(image, stream)];
  const writeName = (): void => printer.print(name, output, true);
  if (printer.escaping)
    writeUnreadable(printer, restart, output, { type: symbol("restart"), body: writeName, identity: true });
  else if (report === undefined) writeName();
  else if (typeof report === "string") output.writeText(report);
  else report(stream);
  return restart;
});
