// Small helpers for collections and ranges.
import type { Range } from "@situ-lisp/reader";

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [item]);
  else group.push(item);
}

export function indexBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  return [...indexBy(items, keyOf).values()];
}

export function firstOfEach<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return groupBy(items, keyOf).map(([first]) => first);
}

/** What `pick` gives for the first item for which it gives anything. */
export function firstResult<Item, Result>(
  items: Iterable<Item>,
  pick: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = pick(item);
    if (result !== undefined) return result;
  }
  return undefined;
}

export function once<Result>(make: () => Result): () => Result {
  let made: [Result] | undefined;
  return (): Result => {
    made ??= [make()];
    return made[0];
  };
}

/** Such as "1 form" and "2 forms". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

export function locationKey({ source, start }: Range): string {
  return `${source.name}:${start}`;
}

/** Whether a range starts inside another. Each build has its own copy of a source, so those go by name. */
export function holds({ source, start, end }: Range, inner: Range): boolean {
  return source.name === inner.source.name && start <= inner.start && inner.start < end;
}

export function textOf({ source, start, end }: Range): string {
  return source.text.slice(start, end);
}

/** With its final slash. */
export function directoryOf(path: string): string {
  return path.replace(/[^/]*$/, "");
}

export function fileNameOf(path: string): string {
  return path.slice(directoryOf(path).length);
}

/** Makes a path absolute, and takes the dots out of it. */
export function resolvePath(directory: string, path: string): string {
  const parts: string[] = [];
  for (const part of (path.startsWith("/") ? path : directory + path).split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/** A path that is not below the directory stays as it is. */
export function relativePath(directory: string, path: string): string {
  return path.startsWith(directory) ? path.slice(directory.length) : path;
}
