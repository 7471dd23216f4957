// Calls of `slot-value`, its setf and `slot-boundp` whose slot name is a constant. Each becomes a call of a function for
// that name, which finds the slot by one look-up in an array, however many classes it meets.
import { type LispFunction, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { type Image, imageState, inlineCaches } from "@situ-lisp/runtime/internal";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { mostInlineLayouts, type SlotPlace, slotCases } from "./inline-slots.ts";
import { Instance, type Layout } from "./model.ts";
import { setSlotValue, slotValue } from "./slots.ts";

export const slotSites = new Section();

const unknown = -2;

class SlotFinder {
  /** By the number of the layout. */
  private indices = new Int32Array(0);

  constructor(private readonly name: Value) {}

  /** It is -1 unless the slot may be reached on the spot, and the instance is up to date. */
  indexIn({ layout }: Instance): number {
    if (layout.obsolete) return -1;
    const index = layout.hash < this.indices.length ? this.indices[layout.hash] : unknown;
    return index === unknown ? this.learn(layout) : index;
  }

  private learn(layout: Layout): number {
    const former = this.indices;
    if (layout.hash >= former.length) {
      this.indices = new Int32Array(Math.ceil(1.25 * (layout.hash + 1))).fill(unknown);
      this.indices.set(former);
    }
    this.indices[layout.hash] = layout.directIndex(this.name);
    return this.indices[layout.hash];
  }
}

const finders = imageState(() => new Map<Value, SlotFinder>());

function finderOf(image: Image, name: Value): SlotFinder {
  const finder = finders(image).get(name) ?? new SlotFinder(name);
  finders(image).set(name, finder);
  return finder;
}

/** The first few layouts that one call has met, for the translation of its caller. */
class SlotSite {
  private readonly places: SlotPlace[] = [];
  private last: Layout | undefined = undefined;

  constructor(private readonly finder: SlotFinder) {}

  indexIn(instance: Instance): number {
    const slotIndex = this.finder.indexIn(instance);
    if (instance.layout !== this.last && slotIndex >= 0 && this.places.length <= mostInlineLayouts)
      this.note(instance.layout, slotIndex);
    return slotIndex;
  }

  private note(layout: Layout, slotIndex: number): void {
    this.last = layout;
    if (!this.places.some((known: SlotPlace) => known.layout === layout)) this.places.push({ layout, slotIndex });
  }

  cached(image: Image, access: LispFunction): LispFunction {
    inlineCaches(image).set(access, (site, cell, args) =>
      cell === undefined ? slotCases(site, this.places, args, "t.obsolete === false") : [],
    );
    return access;
  }
}

slotSites.defineFunction("%slot-reader", "slot-name", (image, name): LispFunction => {
  const site = new SlotSite(finderOf(image, name));
  return site.cached(image, (object: Value): Value => {
    let value: Value | undefined;
    if (object instanceof Instance) {
      const index = site.indexIn(object);
      if (index >= 0) value = object.get(index);
    }
    value ??= slotValue(image, object, name);
    image.valueCount = 1;
    return value;
  });
});

slotSites.defineFunction("%slot-writer", "slot-name", (image, name): LispFunction => {
  const site = new SlotSite(finderOf(image, name));
  return site.cached(image, (value: Value, object: Value): Value => {
    const index = object instanceof Instance ? site.indexIn(object) : -1;
    if (index >= 0 && object instanceof Instance) object.set(index, value);
    else setSlotValue(image, object, name, value);
    image.valueCount = 1;
    return value;
  });
});

slotSites.defineFunction("%slot-tester", "slot-name", (image, name): LispFunction => {
  const finder = finderOf(image, name);
  return (object: Value): Value => {
    const index = object instanceof Instance ? finder.indexIn(object) : -1;
    if (index < 0 || !(object instanceof Instance)) return image.call("slot-boundp", object, name);
    image.valueCount = 1;
    return object.get(index) === undefined ? NIL : T;
  };
});

function siteCall(maker: string, name: Value, ...args: Value[]): Value | undefined {
  if (!(literalValue(name) instanceof LispSymbol)) return undefined;
  return lisp`(funcall (load-time-value (${symbol(maker)} ${name}) t) ${args})`;
}

slotSites.defineTransform("slot-value", "object slot-name", (_, object, name) =>
  siteCall("%slot-reader", name, object),
);
slotSites.defineTransform("slot-boundp", "object slot-name", (_, object, name) =>
  siteCall("%slot-tester", name, object),
);
slotSites.defineTransform("(setf slot-value)", "value object slot-name", (_, value, object, name) =>
  siteCall("%slot-writer", name, value, object),
);
