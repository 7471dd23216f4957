// Methods, specializers and method combinations, as data.
import { eql, type LispFunction, type LispSymbol, NIL, type Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";
import { type LambdaList, parseLambdaList } from "./lambda-lists.ts";
import { type DirectSlot, Instance, type LispClass } from "./model.ts";

/** An image has one for each object. */
export class EqlSpecializer extends LispObject {
  readonly directMethods = new Set<Instance>();

  constructor(readonly object: Value) {
    super();
  }

  get typeName(): string {
    return "situ:eql-specializer";
  }
}

export type Specializer = LispClass | EqlSpecializer;

/**
 * Makes the function that runs a method in one effective method. It takes the generic function's own arguments:
 * the next method is closed over, so a call passes nothing extra. `nextMethods` are those that `next` runs, if known.
 */
export type MethodBody = (
  next: LispFunction | undefined,
  method: Method,
  nextMethods?: readonly Method[],
) => LispFunction;

export interface SlotAccess {
  readonly kind: "reader" | "writer";
  readonly slot: DirectSlot;
}

export interface MethodDefinition {
  readonly qualifiers: readonly Value[];
  readonly specializers: readonly Specializer[];
  readonly lambdaList: LambdaList;
  readonly body: MethodBody;
  /** Present if all that the method does is to read or write a slot. */
  readonly access?: SlotAccess;
}

export class Method extends Instance {
  qualifiers: readonly Value[] = [];
  specializers: readonly Specializer[] = [];
  lambdaList: LambdaList = parseLambdaList(NIL);
  body: MethodBody = () => () => NIL;
  /** The method function, once it has been given or asked for. */
  function: LispFunction | undefined = undefined;
  access: SlotAccess | undefined = undefined;
  slotDefinition: DirectSlot | undefined = undefined;
  documentation: Value = NIL;
  /** The generic function that the method has been added to. */
  owner: LispFunction | undefined = undefined;
  isFromLibrary = false;

  define({ qualifiers, specializers, lambdaList, body, access }: MethodDefinition): this {
    this.qualifiers = qualifiers;
    this.specializers = specializers;
    this.lambdaList = lambdaList;
    this.body = body;
    this.access = access;
    this.slotDefinition = access?.slot;
    return this;
  }

  /** CLHS 7.6.3. */
  agreesWith(qualifiers: readonly Value[], specializers: readonly Specializer[]): boolean {
    return (
      this.qualifiers.length === qualifiers.length &&
      this.qualifiers.every((qualifier: Value, index: number) => eql(qualifier, qualifiers[index])) &&
      this.specializers.every((own: Specializer, index: number) => own === specializers[index])
    );
  }
}

/** A type of method combination with its options. */
export class MethodCombination extends LispObject {
  constructor(
    readonly name: LispSymbol,
    readonly options: readonly Value[],
  ) {
    super();
  }

  get typeName(): string {
    return "method-combination";
  }
}
