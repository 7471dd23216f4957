// Sequences of a program's own classes, which SB-SEQUENCE's generic functions describe. The library works on a view of
// one, which looks like a simple vector, and a function that returns a sequence gives what is behind the view.
import { type LispFunction, NIL, type Value } from "@situ-lisp/reader";
import { type ElementType, generalElements, SimpleVector } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { libraryClass } from "../objects/classes.ts";
import { Instance, isSubclass, type LispClass } from "../objects/model.ts";
import { asCount, asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const extendedSequences = new Section();

interface Protocol {
  readonly length: LispFunction;
  readonly read: LispFunction;
  readonly write: LispFunction;
  readonly makeLike: LispFunction;
}

/** By each image's class SEQUENCE, since the code that checks a sequence has no image at hand. */
const protocols = new WeakMap<LispClass, Protocol>();

class SequenceView extends SimpleVector {
  constructor(
    readonly viewed: Value,
    private readonly protocol: Protocol,
  ) {
    super();
  }

  get length(): number {
    return asCount(this.protocol.length(this.viewed));
  }

  get elementType(): ElementType {
    const { viewed, protocol } = this;
    return {
      ...generalElements,
      allocate: (size: number) => new SequenceView(protocol.makeLike(viewed, size), protocol),
    };
  }

  get(index: number): Value {
    return this.protocol.read(this.viewed, index);
  }

  set(index: number, value: Value): void {
    this.protocol.write(value, this.viewed, index);
  }
}

/** Nothing, unless the value is an extended sequence. */
export function viewOf(value: Value): SimpleVector | undefined {
  if (!(value instanceof Instance)) return undefined;
  const root = value.class.precedenceList.find((each: LispClass) => protocols.has(each));
  const protocol = root && protocols.get(root);
  return protocol && new SequenceView(value, protocol);
}

export function unviewed(result: Value): Value {
  return result instanceof SequenceView ? result.viewed : result;
}

/** How to allocate the instances of a class, if they are extended sequences. */
export function extendedElements(image: Image, target: LispClass | undefined): ElementType | undefined {
  return target?.kind === "standard" ? viewOf(image.call("situ:class-prototype", target))?.elementType : undefined;
}

extendedSequences.defineFunction("%extended-sequence-p", "object", (image, object) => {
  return object instanceof Instance && isSubclass(object.class, libraryClass(image, "sequence"));
});

extendedSequences.defineFunction("%extend-sequences", "&rest functions", (image, functions) => {
  const [length, read, write, makeLike] = functions.map(asFunction);
  protocols.set(libraryClass(image, "sequence"), { length, read, write, makeLike });
  return NIL;
});
