import type { BufferedFile } from "./buffered-file.ts";

/** How characters are turned into octets, and back. */
export interface Encoding {
  /** For an encoding whose files start with a byte order mark: the same one, with the less usual order. */
  readonly reversed?: Encoding;
  /** Spelled as for `symbol`. The first is the one that `stream-external-format` gives. */
  readonly names: readonly string[];
  /** A code below this is one octet of the same value, and needs no call to `decode` or `encode`. */
  readonly plainLimit: number;
  /** The number of octets that a character takes. Nothing, if it cannot be encoded. */
  width(code: number): number | undefined;
  /** Reads the rest of the character that starts with `first`. Nothing, if the octets are not a character. */
  decode(first: number, file: BufferedFile): number | undefined;
  encode(code: number, file: BufferedFile): void;
}
