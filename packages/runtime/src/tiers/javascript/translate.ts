import type { LinkedCode } from "../linked-code.ts";
export function translate(linked: LinkedCode): void {
  linked.untranslatable = true;
}
