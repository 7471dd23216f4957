// Faces as data: names with attributes. A specification is resolved for a terminal without colours, as in batch mode.
import { car, cdr, isInteger, isList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { DoubleFloat, GeneralVector, LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { printValue } from "../printer/printer.ts";
import { asSymbol, asText } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { signal } from "../support/errors.ts";
import { isFunctionDesignator } from "../support/function-cells.ts";
import { getProperty, putProperty } from "../support/properties.ts";
import { propertyEntries } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName } from "../support/symbols.ts";

export const faces = new Section();

const attributeNames: readonly Value[] =
  ":family :foundry :width :height :weight :slant :underline :inverse-video :foreground :background :stipple :overline :strike-through :box :font :inherit :fontset :distant-foreground :extend"
    .split(" ")
    .map(el);
const UNSPECIFIED = el("unspecified");

type Attributes = Map<Value, Value>;

const definedFaces = imageState(() => new Map<LispSymbol, Attributes>([[el("default"), defaultAttributes()]]));

function defaultAttributes(): Attributes {
  const given = elisp`(:family "default" :foundry "default" :width normal :height 1 :weight normal :slant normal :foreground "unspecified-fg" :background "unspecified-bg")`;
  const flags = ":underline :inverse-video :stipple :overline :strike-through :box :inherit :extend".split(" ");
  return new Map([
    ...propertyEntries(listItems(given)),
    ...flags.map((name: string): [Value, Value] => [el(name), NIL]),
  ]);
}

function findFace(image: Image, given: Value): Attributes | undefined {
  let name = given instanceof SimpleString ? internName(asText(given)) : given;
  for (const seen = new Set<Value>(); name instanceof LispSymbol && !seen.has(name); ) {
    // Asking for a property also defines a face that the installed Emacs starts with.
    const alias = getProperty(image, name, el("face-alias"));
    if (alias === NIL) return definedFaces(image).get(name);
    seen.add(name);
    name = alias;
  }
  return undefined;
}

function asFace(image: Image, name: Value): Attributes {
  const face = findFace(image, name);
  if (face === undefined) throw signal("error", "Invalid face", name);
  return face;
}

function makeFace(image: Image, name: Value): Attributes {
  const face = findFace(image, name) ?? new Map<Value, Value>();
  definedFaces(image).set(asSymbol(name), face);
  return face;
}

function asAttribute(name: Value): Value {
  if (!attributeNames.includes(name)) throw signal("error", "Invalid face attribute name", name);
  return name;
}

function setAttribute(face: Attributes, name: Value, value: Value): void {
  if (name === el(":bold")) face.set(el(":weight"), el(value === NIL ? "normal" : "bold"));
  else if (name === el(":italic")) face.set(el(":slant"), el(value === NIL ? "normal" : "italic"));
  else face.set(name === el(":reverse-video") ? el(":inverse-video") : asAttribute(name), value);
}

const terminalTraits: Readonly<Record<string, string | undefined>> = { type: "tty", class: "mono", background: "dark" };

function fitsTerminal(display: Value): boolean {
  const holds = (requirement: Value): boolean => {
    const trait = terminalTraits[printValue(car(requirement))];
    return typeof trait === "string" && listItems(cdr(requirement)).includes(el(trait));
  };
  return display === T || (isList(display) && listItems(display).every(holds));
}

/** As `face-spec-set`, for the specification that `defface` gives. */
export function defineFace(image: Image, name: Value, specification: Value): void {
  const [face, clauses] = [makeFace(image, name), listItems(specification)];
  const chosen = [clauses.find((each) => car(each) === el("default")), clauses.find((each) => fitsTerminal(car(each)))];
  for (const clause of chosen) {
    const written = cdr(clause ?? NIL);
    const plist = listItems(cdr(written) === NIL ? car(written) : written);
    for (const [attribute, value = NIL] of propertyEntries(plist))
      if (attributeNames.includes(attribute) || /^:(bold|italic|reverse-video)$/.test(printValue(attribute)))
        setAttribute(face, attribute, value);
  }
}

function vectorOf(face: Attributes): Value {
  return new GeneralVector([el("face"), ...attributeNames.map((name: Value) => face.get(name) ?? UNSPECIFIED)]);
}

function isRelative(attribute: Value, value: Value): boolean {
  return value === UNSPECIFIED || value === el(":ignore-defface") || (attribute === el(":height") && !isInteger(value));
}

faces.defineFunction("internal-lisp-face-p", "face &optional frame", (image, name) => {
  const face = findFace(image, name);
  return face !== undefined && vectorOf(face);
});
faces.defineAlias("facep", "internal-lisp-face-p");
faces.defineFunction("face-list", "", (image) => listOf([...definedFaces(image).keys()].reverse()));
faces.defineFunction("internal-make-lisp-face", "face &optional frame", (image, name) =>
  vectorOf(makeFace(image, name)),
);
faces.defineFunction("make-face", "face", (image, name) => makeFace(image, name) && name);
faces.defineFunction(
  "internal-get-lisp-face-attribute",
  "face attribute &optional frame",
  (image, name, attribute) => asFace(image, name).get(asAttribute(attribute)) ?? UNSPECIFIED,
);
faces.defineFunction(
  "internal-set-lisp-face-attribute",
  "face attribute value &optional frame",
  (image, name, attribute, value) => {
    setAttribute(asFace(image, name), attribute, value);
    return name;
  },
);
faces.defineFunction("internal-copy-lisp-face", "from to frame new-frame", (image, from, to) => {
  definedFaces(image).set(asSymbol(to), new Map(asFace(image, from)));
  return to;
});
faces.defineFunction("internal-lisp-face-equal-p", "a b &optional frame", (image, a, b) =>
  equal(vectorOf(asFace(image, a)), vectorOf(asFace(image, b))),
);
faces.defineFunction("internal-lisp-face-empty-p", "face &optional frame", (image, name) =>
  [...asFace(image, name).values()].every((value) => value === UNSPECIFIED),
);
faces.defineFunction("face-attribute-relative-p", "attribute value", (_, attribute, value) =>
  isRelative(attribute, value),
);
faces.defineFunction("merge-face-attribute", "attribute value other", (image, attribute, value, other) => {
  if (!isRelative(attribute, value) || (other === UNSPECIFIED && !(value instanceof LispSymbol))) return value;
  if (!(value instanceof DoubleFloat))
    return isFunctionDesignator(image, value) ? image.toFunction(value)(other) : other;
  const product = image.call(el("*"), value, other);
  return isInteger(other) ? image.call(el("truncate"), product) : product;
});
faces.defineFunction("face-spec-set", "face specification &optional type", (image, name, specification, type) => {
  putProperty(image, asSymbol(name), type === NIL ? el("face-override-spec") : asSymbol(type), specification);
  makeFace(image, name).clear();
  for (const property of ["face-defface-spec", "face-override-spec"])
    defineFace(image, name, getProperty(image, asSymbol(name), el(property)));
  return NIL;
});

const fullIntensity = 0xffff;

/** Red, green and blue as fractions, from `#RGB`, `rgb:R/G/B` or `rgbi:R/G/B`. A part has up to four hexadecimal digits. */
function parseColor(text: string): number[] | undefined {
  const width = (text.length - 1) / 3;
  const digits = /^#([\da-fA-F]{3}){1,4}$/.test(text)
    ? [0, 1, 2].map((index: number) => text.slice(1 + index * width, 1 + (index + 1) * width))
    : /^rgb:([\da-fA-F]{1,4})\/([\da-fA-F]{1,4})\/([\da-fA-F]{1,4})$/.exec(text)?.slice(1);
  if (digits !== undefined) return digits.map((part: string) => Number.parseInt(part, 16) / (16 ** part.length - 1));
  const fractions = /^rgbi:([-+.\de]+)\/([-+.\de]+)\/([-+.\de]+)$/.exec(text)?.slice(1).map(Number);
  return fractions?.every((part: number) => part >= 0 && part <= 1) ? fractions : undefined;
}

faces.defineFunction("color-values-from-color-spec", "specification", (_, specification) => {
  const text = asText(specification);
  const scale = text.startsWith("rgbi") ? Math.round : Math.floor;
  return listOf(parseColor(text)?.map((part: number) => scale(part * fullIntensity + 1e-6)) ?? []);
});
