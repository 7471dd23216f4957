// What applications may rely on. Every name here keeps working in every later release.
import type { Dialect } from "@situ-lisp/compiler";
import { emacsLisp as language } from "./language.ts";

/** The dialect, as in `createLisp({ dialect: emacsLisp })`. */
export const emacsLisp: Dialect = language;
