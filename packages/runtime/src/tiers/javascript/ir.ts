// The JavaScript tier's representation of a function.
//
// Control is structured, as it is in the bytecode and in JavaScript, and each variable is assigned once. Where ways
// meet, the label has parameters and each jump gives it operands. No list of statements falls off its end, but for a
// cleanup: it ends in a jump, or in an operation that never returns.
import type { Value } from "@situ-lisp/reader";
import type { CodePoint } from "../../image/backtrace.ts";
import type { Type } from "../../types/lattice.ts";
import type { SiteProfile } from "../profile.ts";
import type { Operator } from "./operator.ts";

/** Variables are numbered from 0, so that a pass can keep what it finds in an array. */
export interface Variable {
  readonly kind: "variable";
  readonly id: number;
}

export interface Constant {
  readonly kind: "constant";
  /** Undefined for an empty register. */
  readonly value: Value | undefined;
}

export type Operand = Variable | Constant;

export interface Label {
  readonly id: number;
  readonly parameters: readonly Variable[];
}

export interface Operation {
  readonly kind: "operation";
  readonly result: Variable;
  readonly operator: Operator;
  readonly operands: readonly Operand[];
  readonly point: CodePoint | undefined;
  /** For a primitive: its name, and the function that does whatever the fast paths do not. */
  readonly library?: { readonly name: Value; fallback(): object };
  readonly profile?: SiteProfile | undefined;
}

export type Statement =
  | Operation
  /** `result` is the operand, known to have the type. If it has not, `otherwise` runs. `optimise` removes these. */
  | {
      readonly kind: "guard";
      readonly result: Variable;
      readonly operand: Operand;
      readonly type: Type;
      /** Any bounded range of integers will do instead. To test it, its exact value would have to be computed. */
      readonly yields: boolean;
      readonly otherwise: readonly Statement[];
    }
  /** A jump to the label goes on after the block. */
  | { readonly kind: "block"; readonly label: Label; readonly body: readonly Statement[] }
  /** A jump to the label runs the body again. `operands` are for the first time. */
  | {
      readonly kind: "loop";
      readonly label: Label;
      readonly operands: readonly Operand[];
      readonly body: readonly Statement[];
    }
  | { readonly kind: "jump"; readonly label: Label; readonly operands: readonly Operand[] }
  /** Runs the body if the truth of the test equals `sense`. */
  | { readonly kind: "if"; readonly test: Operand; readonly sense: boolean; readonly body: readonly Statement[] }
  /** `handler` runs if the body throws `point`, and `cleanup` however either of them is left. */
  | {
      readonly kind: "try";
      readonly body: readonly Statement[];
      readonly point: Operand | undefined;
      readonly handler: readonly Statement[];
      readonly cleanup: readonly Statement[];
    };

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;

/** A function, or a loop that takes over from the interpreter. */
export interface Routine {
  /** The captured values, then the parameters in the order of their registers. */
  readonly parameters: readonly Variable[];
  readonly body: readonly Statement[];
  readonly variableCount: number;
  /** A slot is a variable that may be assigned again, for a register that a handler or a cleanup shares. */
  readonly slotCount: number;
}

export interface TypedRoutine extends Routine {
  /** By variable. */
  readonly types: readonly Type[];
}
