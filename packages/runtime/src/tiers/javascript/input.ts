// An operand, as an operator's lowering sees it. How a variable is represented is not yet known, so the code for one
// has a hole, such as `$0low`, that names the operand and the view that is wanted.
import type { Integer, Value } from "@situ-lisp/reader";
import { fixnumType, integersIn, isSubtype, kinds, meet, noType, type Type, typeOfValue } from "../../types/lattice.ts";
import type { Guard } from "./guards.ts";
import { type View, viewOfConstant } from "./representations.ts";
import { hasFewClasses, typeTest } from "./type-tests.ts";

export const holePattern = /\$(\d+)([a-z]+)/g;

export class Input {
  constructor(
    /** What it is sure to be. */
    readonly type: Type,
    /** What it has been seen to be: no type, where there is no profile. */
    private readonly seen: Type,
    readonly constant: Value | undefined,
    /** Absent for a constant. */
    private readonly index: number | undefined,
    private readonly refer: (object: unknown) => string,
  ) {}

  get tagged(): string {
    return this.view("tagged");
  }

  get low(): string {
    return this.view("low");
  }

  get high(): string {
    return this.view("high");
  }

  get float(): string {
    return this.view("float");
  }

  get code(): string {
    return this.view("code");
  }

  /** The values that are worth a fast path: those that it must have, where that is one kind, or else those it has had. */
  get likely(): Type {
    const { kinds: known } = this.type;
    return (known & (known - 1)) === 0 && known !== kinds.simpleArray ? this.type : meet(this.type, this.seen);
  }

  get isFixnum(): Guard {
    return this.is(fixnumType);
  }

  isSurely(type: Type): boolean {
    return isSubtype(this.type, type);
  }

  /** Whether it is sure to be of a type, or has been seen and always was. */
  hasBeen(type: Type): boolean {
    return this.isSurely(type) || (this.seen.kinds !== 0 && isSubtype(this.seen, type));
  }

  /** For a fast path or a check, where it nearly always is. */
  is(type: Type): Guard {
    return typeTest(this.tagged, this.type, type, this.refer, true);
  }

  /** Whether it has been of so few classes that V8 finds a field of it without a search. */
  get hasFewClasses(): boolean {
    return hasFewClasses(meet(this.type, this.seen));
  }

  /** For a predicate, where it may be anything. */
  turnsOutToBe(type: Type): Guard {
    return typeTest(this.tagged, this.type, type, this.refer, this.hasFewClasses);
  }

  isBetween(low: Integer, high: Integer): Guard {
    return this.is(integersIn({ low, high }));
  }

  /** A constant to use beside this operand. */
  literal(value: Value): Input {
    return new Input(typeOfValue(value), noType, value, undefined, this.refer);
  }

  view(view: View): string {
    return this.index === undefined ? viewOfConstant(this.constant, view, this.refer) : `$${this.index}${view}`;
  }
}
