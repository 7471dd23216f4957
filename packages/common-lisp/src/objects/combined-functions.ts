// Functions that only combine others, as an effective method does. Each also says how to write a call of it, so that a
// dispatcher has the whole combination in its own code.
import type { LispFunction, Signature, Value } from "@situ-lisp/reader";
import { argumentNames, type CallWriter, callWriters, GeneratedCode, type Image } from "@situ-lisp/runtime/internal";

/** The usual numbers of arguments in a call: with any of the optional ones, and up to three pairs after those. */
function likelyCounts({ required, optional, rest, keys }: Signature): number[] {
  const positional = Array.from({ length: optional + 1 }, (_, count: number) => required + count);
  const more = keys !== undefined ? [2, 4, 6] : rest ? [1, 2, 3, 4] : [];
  return [...positional, ...more.map((count: number) => required + optional + count)];
}

const callsUntilGenerated = 1000;

/** Does what `general` does. If it gets hot by itself, it gets a translation for the likely numbers of arguments. */
export function combinedFunction(
  image: Image,
  signature: Signature,
  general: LispFunction,
  write: CallWriter,
): LispFunction {
  const generate = (): LispFunction | undefined => {
    const code = new GeneratedCode(image);
    const counts = likelyCounts(signature);
    const clauses = counts.map(
      (count: number) => `case ${count}: return ${write(code, argumentNames(count), "this")};`,
    );
    return code.compile(
      argumentNames(Math.max(...counts)),
      `switch (arguments.length) { ${clauses.join("\n")} } return ${code.refer(general)}.apply(this, arguments);`,
    );
  };
  let calls = 0;
  const combined: LispFunction = function (this: unknown, ...args: Value[]): Value {
    if (calls < callsUntilGenerated && ++calls === callsUntilGenerated) combined.translation = generate() ?? null;
    return (combined.translation ?? general).apply(this, args);
  };
  combined.translation = null;
  callWriters(image).set(combined, write);
  return combined;
}
