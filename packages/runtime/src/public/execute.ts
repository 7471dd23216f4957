// The last stage of the pipeline: from code to values.
import type { StageResult, Value } from "@situ-lisp/reader";
import { left, right } from "fp-ts/lib/Either.js";
import type { Code } from "../bytecode/code.ts";
import { loadCode } from "../compiled-file/load-time-values.ts";
import type { Image } from "../image/image.ts";
import type { LispImage } from "./lisp-image.ts";

/** What `execute` works with: `{ image }`, or the compiler's `contextOf(image)`. */
export interface RuntimeContext {
  readonly image: LispImage;
  /** @internal See `DialectStages`. */
  readonly evaluating?: ((body: () => Value[]) => Value[]) | undefined;
}

/** Runs the code of a top-level form, and gives all its values. An error that Lisp leaves unhandled is a diagnostic. */
export function execute(context: RuntimeContext): (code: Code) => StageResult<Value[]> {
  const { image, evaluating = (body) => body() } = context;
  return (code: Code): StageResult<Value[]> => {
    const result = image.attempt((inner: Image) => evaluating(() => inner.valuesOf(loadCode(inner, code))));
    return result.ok ? right(result.value) : left([result.diagnostic]);
  };
}
