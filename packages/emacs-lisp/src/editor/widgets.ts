// A widget is a list of its type and its own properties. It inherits the rest from the widget that its type names.

import { car, cdr, NIL, type Value } from "@situ-lisp/reader";
import { checkpoint } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asCons, asSymbol } from "../support/arguments.ts";
import { getProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const widgets = new Section();

function widgetProperty(image: Image, widget: Value, name: Value): Value {
  for (let current = widget; current !== NIL; current = getProperty(image, asSymbol(car(current)), el("widget-type"))) {
    checkpoint();
    const found = image.call(el("plist-member"), asCons(current).cdr, name);
    if (found !== NIL) return car(cdr(found));
  }
  return NIL;
}

widgets.defineFunction("widget-get", "widget property", widgetProperty);
widgets.defineFunction("widget-put", "widget property value", (image, widget, name, value) => {
  asCons(widget).cdr = image.call(el("plist-put"), cdr(widget), name, value);
  return value;
});
widgets.defineFunction("widget-apply", "widget property &rest arguments", (image, widget, name, args) =>
  image.toFunction(widgetProperty(image, widget, name))(widget, ...args),
);
