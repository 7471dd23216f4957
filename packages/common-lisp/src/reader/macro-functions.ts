// Reader macros as Lisp functions, and Lisp functions as reader macros. Each direction undoes the other.
import { isInteger, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  type DispatchTable,
  LispSymbol,
  type MacroReader,
  type MacroSyntax,
  type Reader,
  type ReaderMacro,
  readDispatched,
  typeError,
} from "@situ-lisp/reader/internal";
import { type Image, imageState, makeFunction } from "@situ-lisp/runtime/internal";
import { asInputStream } from "../streams/designators.ts";
import { Stream } from "../streams/stream.ts";
import { asCharacter } from "../support/arguments.ts";
import { withInnerReader } from "./reading.ts";

/** What a macro character does, apart from whether it ends a token. */
export type Behaviour = Pick<MacroSyntax, "macro" | "dispatch">;

interface Known {
  readonly designators: WeakMap<ReaderMacro, Value>;
  readonly behaviours: WeakMap<object, Behaviour>;
  /** The table of the dispatching character whose function was last asked for. */
  lastTable: DispatchTable | undefined;
}

const known = imageState(
  (): Known => ({ designators: new WeakMap(), behaviours: new WeakMap(), lastTable: undefined }),
);

/**
 * All dispatching characters have one function, since programs that merge readtables compare them with EQ. Programs
 * also give that function to another character, or call it from a wrapper, and then mean the table that they took it from.
 */
export function functionOf(image: Image, { macro, dispatch }: Behaviour): Value {
  const state = known(image);
  if (dispatch !== undefined) state.lastTable = dispatch;
  const existing = state.designators.get(macro);
  if (existing !== undefined) return existing;
  const made = makeFunction(
    image,
    symbol("%reader-macro"),
    "stream char &optional argument",
    (_, stream, character, argument = NIL) => {
      const { code } = asCharacter(character);
      const read = (reader: Reader): Value | undefined =>
        dispatch
          ? readDispatched(reader, code, reader.client.readtable().dispatchTable(code) ?? state.lastTable)
          : macro.read(reader, code, isInteger(argument) ? argument : undefined);
      return withInnerReader(image, asInputStream(image, stream), true, read) ?? [];
    },
  );
  state.designators.set(macro, made);
  state.behaviours.set(made, { macro, dispatch });
  return made;
}

/** With `takesArgument` the function is a sub-character's, and is also given the number before it. */
export function behaviourOf(image: Image, designator: Value, takesArgument: boolean): Behaviour {
  if (typeof designator !== "function" && !(designator instanceof LispSymbol))
    throw typeError(designator, lisp`(or function symbol)`);
  const { designators, behaviours, lastTable } = known(image);
  const existing = behaviours.get(designator);
  if (existing !== undefined) return { macro: existing.macro, dispatch: existing.dispatch && lastTable };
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
