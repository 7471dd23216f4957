// What a `defstruct` says, with its names made and its included slots filled in.
import { type LispSymbol, lisp, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { destructure, Namespace } from "@situ-lisp/reader/internal";
import { type SlotStorage, StructureLayout } from "@situ-lisp/runtime/internal";
import { asCount, asSymbol } from "../support/arguments.ts";

export interface StructureSlot {
  readonly name: LispSymbol;
  /** Its place in the structure, list or vector. */
  readonly index: number;
  readonly accessor: LispSymbol;
  /** It means the same in the null lexical environment as where the slot was defined. */
  readonly initialForm: Value;
  readonly type: Value;
  readonly readOnly: boolean;
}

export interface Constructor {
  readonly name: LispSymbol;
  /** Absent for one that takes a keyword for each slot. */
  readonly lambdaList: Value | undefined;
}

/** Where a named list or vector holds the name of its own type, or of one that it includes. */
export interface NameCell {
  readonly index: number;
  readonly name: LispSymbol;
}

export interface StructureDefinition {
  readonly name: LispSymbol;
  readonly parent: LispSymbol | undefined;
  /** The `:type` option: LIST, `(vector element-type)`, or NIL for a true structure. */
  readonly representation: Value;
  /** How many elements an instance has, names and offsets included. */
  readonly size: number;
  readonly nameCells: readonly NameCell[];
  /** Included slots come first. */
  readonly slots: readonly StructureSlot[];
  readonly constructors: readonly Constructor[];
  readonly predicate: LispSymbol | undefined;
  readonly copier: LispSymbol | undefined;
  /** Whether the `defstruct` stands in a lexical environment that its forms may refer to. */
  readonly enclosed: boolean;
  readonly documentation: Value;
}

/** The latest definition of each name that has been compiled or loaded, lists and vectors included. */
export const structureDefinitions = new Namespace<StructureDefinition>("structure definition");

export class DefinedLayout extends StructureLayout {
  /** False while only the compiler has seen the definition, so that there are no instances. */
  loaded = false;

  constructor(
    /** A redefinition with the same slots replaces this and keeps the layout. */
    public definition: StructureDefinition,
    storages: readonly SlotStorage[],
    parent: StructureLayout | undefined,
  ) {
    super(definition.name, storages, parent);
  }

  /** How the object system, and so the printer, finds the slots by name. */
  get slots(): readonly StructureSlot[] {
    return this.definition.slots;
  }
}

/** The definition as a literal. Compiled files hold it, so its shape may only gain keywords. */
export function encodeDefinition(definition: StructureDefinition): Value {
  const { name, parent, representation, size, predicate, copier, enclosed, documentation } = definition;
  const slots = definition.slots.map(
    (slot) => lisp`(${slot.name} ${slot.index} ${slot.accessor} ${slot.initialForm} ${slot.type} ${slot.readOnly})`,
  );
  const constructors = definition.constructors.map(({ name, lambdaList }) =>
    listOf(lambdaList === undefined ? [name] : [name, lambdaList]),
  );
  const options = [
    lisp`(:parent ${parent ?? NIL})`,
    lisp`(:representation ${representation})`,
    lisp`(:names (${definition.nameCells.map(({ index, name }) => lisp`(${index} ${name})`)}))`,
    lisp`(:predicate ${predicate ?? NIL})`,
    lisp`(:copier ${copier ?? NIL})`,
    lisp`(:enclosed ${enclosed})`,
    lisp`(:documentation ${documentation})`,
  ];
  const given = options.map(listItems).filter(([, value]) => value !== NIL);
  return lisp`(${name} ${size} (${slots}) (${constructors}) ${given.flat()})`;
}

export function decodeDefinition(literal: Value): StructureDefinition {
  const [name, size, slots, constructors, options] = destructure(
    "name size slots constructors &key parent representation names predicate copier enclosed documentation",
    literal,
  );
  const optionalName = (value: Value | undefined): LispSymbol | undefined =>
    value === undefined ? undefined : asSymbol(value);
  return {
    name: asSymbol(name),
    parent: optionalName(options.parent),
    representation: options.representation ?? NIL,
    size: asCount(size),
    nameCells: listItems(options.names ?? NIL).map((cell: Value): NameCell => {
      const [index, name] = destructure("index name", cell);
      return { index: asCount(index), name: asSymbol(name) };
    }),
    slots: listItems(slots).map((slot: Value): StructureSlot => {
      const [name, index, accessor, initialForm, type, readOnly] = destructure(
        "name index accessor form type read-only",
        slot,
      );
      const names = { name: asSymbol(name), accessor: asSymbol(accessor) };
      return { ...names, index: asCount(index), initialForm, type, readOnly: readOnly !== NIL };
    }),
    constructors: listItems(constructors).map((each: Value): Constructor => {
      const [name, lambdaList] = destructure("name &optional lambda-list", each);
      return { name: asSymbol(name), lambdaList };
    }),
    predicate: optionalName(options.predicate),
    copier: optionalName(options.copier),
    enclosed: options.enclosed !== undefined,
    documentation: options.documentation ?? NIL,
  };
}
