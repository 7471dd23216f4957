// `slot-value` and its relatives, and the macros that make slots look like variables.

import { gensym, lisp, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure, Fault, formItems, isTrue, programError, simpleError } from "@situ-lisp/reader/internal";
import { type Image, Structure } from "@situ-lisp/runtime/internal";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { asEffectiveSlot } from "./arguments.ts";
import { classOf } from "./classes.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { UNBIND_SLOT } from "./hooks.ts";
import type { EffectiveSlot } from "./model.ts";
import {
  currentLayout,
  findSlot,
  isSlotBound,
  readSlot,
  setSlotValue,
  slotValue,
  storeSlot,
  writeSlot,
} from "./slots.ts";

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
  const layout = currentLayout(image, object);
  const slot = layout.slotsByName.get(name);
  if (slot !== undefined) return isSlotBound(image, object, layout, slot);
  return isTrue(image.call("slot-missing", layout.owner, object, name, symbol("slot-boundp")));
});

function unbindSlot(object: Value, slot: EffectiveSlot): void {
  if (object instanceof Structure) throw simpleError`The slots of the structure ${object} cannot be made unbound.`;
  writeSlot(object, slot, undefined);
}

slotFunctions.defineFunction("slot-makunbound", "object slot-name", (image, object, name) => {
  const layout = currentLayout(image, object);
  const slot = layout.slotsByName.get(name);
  if (slot === undefined) image.call("slot-missing", layout.owner, object, name, symbol("slot-makunbound"));
  else if (layout.isHooked(slot)) image.call(UNBIND_SLOT, layout.owner, object, slot);
  else unbindSlot(object, slot);
  return object;
});

/** The slot of the object as it now is: the definition may be from before its class was redefined. */
function storedSlot(image: Image, object: Value, definition: Value): EffectiveSlot {
  const { name, allocation } = asEffectiveSlot(definition);
  const slot = findSlot(image, object, name);
  if (slot === undefined) throw simpleError`${object} has no slot named ${name}.`;
  if (slot.index >= 0 || slot.shared !== undefined) return slot;
  throw simpleError`No method says how to reach the slot ${name} of ${classOf(image, object).name}, whose allocation is ${allocation}.`;
}

// The instance structure protocol (AMOP 5.5.3).
const onSlot = ["class", "t", "situ:effective-slot-definition"];

defineGenericWithMethod(
  slotFunctions,
  "situ:slot-value-using-class",
  onSlot,
  "class object slot",
  (image, owner, object, definition) => {
    const slot = storedSlot(image, object, definition);
    return readSlot(object, slot) ?? image.call("slot-unbound", owner, object, slot.name);
  },
);

defineGenericWithMethod(
  slotFunctions,
  "(setf situ:slot-value-using-class)",
  ["t", ...onSlot],
  "new-value class object slot",
  (image, value, _, object, slot) => {
    storeSlot(image, object, storedSlot(image, object, slot), value);
    return value;
  },
);

defineGenericWithMethod(
  slotFunctions,
  "situ:slot-boundp-using-class",
  onSlot,
  "class object slot",
  (image, _, object, slot) => {
    return readSlot(object, storedSlot(image, object, slot)) !== undefined;
  },
);

defineGenericWithMethod(
  slotFunctions,
  "situ:slot-makunbound-using-class",
  onSlot,
  "class object slot",
  (image, _, object, slot) => {
    unbindSlot(object, storedSlot(image, object, slot));
    return object;
  },
);

function slotAt(image: Image, object: Value, location: Value): EffectiveSlot {
  const slot = currentLayout(image, object).slots.find(({ index }) => index >= 0 && index === location);
  if (slot === undefined) throw programError`${object} has no slot at the location ${location}.`;
  return slot;
}

for (const name of ["situ:standard-instance-access", "situ:funcallable-standard-instance-access"]) {
  slotFunctions.defineFunction(name, "instance location", (image, object, location) => {
    const slot = slotAt(image, object, location);
    return readSlot(object, slot) ?? image.call("slot-unbound", classOf(image, object), object, slot.name);
  });
  slotFunctions.defineFunction(`(setf ${name})`, "value instance location", (image, value, object, location) => {
    storeSlot(image, object, slotAt(image, object, location), value);
    return value;
  });
}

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
