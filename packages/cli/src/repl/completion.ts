/** Whether each part of the token, between hyphens, starts the same part of the name: `m-v-b`. */
function abbreviates(token: string, name: string): boolean {
  const parts = name.split("-");
  return token.split("-").every((part: string, index: number) => parts[index]?.startsWith(part));
}

/** The spellings that a token starts or, if there are none, abbreviates. They are in capitals if the token is. */
export function completions(token: string, spellings: readonly string[]): string[] {
  const lowered = token.toLowerCase();
  const started = spellings.filter((name: string) => name.startsWith(token) || name.startsWith(lowered));
  const found = started.length > 0 ? started : spellings.filter((name: string) => abbreviates(lowered, name));
  const inCapitals = token !== lowered && token === token.toUpperCase();
  return [...new Set(found)]
    .sort()
    .map((name: string) => (inCapitals && !name.startsWith(token) ? name.toUpperCase() : name));
}
