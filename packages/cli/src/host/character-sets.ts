// The encodings beyond Unicode's, in a bundle of their own, which is loaded when a program first names one.
import type { CharacterSet } from "@situ-lisp/runtime/internal";
import iconv from "iconv-lite";

export function characterSet(name: string): CharacterSet | undefined {
  // The library also has these, which keep state or are not encodings of characters.
  if (/^(base64|hex|binary|cesu|utf|ucs|unicode|internal)/.test(name.replace(/\W|_/g, ""))) return undefined;
  if (!iconv.encodingExists(name)) return undefined;
  return {
    decode: (octets: Uint8Array) => iconv.decode(Buffer.from(octets), name),
    encode: (text: string) => iconv.encode(text, name),
  };
}
