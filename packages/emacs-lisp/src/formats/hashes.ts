// Cryptographic hashes of strings and buffers.

import { md5, sha1 } from "@noble/hashes/legacy";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { listOf, NIL, type Value } from "@situ-lisp/reader";
import { makeString, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { asRegion, positionOr, TextBuffer } from "../buffers/buffer.ts";
import { liveBuffer } from "../buffers/buffers.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { bytesOf, type CodingSystem, encodeText, plainUtf8 } from "../characters/codecs.ts";
import { codingSystemOf } from "../characters/coding.ts";
import { subarrayBounds } from "../sequences/elements.ts";
import { isMultibyte, unibyteString } from "../support/annotations.ts";
import { asNatural, asSymbol } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, symbolName } from "../support/symbols.ts";

export const hashes = new Section();

const algorithms: Readonly<Record<string, (bytes: Uint8Array) => Uint8Array>> = {
  md5,
  sha1,
  sha224,
  sha256,
  sha384,
  sha512,
};

/** A string's bounds count its bytes. */
function bytesToHash(object: Value, start: Value, end: Value, system: CodingSystem): Uint8Array {
  const encoded = (text: SimpleString): Uint8Array =>
    isMultibyte(text) ? encodeText(stringCodes(text), system) : bytesOf(text);
  if (object === el("iv-auto")) return crypto.getRandomValues(new Uint8Array(Math.min(asNatural(start), 0x10000)));
  if (object instanceof TextBuffer)
    return encoded(object.substring(...asRegion(object, positionOr(start, object.start), positionOr(end, object.end))));
  if (!(object instanceof SimpleString))
    throw signal("error", "Invalid object argument", object === NIL ? "nil" : object);
  const bytes = encoded(object);
  return bytes.subarray(...subarrayBounds(unibyteString(bytes.slice()), start, end));
}

function secureHash(algorithm: Value, object: Value, start: Value, end: Value, binary: Value): Value {
  const name = symbolName(asSymbol(algorithm));
  if (!Object.hasOwn(algorithms, name)) throw error`Invalid algorithm arg: ${name}`;
  const digest = algorithms[name](bytesToHash(object, start, end, plainUtf8));
  return binary === NIL ? makeString(bytesToHex(digest)) : unibyteString(digest);
}

hashes.defineFunction("secure-hash-algorithms", "", () => listOf(Object.keys(algorithms).map(el)));
hashes.defineFunction(
  "secure-hash",
  "algorithm object &optional start end binary",
  (_, algorithm, object, start, end, binary) => secureHash(algorithm, object, start, end, binary),
);
hashes.defineFunction("sha1", "object &optional start end binary", (_, object, start, end, binary) =>
  secureHash(el("sha1"), object, start, end, binary),
);
hashes.defineFunction("md5", "object &optional start end coding-system no-error", (_, object, start, end, system) =>
  makeString(bytesToHex(md5(bytesToHash(object, start, end, system === NIL ? plainUtf8 : codingSystemOf(system))))),
);
hashes.defineFunction("buffer-hash", "&optional buffer-or-name", (image, designator) => {
  const buffer = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
  return makeString(bytesToHex(sha1(bytesOf(buffer.substring(1, buffer.text.length + 1)))));
});
