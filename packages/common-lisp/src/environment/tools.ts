// disassemble, room, step, ed and dribble.
import { isLambdaExpression, macros } from "@situ-lisp/expander/internal";
import {
  cdr,
  type LispFunction,
  type LispSymbol,
  lisp,
  NIL,
  type Package,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import { parseFunctionName, simpleError, typeError } from "@situ-lisp/reader/internal";
import { disassemble } from "@situ-lisp/runtime";
import { codeOf, type Image, imageState } from "@situ-lisp/runtime/internal";
import { genericFunctionOf } from "../objects/generic-functions.ts";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { brief, writeLines } from "./text.ts";

export const tools = new Section();

function functionToDisassemble(image: Image, designator: Value): LispFunction {
  if (typeof designator === "function") return designator;
  // Only a function with a name leads back to its bytecode.
  if (isLambdaExpression(designator))
    return asFunction(image.call("eval", lisp`#'(situ:named-lambda lambda . ${cdr(designator)})`));
  const name = parseFunctionName(designator);
  if (name === undefined)
    throw typeError(designator, lisp`(or function symbol (cons (eql setf) (cons symbol null)) (cons (eql lambda)))`);
  return image.definitions.get(macros, name) === undefined
    ? image.toFunction(name)
    : asFunction(image.call("macro-function", name));
}

function whyNoBytecode(subject: LispFunction): string {
  if (genericFunctionOf(subject) !== undefined) return "is a generic function: its code is in its methods.";
  if (subject.description !== undefined) return "is built in: it has no bytecode.";
  return "has no name, and so no record of its bytecode. Disassemble the function that made it.";
}

tools.defineFunction("disassemble", "function", (image, designator) => {
  const subject = functionToDisassemble(image, designator);
  const code = codeOf(subject);
  writeLines(image, NIL, [
    code === undefined ? `${brief(image, subject)} ${whyNoBytecode(subject)}` : disassemble(code).trimEnd(),
  ]);
  return NIL;
});

tools.defineFunction("room", "&optional verbosity", (image, verbosity) => {
  const packages = image.packages.all();
  const size = ({ internals, externals }: Package): number => internals.size + externals.size;
  const total = packages.reduce((sum: number, counted: Package) => sum + size(counted), 0);
  writeLines(image, NIL, [
    `The JavaScript engine manages memory. This image has ${packages.length} packages, with ${total} symbols.`,
    ...(verbosity === T
      ? packages.map((counted: Package) => `${String(size(counted)).padStart(8)} in ${counted.name}`)
      : []),
  ]);
  return [];
});

// Every form is compiled before it runs, and the standard lets `step` pass over compiled code.
tools.defineMacro("step", "form", (_, form) => lisp`(let () (progn ${form}))`);

tools.defineFunction("ed", "&optional subject", () => {
  throw simpleError`Situ has no editor of its own.`;
});

interface Dribble {
  readonly file: Value;
  readonly replaced: readonly (readonly [LispSymbol, Value])[];
}

const dribbles = imageState((): Dribble[] => []);

function startDribble(image: Image, pathname: Value): void {
  const file = image.call(
    "open",
    pathname,
    ...[":direction", ":output", ":if-exists", ":append", ":if-does-not-exist", ":create"].map(symbol),
  );
  const replaced = ["*standard-input*", "*standard-output*", "*error-output*"]
    .map(symbol)
    .map((name: LispSymbol) => [name, image.value(name)] as const);
  dribbles(image).push({ file, replaced });
  for (const [name, stream] of replaced) {
    image.setValue(
      name,
      image.call(name === symbol("*standard-input*") ? "make-echo-stream" : "make-broadcast-stream", stream, file),
    );
  }
}

tools.defineFunction("dribble", "&optional pathname", (image, pathname = NIL) => {
  if (pathname !== NIL) {
    startDribble(image, pathname);
    return [];
  }
  const ended = dribbles(image).pop();
  if (ended === undefined) throw simpleError`DRIBBLE is not recording.`;
  for (const [name, stream] of ended.replaced) image.setValue(name, stream);
  image.call("close", ended.file);
  return [];
});
