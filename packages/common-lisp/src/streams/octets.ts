// Strings to octets and back, in any external format.
import { lisp, NIL } from "@situ-lisp/reader";
import {
  Character,
  IntegerVector,
  makeString,
  octetElements,
  simpleError,
  stringCodes,
  textOfCodes,
  typeError,
} from "@situ-lisp/reader/internal";
import { MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { BufferedFile } from "./buffered-file.ts";
import { decodeOctets, parseExternalFormat, settleByteOrder } from "./external-formats.ts";

export const octets = new Section();

octets.defineFunction("%encode-string", "string external-format", (image, string, designator) => {
  const codes = stringCodes(string);
  const format = parseExternalFormat(image, designator);
  const { plainLimit } = format.encoding;
  if (codes.every((code: number) => code < plainLimit)) return new IntegerVector(Uint8Array.from(codes), octetElements);
  const files = new MemoryFileSystem();
  const file = new BufferedFile(files.open("/text", "create"), NIL);
  const { encoding, replacement } = settleByteOrder(format, file, true);
  for (const given of codes) {
    const code = encoding.width(given) === undefined ? replacement : given;
    if (code === undefined) throw simpleError`The character ${Character.of(given)} cannot be encoded in ${designator}.`;
    if (code < plainLimit) file.writeOctet(code);
    else encoding.encode(code, file);
  }
  file.flush();
  return new IntegerVector(Uint8Array.from(files.readFile("/text")), octetElements);
});

octets.defineFunction("%decode-octets", "octets external-format", (image, vector, designator) => {
  if (!(vector instanceof IntegerVector && vector.elementType === octetElements))
    throw typeError(vector, lisp`(simple-array (unsigned-byte 8) (*))`);
  const { plainLimit } = parseExternalFormat(image, designator).encoding;
  const bytes = Uint8Array.from(vector.integers);
  const isPlain = bytes.every((octet: number) => octet < plainLimit);
  const text = isPlain ? textOfCodes(bytes) : decodeOctets(image, designator, bytes);
  if (text === undefined) throw simpleError`The octets are not text in the external format ${designator}.`;
  return makeString(text);
});
