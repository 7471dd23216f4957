// Base 64, in its usual alphabet and in the one for URLs (RFC 4648).
import { NIL, type Value } from "@situ-lisp/reader";
import { codesOfText, makeString, type SimpleString, stringCodes, textOfCodes } from "@situ-lisp/reader/internal";
import { convertRegion } from "../buffers/current-buffer.ts";
import { isRawByte, unibyteString } from "../support/annotations.ts";
import { asString, asText } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";

export const base64 = new Section();

const lineLength = 76;

function encode(string: SimpleString): string {
  const codes = stringCodes(string);
  if (codes.some((code: number) => code > 255 && !isRawByte(code)))
    throw error`Multibyte character in data for base64 encoding`;
  return btoa(textOfCodes(Array.from(codes, (code: number) => code & 255)));
}

const encoders: Readonly<Record<string, (string: SimpleString, isPlain: boolean) => string>> = {
  base64: (string, inOneLine) =>
    inOneLine ? encode(string) : encode(string).replace(new RegExp(`.{${lineLength}}(?!$)`, "g"), "$&\n"),
  base64url: (string, unpadded) =>
    encode(string)
      .replaceAll("+", "-")
      .replaceAll("/", "_")
      .replace(/=+$/, unpadded ? "" : "$&"),
};

for (const [name, encoder] of Object.entries(encoders)) {
  base64.defineFunction(`${name}-encode-string`, "string &optional plain", (_, string, plain) =>
    makeString(encoder(asString(string), plain !== NIL)),
  );
  base64.defineFunction(`${name}-encode-region`, "start end &optional plain", (image, start, end, plain) =>
    convertRegion(image, start, end, (text) => makeString(encoder(text, plain !== NIL))),
  );
}

function decode(string: Value, forUrl: boolean): SimpleString {
  const text = asText(string).replace(/[ \t\n\f\r]/g, "");
  const digit = forUrl ? "[\\w-]" : "[A-Za-z\\d+/]";
  // Padded pieces may follow one another.
  const pieces = text.split(/(?<==)(?!=)/);
  const isValid = (piece: string): boolean =>
    new RegExp(`^${digit}*={0,2}$`).test(piece) &&
    (piece.length % 4 === 0 || (forUrl && piece.length % 4 > 1 && !piece.endsWith("=")));
  if (!pieces.every(isValid)) throw error`Invalid base64 data`;
  return unibyteString(
    codesOfText(pieces.map((piece: string) => atob(piece.replaceAll("-", "+").replaceAll("_", "/"))).join("")),
  );
}

base64.defineFunction("base64-decode-string", "string &optional base64url", (_, string, forUrl) =>
  decode(string, forUrl !== NIL),
);
base64.defineFunction("base64-decode-region", "start end &optional base64url", (image, start, end, forUrl) =>
  convertRegion(image, start, end, (text) => decode(text, forUrl !== NIL)),
);
