import { NIL, type Source, type Value } from "@situ-lisp/reader";
import { forEachTopLevelForm, type Image, workingAt } from "@situ-lisp/runtime/internal";
import { globalEnvironment } from "../evaluation/environments.ts";
import { evaluateSyntax } from "../evaluation/evaluate.ts";
import { formReader } from "./source-forms.ts";

/** Reads and evaluates the forms of a text in turn, and returns the values of the last. */
export function evaluateSource(image: Image, source: Source, onValues?: (values: Value[]) => void): Value[] {
  const next = formReader(image, source);
  let values: Value[] = [NIL];
  forEachTopLevelForm(image.observer, (): boolean => {
    const form = next();
    if (form === undefined) return false;
    values = workingAt(image, form.origin, () => evaluateSyntax(image, form, globalEnvironment(image), form.ranges));
    onValues?.(values);
    return true;
  });
  return values;
}
