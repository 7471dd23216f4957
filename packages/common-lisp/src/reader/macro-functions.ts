// Reader macros as Lisp functions, and Lisp functions as reader macros. Each direction undoes the other.
import {
  Character,
  type DispatchTable,
  isInteger,
  LispSymbol,
  lisp,
  type MacroReader,
  type MacroSyntax,
  NIL,
  type Reader,
  type ReaderMacro,
  readDispatched,
  symbol,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState, makeFunction } from "@situ-lisp/runtime/internal";
import { asInputStream } from "../streams/designators.ts";
import { Stream } from "../streams/stream.ts";
import { asCharacter } from "../support/arguments.ts";
import { withInnerReader } from "./reading.ts";

/** What a macro character does, apart from whether it ends a token. */
export type Behaviour = Pick<MacroSyntax, "macro" | "dispatch">;

const known = imageState(() => ({
  designators: new WeakMap<ReaderMacro | DispatchTable, Value>(),
  behaviours: new WeakMap<object, Behaviour>(),
}));

/** The function of a dispatching character stands for its table too, so that it works on any character. */
export function functionOf(image: Image, { macro, dispatch }: Behaviour): Value {
  const { designators, behaviours } = known(image);
  const existing = designators.get(dispatch ?? macro);
  if (existing !== undefined) return existing;
  const made = makeFunction(
    image,
    symbol("%reader-macro"),
    "stream char &optional argument",
    (_, stream, character, argument = NIL) => {
      const { code } = asCharacter(character);
      const read = (reader: Reader): Value | undefined =>
        dispatch
          ? readDispatched(reader, code, dispatch)
          : macro.read(reader, code, isInteger(argument) ? argument : undefined);
      return withInnerReader(image, asInputStream(image, stream), true, read) ?? [];
    },
  );
  designators.set(dispatch ?? macro, made);
  behaviours.set(made, { macro, dispatch });
  return made;
}

/** With `takesArgument` the function is a sub-character's, and is also given the number before it. */
export function behaviourOf(image: Image, designator: Value, takesArgument: boolean): Behaviour {
  if (typeof designator !== "function" && !(designator instanceof LispSymbol))
    throw typeError(designator, lisp`(or function symbol)`);
  const { designators, behaviours } = known(image);
  const existing = behaviours.get(designator);
  if (existing !== undefined) return existing;
  const macro: ReaderMacro = {
    read({ input }: MacroReader, code, argument): Value | undefined {
      const call = image.toFunction(designator);
      const stream = input instanceof Stream ? input.lispObject : NIL;
      const object = takesArgument
        ? call(stream, Character.of(code), argument ?? NIL)
        : call(stream, Character.of(code));
      return image.valueCount === 0 ? undefined : object;
    },
  };
  designators.set(macro, designator);
  return { macro };
}
