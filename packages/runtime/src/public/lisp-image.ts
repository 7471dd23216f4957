import type { Diagnostic } from "@situ-lisp/reader";
import type { Image } from "../image/image.ts";

/** What an operation gave, or why it failed. */
export type RunResult<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly diagnostic: Diagnostic };

/** One Lisp world, which shares nothing with any other. A dialect's package makes it, with `createImage`. */
export abstract class LispImage {
  declare private readonly lispImageBrand: undefined;

  /** Such as "common-lisp". */
  abstract readonly dialect: string;

  /** @internal Runs Lisp code. However that fails, the image stays usable. */
  abstract attempt<Value>(body: (image: Image) => Value): RunResult<Value>;
}
