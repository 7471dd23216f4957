// The lambda expressions of a structure's constructors.
import { gensym, keyword, lisp, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems } from "@situ-lisp/reader/internal";
import type { Constructor, StructureDefinition, StructureSlot } from "./definition.ts";

/** A form whose value is to be stored in a slot. */
export function checkedForm({ type }: StructureSlot, form: Value): Value {
  return type === T ? form : lisp`(%checked-slot-value ${type} ${form})`;
}

interface Parameters {
  readonly lambdaList: Value;
  /** The form that gives a slot its value, or nothing to leave the slot uninitialized. */
  formOf(slot: StructureSlot): Value | undefined;
}

type InitialForm = (slot: StructureSlot) => Value;

/** The variables are not the slots' names, which the initial forms must not see. */
function keywordParameters(slots: readonly StructureSlot[], initialForm: InitialForm): Parameters {
  const variables = new Map(slots.map((slot: StructureSlot) => [slot, gensym(slot.name.name)]));
  const keys = [...variables].map(
    ([slot, variable]) => lisp`((${keyword(slot.name.name)} ${variable}) ${initialForm(slot)})`,
  );
  return { lambdaList: lisp`(&key ${keys})`, formOf: (slot) => variables.get(slot) };
}

const markers: readonly Value[] = ["&optional", "&rest", "&key", "&allow-other-keys", "&aux"].map(symbol);

/** A boa lambda list (CLHS 3.4.6): a parameter with no default takes the initial form of the slot that it names. */
function boaParameters(written: Value, slots: readonly StructureSlot[], initialForm: InitialForm): Parameters {
  const bound = new Set<Value>();
  const uninitialized = new Set<Value>();
  let section: Value = NIL;
  const parameters = formItems(written).map((item: Value): Value => {
    if (markers.includes(item)) {
      section = item;
      return item;
    }
    const [head, fallback, supplied] =
      item instanceof Cons ? destructure("variable &optional default supplied", item) : [item];
    const variable = head instanceof Cons ? destructure("keyword variable", head)[1] : head;
    bound.add(variable);
    if (supplied !== undefined) bound.add(supplied);
    if (fallback !== undefined) return item;
    if (section === symbol("&aux")) uninitialized.add(variable);
    const slot = slots.find(({ name }) => name === variable);
    const defaults = section === symbol("&optional") || section === symbol("&key");
    return slot !== undefined && defaults ? lisp`(${head} ${initialForm(slot)})` : item;
  });
  return {
    lambdaList: listOf(parameters),
    formOf: (slot) => (uninitialized.has(slot.name) ? undefined : bound.has(slot.name) ? slot.name : initialForm(slot)),
  };
}

function allocation({ name, representation }: StructureDefinition, elements: readonly (Value | undefined)[]): Value {
  const forms = elements.map((form: Value | undefined) => form ?? NIL);
  if (representation === NIL) return lisp`(%make-structure '${name} ${forms})`;
  if (representation === symbol("list")) return lisp`(list ${forms})`;
  const [, elementType] = destructure("vector element-type", representation);
  if (elementType === T) return lisp`(vector ${forms})`;
  const vector = gensym("VECTOR");
  const stores = elements.flatMap((form, index) =>
    form === undefined ? [] : [lisp`(setf (aref ${vector} ${index}) ${form})`],
  );
  return lisp`(let ((${vector} (make-array ${elements.length} :element-type '${elementType}))) ${stores} ${vector})`;
}

export function constructorLambda(
  definition: StructureDefinition,
  { name, lambdaList: written }: Constructor,
  initialForm: InitialForm = (slot: StructureSlot) => slot.initialForm,
): Value {
  const { slots, size, nameCells } = definition;
  const { lambdaList, formOf } =
    written === undefined ? keywordParameters(slots, initialForm) : boaParameters(written, slots, initialForm);
  const elements = new Array<Value | undefined>(size).fill(undefined);
  const unused: Value[] = [];
  for (const cell of nameCells) elements[cell.index] = lisp`'${cell.name}`;
  for (const slot of slots) {
    const form = formOf(slot);
    if (form === undefined) unused.push(slot.name);
    else elements[slot.index] = checkedForm(slot, form);
  }
  const declarations = unused.length === 0 ? [] : [lisp`(declare (ignorable ${unused}))`];
  return lisp`(situ:named-lambda ${name} ${lambdaList} ${declarations} ${allocation(definition, elements)})`;
}
