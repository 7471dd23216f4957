import { DialectImage, type ImageOptions } from "@situ-lisp/compiler/internal";
import type { LispImage } from "@situ-lisp/runtime/internal";
import { commonLisp } from "../language.ts";
import { compileSource } from "../system-construction/compile-source.ts";

/**
 * A fresh Common Lisp image, for the compiler and the runtime. It has no files, input or environment.
 * To call Lisp and pass it values, use `createLisp` instead.
 */
export function createImage(options: ImageOptions = {}): LispImage {
  return new DialectImage(commonLisp, compileSource, options);
}
