// Matches the arguments of a call to a function's parameters ahead of time.
import type { Signature, Value } from "@situ-lisp/reader";
import { maximumArguments } from "@situ-lisp/reader/internal";

/** What the register of a parameter gets: an argument, nothing, or the arguments of a rest list. */
export type Matched<Argument> = { readonly argument: Argument | undefined } | { readonly rest: readonly Argument[] };

/** Nothing if the match, or an error, can be found only at run time. */
export function matchParameters<Argument>(
  signature: Signature,
  args: readonly Argument[],
  constantOf: (argument: Argument) => Value | undefined,
): Matched<Argument>[] | undefined {
  const { required, optional, rest, keys, allowOtherKeys } = signature;
  if (args.length < required || args.length > maximumArguments(signature)) return undefined;
  const more = args.slice(required + optional);
  const given = more.filter((_, index: number) => index % 2 === 0).map(constantOf);
  const isKnown = (key: Value | undefined): boolean =>
    key !== undefined && (allowOtherKeys || keys?.some((each) => each === key) === true);
  if (keys !== undefined && (more.length % 2 !== 0 || !given.every(isKnown))) return undefined;
  return [
    ...Array.from({ length: required + optional }, (_, index: number) => ({ argument: args[index] })),
    ...(rest ? [{ rest: more }] : []),
    ...(keys ?? []).map((key) => ({ argument: given.includes(key) ? more[2 * given.indexOf(key) + 1] : undefined })),
  ];
}
