// How well a specializer fits an object. A library adds kinds of specializer, as EIEIO does its classes, by generalizers.

import { car, eql, type LispFunction, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { printValue } from "../printer/printer.ts";
import { asFixnum } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { LispRecord, OpaqueObject } from "../support/objects.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { structures } from "./structure-types.ts";

export const specializers = new Section();

/** By what `type-of` gives, nearest first. */
const supertypes: Readonly<Record<string, string>> = {
  integer: "number number-or-marker atom",
  float: "number number-or-marker atom",
  marker: "number-or-marker atom",
  cons: "list sequence",
  string: "array sequence atom",
  vector: "array sequence atom",
  "bool-vector": "array sequence atom",
  "char-table": "array sequence atom",
  subr: "function atom",
  "compiled-function": "function atom",
};

const TYPE_OF = el("type-of");

function typesOf(image: Image, object: Value): readonly Value[] {
  if (object === NIL) return ["null", "symbol", "list", "sequence", "atom"].map(el);
  const type = image.call(TYPE_OF, object);
  if (!(type instanceof LispSymbol)) return [];
  const lineage = image.definitions.get(structures, type)?.lineage;
  if (lineage !== undefined) return [...lineage, el("cl-structure-object"), el("atom")];
  return [type, ...(Object.hasOwn(supertypes, type.name) ? supertypes[type.name] : "atom").split(" ").map(el)];
}

/** Two objects with the same key fit the same types. A structure type that is defined again has a new key. */
export function typeKey(image: Image, object: Value): unknown {
  if (object === NIL) return undefined;
  const type = image.call(TYPE_OF, object);
  return (
    (object instanceof LispRecord && type instanceof LispSymbol && image.definitions.get(structures, type)) || type
  );
}

/** Of two kinds of specializer that fit, the one with the higher priority is the more specific. */
const priorities = { eql: 100, derivedMode: 90, head: 80, structure: 50, type: 10 };

export class Generalizer extends OpaqueObject {
  private tagOf: LispFunction | undefined = undefined;

  constructor(
    private readonly name: Value,
    readonly priority: number,
    private readonly tagCode: Value,
    private readonly specializersOfTag: Value,
  ) {
    super();
  }

  get typeName(): string {
    return "generalizer";
  }

  describe(): string {
    return `generalizer ${printValue(this.name)}`;
  }

  /** Those that fit the object, most specific first. */
  specializersOf(image: Image, object: Value): Value[] {
    const variable = el("object");
    this.tagOf ??= image.toFunction(
      image.call(el("eval"), elisp`#'(lambda (${variable}) ${image.toFunction(this.tagCode)(variable)})`, T),
    );
    return listItems(image.toFunction(this.specializersOfTag)(this.tagOf(object)));
  }
}

specializers.defineFunction(
  "cl-generic-make-generalizer",
  "name priority tag-code specializers",
  (_, name, priority, tagCode, ofTag) => new Generalizer(name, asFixnum(priority), tagCode, ofTag),
);
specializers.defineMacro(
  "cl-generic-define-generalizer",
  "name priority tag-code specializers",
  (_, name, priority, tagCode, ofTag) =>
    elisp`(defconst ${name} (cl-generic-make-generalizer '${name} ${priority} ${tagCode} ${ofTag}))`,
);
/** The default method of a generic function. The standard specializers need no generalizer. */
specializers.defineFunction("cl-generic-generalizers", "specializer", (_, specializer) => {
  if (isStandard(specializer) || specializer instanceof LispSymbol) return NIL;
  throw error`Unknown specializer ${specializer}`;
});

function isStandard(specializer: Value): boolean {
  return specializer === T || ["eql", "head", "derived-mode"].some((name: string) => startsWith(specializer, el(name)));
}

export function generalizersOf(image: Image, specializer: Value): Generalizer[] {
  if (isStandard(specializer)) return [];
  return listItems(image.call(el("cl-generic-generalizers"), specializer)).filter(
    (each: Value) => each instanceof Generalizer,
  );
}

function modeLineage(image: Image, mode: Value): Value[] {
  const lineage: Value[] = [];
  for (
    let each = mode;
    each instanceof LispSymbol && each !== NIL && !lineage.includes(each);
    each = getProperty(image, each, el("derived-mode-parent"))
  )
    lineage.push(each);
  return lineage;
}

function distance(priority: number, index: number): number | undefined {
  return index < 0 ? undefined : index - priority * 1000;
}

/** For one object. The lower a specializer's distance, the more specific it is. It has none if it does not fit. */
export function distancesFrom(
  image: Image,
  object: Value,
  generalizers: ReadonlySet<Generalizer>,
): (specializer: Value) => number | undefined {
  let known: { readonly priority: number; readonly fitting: readonly Value[] }[] | undefined;
  return (specializer: Value) => {
    if (specializer === T) return 0;
    if (specializer instanceof Cons && isStandard(specializer)) {
      const wanted = car(specializer.cdr);
      if (specializer.car === el("eql")) return eql(object, wanted) ? distance(priorities.eql, 0) : undefined;
      if (specializer.car === el("derived-mode"))
        return distance(priorities.derivedMode, modeLineage(image, object).indexOf(wanted));
      return object instanceof Cons && eql(object.car, wanted) ? distance(priorities.head, 0) : undefined;
    }
    known ??= [
      ...Array.from(generalizers, (each: Generalizer) => ({
        priority: each.priority,
        fitting: each.specializersOf(image, object),
      })),
      {
        priority: object instanceof LispRecord ? priorities.structure : priorities.type,
        fitting: typesOf(image, object),
      },
    ];
    return known
      .map(({ priority, fitting }) =>
        distance(
          priority,
          fitting.findIndex((each: Value) => equal(each, specializer)),
        ),
      )
      .find((found) => found !== undefined);
  };
}
