import { type ImageOptions, imageOf } from "@situ-lisp/compiler";
import type { LispImage } from "@situ-lisp/runtime";
import { commonLisp } from "../language.ts";

/**
 * A fresh Common Lisp image, for the compiler and the runtime. It has no files, input or environment.
 * To call Lisp and pass it values, use `createLisp` instead.
 */
export function createImage(options: ImageOptions = {}): LispImage {
  return imageOf(commonLisp, options);
}
