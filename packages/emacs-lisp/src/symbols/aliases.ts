// Variable aliases. The alias's cell hands every use on to its base's, so other variables pay nothing for them.

import { listItems, NIL, type Value } from "@situ-lisp/reader";
import { LispSymbol, makeString, Namespace } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { proclaimSpecial } from "../evaluation/late-declarations.ts";
import { asSymbol } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { quotedName } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";

export const variableAliases = new Section();

const bases = new Namespace<LispSymbol>("variable alias");

function chainOf(image: Image, name: LispSymbol): LispSymbol[] {
  // A variable of the installed Emacs may turn out to be an alias, or local to buffers.
  supplierOf(image)?.supplyVariable(name);
  const base = image.definitions.get(bases, name);
  return base === undefined ? [name] : [name, ...chainOf(image, base)];
}

export function baseVariable(image: Image, name: Value): LispSymbol {
  return chainOf(image, asSymbol(name)).at(-1) ?? asSymbol(name);
}

variableAliases.defineFunction("indirect-variable", "object", (image, object) => {
  return object instanceof LispSymbol ? baseVariable(image, object) : object;
});

variableAliases.defineFunction(
  "defvaralias",
  "new-alias base-variable &optional documentation",
  (image, alias, base) => {
    const [from, to] = [image.cell(asSymbol(alias)), image.cell(asSymbol(base))];
    if (from.constant) throw error`Cannot make a constant an alias`;
    if (chainOf(image, to.name).includes(from.name)) throw signal("cyclic-variable-indirection", base);
    for (const watcher of listItems(image.call(el("get-variable-watchers"), alias)))
      image.toFunction(watcher)(alias, base, el("defvaralias"), NIL);
    if (to.value === undefined && from.value !== undefined) to.value = from.value;
    else if (from.value !== undefined && from.value !== to.value) {
      const message = `Overwriting value of ‘${symbolName(from.name)}’ by aliasing to ‘${symbolName(to.name)}’`;
      image.call(el("display-warning"), elisp`(defvaralias losing-value ${alias})`, makeString(message));
    }
    for (const { name } of [from, to]) if (!image.cell(name).constant) proclaimSpecial(image, name);
    image.definitions.set(bases, from.name, to.name);
    Object.defineProperty(from, "value", {
      configurable: true,
      get: () => to.value,
      set: (value: Value | undefined) => image.setValue(to.name, value),
    });
    from.bind = (value: Value | undefined) => to.bind(value);
    from.unbind = (saved: Value | undefined) => to.unbind(saved);
    return base;
  },
);

// At top level, the alias is declared for the rest of the file.
variableAliases.defineSpecialForm("defvaralias", "&rest arguments", (_, args) => {
  const declarations = args.slice(0, 1).flatMap((form: Value) => quotedName(form) ?? []);
  return elisp`(core:progn ${declarations.map((name) => elisp`(defvar ${name})`)} (core:funcall (core:function defvaralias) ${args}))`;
});
