import { NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";

/** A form as it would be written in the current package, whatever the program has done to the printer's variables. */
export function printCode(image: Image, form: Value, width: number): string {
  const settings: Readonly<Record<string, Value>> = {
    array: T,
    base: 10,
    case: symbol(":downcase"),
    circle: T,
    gensym: T,
    length: NIL,
    level: NIL,
    lines: NIL,
    "miser-width": NIL,
    "pprint-dispatch": image.call("copy-pprint-dispatch", NIL),
    pretty: T,
    radix: NIL,
    readably: NIL,
    "right-margin": width,
  };
  return image.bindAll(
    Object.entries(settings).map(([name, value]) => [symbol(`*print-${name}*`), value]),
    () => stringText(image.call("prin1-to-string", form)),
  );
}
