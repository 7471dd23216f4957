// Turns format controls into steps, and remembers the step of each control string.
import { isString, lisp, listItems, type Value } from "@situ-lisp/reader";
import {
  type Codes,
  copyCodes,
  LispArray,
  sameCodes,
  stringCodes,
  textOfCodes,
  typeError,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import type { Printer } from "../printer.ts";
import { basicOutput } from "./basic-output.ts";
import { caseConversion } from "./case-conversion.ts";
import { controlFlow } from "./control-flow.ts";
import { floatingPoint } from "./floating-point.ts";
import { checkLayoutStyles, prettyPrinting } from "./pretty-printing.ts";
import { radixControl } from "./radix-control.ts";
import type { DirectiveDefinition, DirectiveTable, Exit, Run, Step, StepCompiler } from "./steps.ts";
import { type Directive, formatError, type Item, parseControl } from "./syntax.ts";

const directives: DirectiveTable = {
  ...basicOutput,
  ...radixControl,
  ...floatingPoint,
  ...prettyPrinting,
  ...controlFlow,
  ...caseConversion,
};

function compileItem(item: Item): Step {
  if (typeof item === "string") {
    return ({ stream }: Run): undefined => {
      stream.writeText(item);
    };
  }
  const definition: DirectiveDefinition | undefined = directives[item.character];
  if (definition === undefined) throw formatError(item, "there is no such directive.");
  if (item.parameters.length > definition.parameters) {
    throw formatError(item, `this directive has too many parameters; it takes ${definition.parameters}.`);
  }
  return definition.compile(item, compiler);
}

const compiler: StepCompiler = {
  compile(items: readonly Item[]): Step {
    const steps = items.map(compileItem);
    if (steps.length === 1) return steps[0];
    return (run: Run): Exit => {
      for (let index = 0; index < steps.length; index++) {
        const exit = steps[index](run);
        if (exit !== undefined) return exit;
      }
      return undefined;
    };
  },

  controlStep(printer: Printer, control: Value, directive: Directive): Step {
    if (typeof control !== "function") return controlStringStep(printer, control);
    return ({ stream, args }: Run): undefined => {
      args.leave(control(stream.lispObject, ...listItems(args.rest)), directive);
    };
  },
};

export function compileControl(control: string): Step {
  const items = parseControl(control);
  checkLayoutStyles(items);
  return compiler.compile(items);
}

/** A string can be changed, so each entry keeps the characters that it was made from. */
interface CompiledControl {
  readonly codes: Codes;
  readonly step: Step;
}

/** Control strings that are made anew for each call are found again by their text, for as long as they are few. */
const compiled = imageState(() => ({
  byString: new WeakMap<LispArray, CompiledControl>(),
  byText: new Map<string, CompiledControl>(),
}));
const mostTexts = 256;
const longestText = 1000;

function compileString(image: Image, control: LispArray, codes: Codes): Step {
  const { byString, byText } = compiled(image);
  const text = textOfCodes(codes);
  const entry = byText.get(text) ?? { codes: copyCodes(codes, 0, codes.length), step: compileControl(text) };
  if (byText.size === mostTexts) byText.clear();
  if (text.length <= longestText) byText.set(text, entry);
  byString.set(control, entry);
  return entry.step;
}

export function controlStringStep({ image }: Printer, control: Value): Step {
  if (!(control instanceof LispArray && isString(control))) throw typeError(control, lisp`(or string function)`);
  const codes = stringCodes(control);
  const known = compiled(image).byString.get(control);
  return known !== undefined && sameCodes(known.codes, codes) ? known.step : compileString(image, control, codes);
}
