// `slot-value` and its relatives, and the macros that make slots look like variables.
import {
  Cons,
  destructure,
  Fault,
  formItems,
  gensym,
  isTrue,
  type LispFunction,
  LispSymbol,
  lisp,
  simpleError,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, Structure } from "@situ-lisp/runtime/internal";
import { literalValue, nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { classOf } from "./classes.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { Instance, type Layout } from "./model.ts";
import { findSlot, readSlot, setSlotValue, slotValue, writeSlot } from "./slots.ts";

export const slotFunctions = new Section();

slotFunctions.defineFunction("slot-value", "object slot-name", slotValue);

slotFunctions.defineFunction("(setf slot-value)", "value object slot-name", (image, value, object, name) => {
  setSlotValue(image, object, name, value);
  return value;
});

slotFunctions.defineFunction("slot-exists-p", "object slot-name", (image, object, name) => {
  return findSlot(image, object, name) !== undefined;
});

slotFunctions.defineFunction("slot-boundp", "object slot-name", (image, object, name) => {
  const slot = findSlot(image, object, name);
  if (slot !== undefined) return readSlot(object, slot) !== undefined;
  return isTrue(image.call("slot-missing", classOf(image, object), object, name, symbol("slot-boundp")));
});

slotFunctions.defineFunction("slot-makunbound", "object slot-name", (image, object, name) => {
  const slot = findSlot(image, object, name);
  if (slot === undefined) image.call("slot-missing", classOf(image, object), object, name, symbol("slot-makunbound"));
  else if (object instanceof Structure) throw simpleError`The slots of the structure ${object} cannot be made unbound.`;
  else writeSlot(object, slot, undefined);
  return object;
});

defineGenericWithMethod(
  slotFunctions,
  "slot-missing",
  [],
  "class object slot-name operation &optional new-value",
  (_, _class, object, name) => {
    throw simpleError`${object} has no slot named ${name}.`;
  },
);

defineGenericWithMethod(slotFunctions, "slot-unbound", [], "class instance slot-name", (_, _class, instance, name) => {
  throw new Fault(symbol("unbound-slot"), { instance, name }, undefined);
});

/** Where one slot is in the instances that a call site saw last. */
class SlotSite {
  private layout: Layout | undefined = undefined;
  private index = -1;

  constructor(private readonly name: Value) {}

  /** It is -1 unless the slot is local and the instance is up to date. */
  indexIn({ layout }: Instance): number {
    if (layout !== this.layout) {
      this.layout = layout;
      this.index = layout.slotsByName.get(this.name)?.index ?? -1;
    }
    return layout.obsolete ? -1 : this.index;
  }
}

function slotReader(image: Image, name: Value): LispFunction {
  const site = new SlotSite(name);
  return (object: Value): Value => {
    const index = object instanceof Instance ? site.indexIn(object) : -1;
    const value =
      (index >= 0 && object instanceof Instance ? object.get(index) : undefined) ?? slotValue(image, object, name);
    image.valueCount = 1;
    return value;
  };
}

function slotWriter(image: Image, name: Value): LispFunction {
  const site = new SlotSite(name);
  return (value: Value, object: Value): Value => {
    const index = object instanceof Instance ? site.indexIn(object) : -1;
    if (index >= 0 && object instanceof Instance) object.set(index, value);
    else setSlotValue(image, object, name, value);
    image.valueCount = 1;
    return value;
  };
}

slotFunctions.defineFunction("%slot-reader", "slot-name", slotReader);
slotFunctions.defineFunction("%slot-writer", "slot-name", slotWriter);

slotFunctions.defineTransform("slot-value", "object slot-name", (_, object, name) => {
  if (!(literalValue(name) instanceof LispSymbol)) return undefined;
  return lisp`(funcall (load-time-value (%slot-reader ${name}) t) ${object})`;
});

slotFunctions.defineTransform("(setf slot-value)", "value object slot-name", (_, value, object, name) => {
  if (!(literalValue(name) instanceof LispSymbol)) return undefined;
  return lisp`(funcall (load-time-value (%slot-writer ${name}) t) ${value} ${object})`;
});

function withPlaces(
  entries: Value,
  form: Value,
  body: readonly Value[],
  place: (entry: Value, instance: Value) => Value,
): Value {
  const instance = gensym("INSTANCE");
  return lisp`(let ((${instance} ${form}))
                (declare (ignorable ${instance}))
                (symbol-macrolet (${formItems(entries).map((entry: Value) => place(entry, instance))}) ${body}))`;
}

slotFunctions.defineMacro("with-slots", "slots instance &body body", (_, slots, form, body) =>
  withPlaces(slots, form, body, (entry: Value, instance: Value): Value => {
    const [variable, name] = entry instanceof Cons ? destructure("variable slot-name", entry) : [entry, entry];
    return lisp`(${variable} (slot-value ${instance} '${nameIn(name, "the name of a slot")}))`;
  }),
);

slotFunctions.defineMacro("with-accessors", "accessors instance &body body", (_, accessors, form, body) =>
  withPlaces(accessors, form, body, (entry: Value, instance: Value): Value => {
    const [variable, accessor] = destructure("variable accessor", entry);
    return lisp`(${variable} (${nameIn(accessor, "an accessor")} ${instance}))`;
  }),
);
