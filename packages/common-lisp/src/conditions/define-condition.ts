// `define-condition`: a class of the metaclass `condition-class`, and its report.
import { gensym, isString, lisp, listItems, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure, programError, startsWith } from "@situ-lisp/reader/internal";
import { classDefinitionForms } from "../objects/defclass.ts";
import { asOutputStream } from "../streams/designators.ts";
import { asSymbol } from "../support/arguments.ts";
import { noteWhileCompiling } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { noteCondition } from "./noted-conditions.ts";
import { conditionReports, type Report } from "./reports.ts";

export const conditionDefinition = new Section();

const REPORT = symbol(":report");
const knownOptions: readonly Value[] = [REPORT, symbol(":default-initargs"), symbol(":documentation")];

/** A function's name is looked up when a condition is printed, so the function may be defined later. */
function reportForm(option: Value): Value {
  const [, report] = destructure("option report", option);
  if (isString(report)) return report;
  const [condition, stream] = [gensym("CONDITION"), gensym("STREAM")];
  return lisp`#'(lambda (${condition} ${stream}) (funcall #'${report} ${condition} ${stream}))`;
}

conditionDefinition.defineMacro(
  "define-condition",
  "name parents slots &rest options",
  (_, name, parents, slots, options) => {
    const unknown = options.find((option: Value) => !(option instanceof Cons && knownOptions.includes(option.car)));
    if (unknown !== undefined) throw programError`${unknown} is not an option of DEFINE-CONDITION.`;
    const [report, another] = options.filter((option: Value) => startsWith(option, REPORT));
    if (another !== undefined) throw programError`The option :REPORT appears more than once.`;
    const classOptions = [
      lisp`(:metaclass situ:condition-class)`,
      ...options.filter((option: Value) => option !== report),
    ];
    const [note, definition] = classDefinitionForms(name, parents, slots, classOptions);
    return lisp`(progn ${noteWhileCompiling(lisp`(%note-condition '${name} '${parents})`)} ${note} ${definition}
                     (%define-report '${name} ${report === undefined ? NIL : reportForm(report)}))`;
  },
);

conditionDefinition.defineFunction("%note-condition", "name parents", (image, name, parents) => {
  noteCondition(image, asSymbol(name), listItems(parents).map(asSymbol));
  return name;
});

conditionDefinition.defineFunction("%define-report", "name report", (image, name, given) => {
  const report: Report = (_, condition, stream): void => {
    if (isString(given)) asOutputStream(image, stream).writeText(stringText(given));
    else image.toFunction(given)(condition, stream);
  };
  image.definitions.set(conditionReports, asSymbol(name), given === NIL ? undefined : report);
  return name;
});
