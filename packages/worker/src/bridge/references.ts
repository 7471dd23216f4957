// One side's account of the objects that cross by reference. An object stays with its owner, who numbers it, and the
// other side makes a stand-in. The same object always has the same stand-in, and a stand-in goes back as the object.
//
// The owner keeps an object until it is told that the stand-in has been collected. Numbers are given and released only
// by the side whose turn it is, in the message that it is sending, so no release can overtake a use.
import { unpack } from "./parcels.ts";
import type { Description, Header, Message, Parcel, Reference } from "./protocol.ts";

export interface Owner {
  describe(value: unknown): Description;
  /** Makes a stand-in, or brings the `earlier` one up to date. */
  standIn(description: Description, earlier: object | undefined): object;
  /** Called when there are many stand-ins. They are small, and the engine cannot know how much they keep alive. */
  collectGarbage?(): void;
}

/** A search for collected stand-ins is made after so much traffic, and as much again as there are stand-ins. */
const trafficPerSweep = 256;

export class References {
  private nextId = 0;
  private readonly owned = new Map<number, unknown>();
  private readonly ids = new Map<unknown, number>();
  private readonly standIns = new Map<number, WeakRef<object>>();
  private readonly originals = new WeakMap<object, { readonly id: number; readonly standIn: object }>();
  private traffic = 0;

  constructor(private readonly owner: Owner) {}

  isStandIn(value: unknown): boolean {
    return this.originals.has(Object(value));
  }

  /** Lets another object go back as what a stand-in stands for. */
  alias(other: object, standIn: unknown): void {
    const original = this.originals.get(Object(standIn));
    if (original !== undefined) this.originals.set(other, original);
  }

  write(header: Header, { items, containers, references }: Parcel<unknown>, isBlocking: boolean = false): string {
    const parcel = { items, containers, references: references.map((value: unknown) => this.refer(value)) };
    return JSON.stringify({ header, parcel, released: this.sweep(), isBlocking } satisfies Message);
  }

  read(text: string): Omit<Message, "parcel" | "released"> & { readonly values: unknown[] } {
    const { header, parcel, released, isBlocking }: Message = JSON.parse(text);
    const references = parcel.references.map((reference: Reference) => this.resolve(reference));
    for (const id of released) {
      this.ids.delete(this.owned.get(id));
      this.owned.delete(id);
    }
    this.traffic += 1 + 2 * references.length;
    return { header, isBlocking, values: unpack({ items: parcel.items, containers: parcel.containers, references }) };
  }

  private refer(value: unknown): Reference {
    const original = this.originals.get(Object(value));
    if (original !== undefined) return { id: original.id };
    const id = this.ids.get(value) ?? this.nextId++;
    this.ids.set(value, id);
    this.owned.set(id, value);
    return { id, description: this.owner.describe(value) };
  }

  private resolve({ id, description }: Reference): unknown {
    if (description === undefined) return this.owned.get(id);
    const earlier = this.standIns.get(id)?.deref();
    const standIn = this.owner.standIn(description, earlier);
    if (standIn !== earlier) {
      this.standIns.set(id, new WeakRef(standIn));
      this.originals.set(standIn, { id, standIn });
    }
    return standIn;
  }

  private sweep(): number[] {
    if (this.traffic < trafficPerSweep + this.standIns.size) return [];
    this.traffic = 0;
    if (this.standIns.size > trafficPerSweep) this.owner.collectGarbage?.();
    const released: number[] = [];
    for (const [id, standIn] of this.standIns) if (standIn.deref() === undefined) released.push(id);
    for (const id of released) this.standIns.delete(id);
    return released;
  }
}
