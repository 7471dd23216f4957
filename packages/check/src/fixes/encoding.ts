// Makes the bytes of a fixed file out of the original's own, so that its encoding and line ends stay as they are.
import type { Piece } from "./repairs.ts";

/** For each offset in the text as the reader has it, and for its end, the offset in the bytes. */
function byteOffsets(bytes: Uint8Array, encoding: string): number[] {
  const decoder = encoding === "latin-1" ? undefined : new TextDecoder(encoding, { ignoreBOM: true });
  const offsets: number[] = [];
  let [start, previous] = [0, ""];
  for (let index = 0; index < bytes.length; index++) {
    const text =
      decoder?.decode(bytes.subarray(index, index + 1), { stream: true }) ?? String.fromCharCode(bytes[index]);
    if (text === "") continue;
    const isDropped = (text === "\ufeff" && start === 0) || (text === "\n" && previous === "\r");
    if (!isDropped) for (let unit = 0; unit < text.length; unit++) offsets.push(start);
    [start, previous] = [index + 1, text];
  }
  return [...offsets, bytes.length];
}

/** The texts of repairs are ASCII, except for names that they repeat, which only Unicode files can have. */
function encode(text: string, encoding: string): number[] {
  if (encoding === "utf-8") return [...new TextEncoder().encode(text)];
  const units = Array.from({ length: text.length }, (_, index: number) => text.charCodeAt(index));
  if (!encoding.startsWith("utf-16")) return units;
  return units.flatMap((unit: number) => (encoding === "utf-16be" ? [unit >> 8, unit & 255] : [unit & 255, unit >> 8]));
}

/** `text` is what the reader made of `bytes`, and the pieces refer to it. */
export function fixedBytes(bytes: Uint8Array, encoding: string, text: string, pieces: readonly Piece[]): Uint8Array {
  const offsets = byteOffsets(bytes, encoding);
  const lineEnd = text.indexOf("\n");
  const newline = lineEnd < 0 ? encode("\n", encoding) : [...bytes.subarray(offsets[lineEnd], offsets[lineEnd + 1])];
  const parts = pieces.flatMap((piece: Piece): number[] => {
    if (piece.kind !== "new")
      return [...bytes.subarray(offsets[piece.origin], offsets[piece.origin + piece.text.length])];
    return piece.text.split(/(\n)/).flatMap((part: string) => (part === "\n" ? newline : encode(part, encoding)));
  });
  return Uint8Array.from([...bytes.subarray(0, offsets[0]), ...parts]);
}
