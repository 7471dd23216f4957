import { gensym, lisp, type Value } from "@situ-lisp/reader/internal";

/**
 * The shape of `handler-case` and `restart-case`. `call` runs the body, and gives either the index of a clause and
 * its datum, or NIL and a list of the body's values. So the clauses need no closures and no exit points.
 */
export function branchOnOutcome(
  call: Value,
  clauses: readonly ((datum: Value) => Value)[],
  normally: (values: Value) => Value = (values: Value) => lisp`(values-list ${values})`,
): Value {
  const [index, datum] = [gensym("INDEX"), gensym("DATUM")];
  const branches = clauses.reduceRight(
    (rest: Value, clause, position: number) => lisp`(if (eq ${index} ${position}) ${clause(datum)} ${rest})`,
    normally(datum),
  );
  return lisp`(multiple-value-bind (${index} ${datum}) ${call} ${branches})`;
}
