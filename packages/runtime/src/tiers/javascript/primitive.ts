import { Namespace } from "@situ-lisp/reader/internal";
export interface Primitive {
  readonly arity: readonly number[];
  readonly multipleValues?: boolean;
}
export const primitives = new Namespace<Primitive>("primitive");
