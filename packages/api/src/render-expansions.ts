import type { ExpansionStep, MacroExpansion } from "@situ-lisp/expander";
import { harmless, renderLocation } from "@situ-lisp/reader/internal";

function renderSteps({ steps, result }: MacroExpansion): string[] {
  const shown = steps.map(({ macro, range, call, expansion }: ExpansionStep, index: number): string => {
    const heading = `;; Step ${index + 1}: ${macro.replaceAll("\n", " ")}, at ${renderLocation(range)}`;
    return [heading, call, ";; expands into", expansion].join("\n");
  });
  return steps.length === 1 && steps[0].expansion === result ? shown : [...shown, `;; Fully expanded\n${result}`];
}

/** Each full expansion, after its steps if it has any. */
export function renderExpansions(expansions: readonly MacroExpansion[]): string {
  const parts = expansions.flatMap((each: MacroExpansion) => (each.steps.length > 0 ? renderSteps(each) : each.result));
  return harmless(parts.map((part: string) => `${part}\n`).join("\n"));
}
