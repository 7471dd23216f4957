// Conditions in generated code. One whose answer is known is folded away as it is combined.

/** Code that gives a boolean, or the answer itself where it is known. */
export type Guard = string | boolean;

export function all(...guards: Guard[]): Guard {
  if (guards.includes(false)) return false;
  const open = guards.filter((guard: Guard) => guard !== true);
  return open.length === 0 ? true : open.join(" && ");
}

export function either(...guards: Guard[]): Guard {
  if (guards.includes(true)) return true;
  const open = guards.filter((guard: Guard) => guard !== false);
  return open.length <= 1 ? (open[0] ?? false) : `(${open.join(" || ")})`;
}
