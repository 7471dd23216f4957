// The functions that a `defstruct` defines, but for the constructors' code: each as a closure, and as the form that
// a call to it is compiled into.
import { type LispSymbol, lisp, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, LispArray, setterSymbol, typeError } from "@situ-lisp/reader/internal";
import type { Image, StructureLayout } from "@situ-lisp/runtime/internal";
import { hasDeclaredType } from "../types/typep.ts";
import { checkedForm } from "./constructors.ts";
import { type StructureDefinition, type StructureSlot, structureDefinitions } from "./definition.ts";
import { asInstance, copyStructure, isInstance } from "./instances.ts";

export interface StructureFunction {
  readonly name: LispSymbol;
  readonly lambdaList: "structure" | "value structure";
  run(image: Image, first: Value, second: Value): Value | boolean;
  /** The call with these operands, open coded. */
  readonly open?: (first: Value, second: Value) => Value;
}

/** How the elements of one kind of structure are reached. */
interface Representation {
  test(object: Value): boolean;
  copy(image: Image, object: Value): Value;
  read(image: Image, object: Value, index: number): Value;
  write(image: Image, value: Value, object: Value, index: number): void;
  readonly testForm?: (object: Value) => Value;
  readForm(object: Value, index: number): Value;
  writeForm(value: Value, object: Value, index: number): Value;
}

function instanceRepresentation(layout: StructureLayout): Representation {
  const { name } = layout;
  return {
    test: (object) => isInstance(object, layout),
    copy: (image, object) => copyStructure(image, asInstance(object, layout)),
    read: (_, object, index) => asInstance(object, layout).get(index),
    write: (_, value, object, index) => asInstance(object, layout).set(index, value),
    testForm: (object) => lisp`(%structure-typep ${object} '${name})`,
    readForm: (object, index) => lisp`(%structure-ref ${object} '${name} ${index})`,
    writeForm: (value, object, index) => lisp`(%structure-set ${value} ${object} '${name} ${index})`,
  };
}

function listRepresentation({ name, nameCells }: StructureDefinition): Representation {
  const position = nameCells.at(-1)?.index ?? 0;
  return {
    test(object) {
      let tail = object;
      for (let index = 0; index < position && tail instanceof Cons; index++) tail = tail.cdr;
      return tail instanceof Cons && tail.car === name;
    },
    copy: (image, object) => image.call("copy-list", object),
    read: (image, object, index) => image.call("nth", index, object),
    write: (image, value, object, index) => image.call("(setf nth)", value, index, object),
    readForm: (object, index) => lisp`(nth ${index} ${object})`,
    writeForm: (value, object, index) => lisp`(funcall #'(setf nth) ${value} ${index} ${object})`,
  };
}

function vectorRepresentation({ name, nameCells, size }: StructureDefinition): Representation {
  const position = nameCells.at(-1)?.index ?? 0;
  return {
    test: (object) =>
      object instanceof LispArray && object.rank === 1 && object.length >= size && object.get(position) === name,
    copy: (image, object) => image.call("copy-seq", object),
    read: (image, object, index) => image.call("aref", object, index),
    write: (image, value, object, index) => image.call("(setf aref)", value, object, index),
    readForm: (object, index) => lisp`(aref ${object} ${index})`,
    writeForm: (value, object, index) => lisp`(funcall #'(setf aref) ${value} ${object} ${index})`,
  };
}

function accessors(slot: StructureSlot, representation: Representation): StructureFunction[] {
  const { accessor, index, type } = slot;
  const reader: StructureFunction = {
    name: accessor,
    lambdaList: "structure",
    run: (image, object) => representation.read(image, object, index),
    open(object) {
      const form = representation.readForm(object, index);
      return type === T ? form : lisp`(the ${type} ${form})`;
    },
  };
  const writer: StructureFunction = {
    name: setterSymbol(accessor),
    lambdaList: "value structure",
    run(image, value, object) {
      if (type !== T && !hasDeclaredType(image, value, type)) throw typeError(value, type);
      representation.write(image, value, object, index);
      return value;
    },
    open: (value, object) => representation.writeForm(checkedForm(slot, value), object, index),
  };
  return slot.readOnly ? [reader] : [reader, writer];
}

/** An accessor that an included structure has by the same name stays as it is, so that it accepts both. */
function inheritedAccessors(image: Image, { parent }: StructureDefinition): LispSymbol[] {
  const included = parent && image.definitions.get(structureDefinitions, parent);
  return included ? [...included.slots.map(({ accessor }) => accessor), ...inheritedAccessors(image, included)] : [];
}

/** Where two have one name, such as the predicate and the accessor of a slot named P, the later one counts. */
export function structureFunctions(
  image: Image,
  definition: StructureDefinition,
  layout: StructureLayout | undefined,
): StructureFunction[] {
  const { predicate, copier, slots } = definition;
  const typed = definition.representation === symbol("list") ? listRepresentation : vectorRepresentation;
  const representation = layout ? instanceRepresentation(layout) : typed(definition);
  const inherited = new Set(inheritedAccessors(image, definition));
  const functions: StructureFunction[] = [];
  if (predicate !== undefined) {
    const run = (_: Image, object: Value): boolean => representation.test(object);
    functions.push({ name: predicate, lambdaList: "structure", run, open: representation.testForm });
  }
  if (copier !== undefined) functions.push({ name: copier, lambdaList: "structure", run: representation.copy });
  for (const slot of slots) if (!inherited.has(slot.accessor)) functions.push(...accessors(slot, representation));
  return functions;
}
