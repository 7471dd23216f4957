// Expanding macros from Lisp.
import { NIL } from "@situ-lisp/reader";
import { indirectFunction, isMacroDefinition, SpecialForm } from "../support/function-cells.ts";
import { environmentOfList, macroexpand, macroexpandOnce } from "../support/macroexpand.ts";
import { Section } from "../support/section.ts";
import { macroexpandAll } from "./macroexpand-all.ts";

export const macroFunctions = new Section();

macroFunctions.defineVariable("macroexpand-all-environment", () => NIL);

macroFunctions.defineFunction("macroexpand-1", "form &optional environment", (image, form, entries) => {
  return macroexpandOnce(form, environmentOfList(image, entries)) ?? form;
});

macroFunctions.defineFunction("macroexpand", "form &optional environment", (image, form, entries) => {
  return macroexpand(form, environmentOfList(image, entries));
});

macroFunctions.defineFunction("macroexpand-all", "form &optional environment", (image, form, entries) => {
  return macroexpandAll(form, environmentOfList(image, entries));
});

macroFunctions.defineFunction("macrop", "object", (image, object) =>
  isMacroDefinition(indirectFunction(image, object)),
);

macroFunctions.defineFunction("special-form-p", "object", (image, object) => {
  return indirectFunction(image, object) instanceof SpecialForm;
});
