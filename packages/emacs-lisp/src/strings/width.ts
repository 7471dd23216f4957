// How many columns text takes on a terminal.
import type { Codes } from "@situ-lisp/reader/internal";
import { copiesOf } from "../support/repetition.ts";

const standardTabWidth = 8;

const wide =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3040-\u3247\u3250-\u4dbf\u4e00-\u9fff\ua490-\ua4c6\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{17000}-\u{1b2ff}\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;
const invisible = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;

/** A control character is shown as ^A or as \201. */
export function characterWidth(code: number): number {
  if (code === 9) return standardTabWidth;
  if (code === 10) return 0;
  if (code < 32 || code === 127) return 2;
  if (code < 0x300 || code > 0x10ffff) return code >= 128 && code < 160 ? 4 : 1;
  const character = String.fromCodePoint(code);
  return invisible.test(character) ? 0 : wide.test(character) ? 2 : 1;
}

export function textWidth(codes: Codes): number {
  let width = 0;
  for (const code of codes) width += characterWidth(code);
  return width;
}

/** The longest prefix that is no wider than `width`. */
export function prefixOfWidth(codes: Codes, width: number): Codes {
  let length = 0;
  for (let used = 0; length < codes.length; length++) {
    used += characterWidth(codes[length]);
    if (used > width) break;
  }
  return codes.slice(0, length);
}

/** The column after a character that is shown at `column`. */
export function columnAfter(column: number, code: number, tabWidth: number = standardTabWidth): number {
  return code === 9 ? column + tabWidth - (column % tabWidth) : column + characterWidth(code);
}

export function spaces(count: number): number[] {
  return copiesOf(32, count);
}
