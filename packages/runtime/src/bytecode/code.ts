import type { Position, Signature, Source, Value } from "@situ-lisp/reader";

/**
 * The bytecode of one function, which belongs to no image. Its first registers hold the captured values. The
 * parameters follow: required, optional, the rest list, then keywords. Those without an argument start empty.
 */
export interface Code {
  /** Absent for an anonymous function or a top-level form. */
  readonly name: Value | undefined;
  readonly lambdaList: string;
  readonly documentation: string | undefined;
  readonly signature: Signature;
  readonly capturedCount: number;
  readonly registerCount: number;
  readonly hasLoop: boolean;
  readonly words: readonly number[];
  readonly constants: readonly Value[];
  readonly children: readonly Code[];
  /** The file that the code was compiled from: its text while that is at hand, or its name. */
  readonly source: Source | string | undefined;
  /** Triples of offset, line and column, by rising offset. Each holds until the next. */
  readonly positions: readonly number[];
  /** @internal For code from a compiled file: whether it has what translated code takes on trust. See register-use.ts. */
  readonly isSound?: () => boolean;
}

export function positionInCode({ positions }: Code, offset: number): Position | undefined {
  let index = positions.length - 3;
  while (index > 0 && positions[index] > offset) index -= 3;
  return index < 0 ? undefined : { line: positions[index + 1], column: positions[index + 2] };
}

/** A signature whose keywords need not have been made yet. */
export type SignatureOutline = Omit<Signature, "keys"> & { readonly keys: readonly unknown[] | undefined };

export function parameterCount({ required, optional, rest, keys }: SignatureOutline): number {
  return required + optional + (rest ? 1 : 0) + (keys?.length ?? 0);
}
