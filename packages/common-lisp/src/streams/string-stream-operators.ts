import { parseBody } from "@situ-lisp/expander/internal";
import { gensym, isString, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  baseCharacterElements,
  characterElements,
  destructure,
  type ElementType,
  nilElements,
  typeError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { Section } from "../support/section.ts";
import { FillPointerStream, StringInputStream, StringOutputStream, stringInputStream } from "./string-streams.ts";

export const stringStreamOperators = new Section();

const CHARACTER = symbol("character");

function characterElementsFor(image: Image, type: Value): ElementType {
  if (type === CHARACTER) return characterElements;
  const found = [nilElements, baseCharacterElements, characterElements].find((elements: ElementType) => {
    return image.call("subtypep", type, elements.specifier()) !== NIL;
  });
  if (found === undefined) throw typeError(type, lisp`(member character base-char standard-char)`);
  return found;
}

stringStreamOperators.defineFunction("make-string-output-stream", "&key element-type", (image, keys) => {
  return new StringOutputStream(characterElementsFor(image, keys.elementType ?? CHARACTER));
});

stringStreamOperators.defineFunction("get-output-stream-string", "stream", (_, stream) => {
  if (stream instanceof StringOutputStream) return stream.takeString();
  throw typeError(stream, lisp`(and string-stream (satisfies output-stream-p))`);
});

stringStreamOperators.defineFunction(
  "make-string-input-stream",
  "string &optional start end",
  (_, string, start, end) => stringInputStream(string, start, end),
);

stringStreamOperators.defineFunction("%make-fill-pointer-stream", "string &optional element-type", (_, string) => {
  if (hasFillPointer(string) && isString(string)) return new FillPointerStream(string);
  throw typeError(string, lisp`(and string (satisfies array-has-fill-pointer-p))`);
});

stringStreamOperators.defineFunction("%string-stream-index", "stream", (_, stream) => {
  if (stream instanceof StringInputStream) return stream.stringIndex;
  throw typeError(stream, lisp`(and string-stream (satisfies input-stream-p))`);
});

/** A string stream holds nothing that needs releasing, so these macros do not pay for `unwind-protect`. */
function bindStream(variable: Value, stream: Value, body: readonly Value[]): Value {
  const { declarations, forms } = parseBody(body);
  return lisp`(let ((${variable} ${stream})) (declare (ignorable ${variable})) ${declarations} ${forms})`;
}

stringStreamOperators.defineMacro("with-output-to-string", "specification &body body", (_, specification, body) => {
  const [variable, string = NIL, { elementType }] = destructure(
    "var &optional string &key element-type",
    specification,
  );
  if (string !== NIL) {
    return bindStream(variable, lisp`(%make-fill-pointer-stream ${string} ${elementType ?? []})`, body);
  }
  const stream = gensym("STREAM");
  const options = elementType === undefined ? [] : [symbol(":element-type"), elementType];
  return lisp`(let ((${stream} (make-string-output-stream ${options})))
                ${bindStream(variable, stream, body)}
                (get-output-stream-string ${stream}))`;
});

stringStreamOperators.defineMacro("with-input-from-string", "specification &body body", (_, specification, body) => {
  const [variable, string, { index, start = 0, end = NIL }] = destructure(
    "var string &key index start end",
    specification,
  );
  const opening = lisp`(make-string-input-stream ${string} ${start} ${end})`;
  if (index === undefined || index === NIL) return bindStream(variable, opening, body);
  const stream = gensym("STREAM");
  return lisp`(let ((${stream} ${opening}))
                (multiple-value-prog1 ${bindStream(variable, stream, body)}
                  (setf ${index} (%string-stream-index ${stream}))))`;
});
