// Values as JSON can hold them, and back. What is not copied is listed apart, for references.ts to number.
import { isPlainObject, putProperty } from "@situ-lisp/api/internal";
import type { Container, Item, Parcel } from "./protocol.ts";

/** What is copied. "data" is arrays, plain objects, maps and bytes. */
export type Copied = "nothing" | "arrays" | "data";

const bytesPerPiece = 3 * 2048;

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += bytesPerPiece)
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + bytesPerPiece)));
  return text;
}

function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  return new Uint8Array(characters.length).map((_, index: number) => characters.charCodeAt(index));
}

function primitiveItem(value: unknown): Item | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return ["undefined"];
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (typeof value !== "number") return undefined;
  return Object.is(value, -0) ? ["number", "-0"] : Number.isFinite(value) ? value : ["number", String(value)];
}

function partsOf(value: unknown, copied: Copied): ["array" | "object" | "map", Iterable<unknown>] | undefined {
  if (copied !== "nothing" && Array.isArray(value)) return ["array", value];
  if (copied !== "data") return undefined;
  if (value instanceof Map) return ["map", [...value].flat()];
  return isPlainObject(value) ? ["object", Object.entries(value).flat()] : undefined;
}

export function pack(values: readonly unknown[], copied: Copied): Parcel<unknown> {
  const containers: Container[] = [];
  const references: unknown[] = [];
  const known = new Map<unknown, Item>();
  const unfilled: [Item[], Iterable<unknown>][] = [];
  const start = (value: unknown): Item => {
    if (copied === "data" && value instanceof Uint8Array)
      return ["container", containers.push({ kind: "bytes", text: toBase64(value) }) - 1];
    const parts = partsOf(value, copied);
    if (parts === undefined) return ["reference", references.push(value) - 1];
    const items: Item[] = [];
    unfilled.push([items, parts[1]]);
    return ["container", containers.push({ kind: parts[0], items }) - 1];
  };
  const itemOf = (value: unknown): Item => {
    const primitive = primitiveItem(value);
    if (primitive !== undefined) return primitive;
    const item = known.get(value) ?? start(value);
    known.set(value, item);
    return item;
  };
  const items = values.map(itemOf);
  for (const [filled, parts] of unfilled) for (const part of parts) filled.push(itemOf(part));
  return { items, containers, references };
}

function emptyContainer(container: Container): object {
  if (container.kind === "bytes") return fromBase64(container.text);
  return container.kind === "array" ? [] : container.kind === "map" ? new Map() : {};
}

export function unpack({ items, containers, references }: Parcel<unknown>): unknown[] {
  const made = containers.map(emptyContainer);
  const valueOfItem = (item: Item): unknown => {
    if (typeof item !== "object" || item === null) return item;
    switch (item[0]) {
      case "undefined":
        return undefined;
      case "number":
        return Number(item[1]);
      case "bigint":
        return BigInt(item[1]);
      case "container":
        return made[item[1]];
      case "reference":
        return references[item[1]];
    }
  };
  containers.forEach((container: Container, index: number): void => {
    if (container.kind === "bytes") return;
    const [target, parts] = [made[index], container.items.map(valueOfItem)];
    if (Array.isArray(target)) for (const part of parts) target.push(part);
    else
      for (let key = 0; key < parts.length; key += 2)
        if (target instanceof Map) target.set(parts[key], parts[key + 1]);
        else putProperty(target, String(parts[key]), parts[key + 1]);
  });
  return items.map(valueOfItem);
}
