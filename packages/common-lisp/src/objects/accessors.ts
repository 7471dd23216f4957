// The methods that a slot's readers and writers get.
import type { LispFunction, Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { libraryClass } from "./classes.ts";
import { spelledLambdaList } from "./lambda-lists.ts";
import { Method, type SlotAccess } from "./methods.ts";
import type { LispClass } from "./model.ts";
import { setSlotValue, slotValue } from "./slots.ts";

export function accessorMethod(image: Image, owner: LispClass, access: SlotAccess): Method {
  const { name } = access.slot;
  const read: LispFunction = (object: Value): Value => {
    const value = slotValue(image, object, name);
    image.valueCount = 1;
    return value;
  };
  const write: LispFunction = (value: Value, object: Value): Value => {
    setSlotValue(image, object, name, value);
    image.valueCount = 1;
    return value;
  };
  const reads = access.kind === "reader";
  return new Method(libraryClass(image, `situ:standard-${access.kind}-method`).instanceLayout).define({
    qualifiers: [],
    specializers: reads ? [owner] : [libraryClass(image, "t"), owner],
    lambdaList: spelledLambdaList(reads ? "object" : "new-value object"),
    body: () => (reads ? read : write),
    access,
  });
}
