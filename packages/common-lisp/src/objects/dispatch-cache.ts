// A generic function remembers its effective methods in a tree with one level for each argument that some method
// specializes. A level is a small open hash table on the argument's layout.
import { eql, isNumber, type LispFunction, type Value } from "@situ-lisp/reader";
import type { Layout } from "./model.ts";

const noChildren: (CacheNode | undefined)[] = [undefined];

export class CacheNode {
  /** At a leaf, the effective method. */
  run: LispFunction | undefined = undefined;
  /** At a leaf whose effective method only reads or writes a local slot, the slot's index. */
  slotIndex = -1;
  /** Those of the parameter that this node chooses by. */
  eqlObjects: EqlObjects | undefined = undefined;
  /** Its length is a power of two, and it is never more than half full. */
  private children = noChildren;
  private childCount = 0;
  private branches: CacheNode[] | undefined = undefined;

  constructor(private readonly key: Layout | undefined) {}

  child(layout: Layout): CacheNode | undefined {
    const { children } = this;
    const mask = children.length - 1;
    for (let index = layout.hash & mask; ; index = (index + 1) & mask) {
      const child = children[index];
      if (child === undefined || child.key === layout) return child;
    }
  }

  addChild(layout: Layout): CacheNode {
    if (++this.childCount * 2 > this.children.length) {
      const former = this.children;
      this.children = Array.from({ length: former.length * 4 }, () => undefined);
      for (const child of former) if (child !== undefined) this.insert(child);
    }
    return this.insert(new CacheNode(layout));
  }

  /** The object of an eql specializer has a subtree of its own. Any other argument stays at this node. */
  branch(argument: Value): CacheNode {
    return this.eqlObjects === undefined ? this : this.eqlBranch(this.eqlObjects.numberOf(argument));
  }

  private eqlBranch(number: number | undefined): CacheNode {
    if (number === undefined) return this;
    this.branches ??= [];
    this.branches[number] ??= new CacheNode(undefined);
    return this.branches[number];
  }

  private insert(child: CacheNode): CacheNode {
    const mask = this.children.length - 1;
    let index = (child.key?.hash ?? 0) & mask;
    while (this.children[index] !== undefined) index = (index + 1) & mask;
    this.children[index] = child;
    return child;
  }
}

export function isBoxedNumber(value: Value): boolean {
  return typeof value === "object" && isNumber(value);
}

/** Numbers the objects of the eql specializers of one parameter. */
export class EqlObjects {
  private readonly numbers = new Map<Value, number>();
  /** Two of these can be `eql` without being the same JavaScript object. */
  private readonly boxed: Value[] = [];

  add(object: Value): void {
    if (this.numberOf(object) !== undefined) return;
    this.numbers.set(object, this.numbers.size);
    if (isBoxedNumber(object)) this.boxed.push(object);
  }

  get objects(): Value[] {
    return [...this.numbers.keys()];
  }

  numberOf(object: Value): number | undefined {
    if (this.boxed.length === 0) return this.numbers.get(object);
    return this.numbers.get(this.boxed.find((known: Value) => eql(known, object)) ?? object);
  }
}
