// The restarts for an unbound variable and an undefined function.
import { type LispFunction, type LispSymbol, symbol, type Value } from "@situ-lisp/reader";
import { type Fault, functionNameValue, message, programError } from "@situ-lisp/reader/internal";
import { type Image, unboundVariable, undefinedFunction } from "@situ-lisp/runtime/internal";
import { askForValue } from "./assertions.ts";
import { writeMessage } from "./reports.ts";
import { type RestartClause, signalWithRestarts } from "./restarts.ts";

/** A variable or a function, as its restarts need it. */
interface EmptyCell<Content> {
  readonly fault: Fault;
  readonly name: Value;
  readonly noun: "value" | "function";
  retry(): Content;
  convert(supplied: Value): Content;
  store(content: Content): void;
}

function supply<Content>(image: Image, { fault, name, noun, retry, convert, store }: EmptyCell<Content>): Content {
  const taking = (restart: string, purpose: string, keep: boolean): RestartClause<Content> => ({
    name: symbol(restart),
    report: (stream: Value) => writeMessage(image, message`Give a ${noun} to ${purpose} ${name}.`, stream),
    interactive: () => [askForValue(image, name)],
    run(supplied?: Value): Content {
      if (supplied === undefined) return image.signal(programError`The restart ${symbol(restart)} needs a value.`);
      const content = convert(supplied);
      if (keep) store(content);
      return content;
    },
  });
  return signalWithRestarts(image, fault, [
    {
      name: symbol("continue"),
      report: (stream: Value) => writeMessage(image, message`Try ${name} again.`, stream),
      run: retry,
    },
    taking("use-value", "use, this once, in place of", false),
    taking("store-value", "use and to keep as", true),
  ]);
}

export function supplyValue(image: Image, name: LispSymbol): Value {
  return supply(image, {
    fault: unboundVariable(name),
    name,
    noun: "value",
    retry: () => image.value(name),
    convert: (supplied: Value) => supplied,
    store: (value: Value) => image.setValue(name, value),
  });
}

export function supplyFunction(image: Image, name: LispSymbol): LispFunction {
  const written = functionNameValue(name);
  return supply(image, {
    fault: undefinedFunction(name),
    name: written,
    noun: "function",
    retry: () => image.toFunction(name),
    convert: (supplied: Value) => image.toFunction(supplied),
    store: (definition: LispFunction) => image.toFunction(symbol("(setf fdefinition)"))(definition, written),
  });
}
