import type { LispFunction } from "@situ-lisp/reader";
import { type Image, imageState } from "../../image/image.ts";

const counter = imageState(() => ({ count: 0 }));

/**
 * Compiles a function expression in which `image` and the names of `referents` are constants. Nothing on the
 * interpreter tier. The text must hold nothing that a Lisp program wrote. `url` is what profiles call it.
 */
export function generateFunction<Made = LispFunction>(
  image: Image,
  referents: Readonly<Record<string, unknown>>,
  text: string,
  url: string = `situ-function-${++counter(image).count}`,
): Made | undefined {
  const isFunction = (made: unknown): made is Made => typeof made === "function";
  if (image.tier === "interpreter") return undefined;
  try {
    // A name of its own keeps V8 from sharing type feedback among functions that have the same text.
    const make = new Function(
      "image",
      ...Object.keys(referents),
      `"use strict"; return ${text};\n//# sourceURL=${url}`,
    );
    const made: unknown = make(image, ...Object.values(referents));
    return isFunction(made) ? made : undefined;
  } catch (thrown: unknown) {
    if (!(thrown instanceof EvalError)) throw thrown;
    image.tier = "interpreter";
    return undefined;
  }
}
