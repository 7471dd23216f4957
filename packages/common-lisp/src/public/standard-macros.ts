// The standard macros with no image. Of what a text does at compile time, this follows what can be seen in its forms.
import type { MacroHost } from "@situ-lisp/expander";
import {
  type Effect,
  expansionWidth,
  globalVariables,
  ImagelessHost,
  macros,
  UnrunMacro,
} from "@situ-lisp/expander/internal";
import { gensym, type LispSymbol, NIL, type Package, stringText, symbol, type Value } from "@situ-lisp/reader";
import { destructure, formItems, intern, programError, startsWith } from "@situ-lisp/reader/internal";
import { closedHost, type Image, UnhandledError } from "@situ-lisp/runtime/internal";
import { createImage, runInImage } from "../image.ts";
import { commonLispLibrary } from "../library.ts";
import { printCode } from "../printer/print-code.ts";
import { asSymbol } from "../support/arguments.ts";
import { standardFeatures } from "../system-construction/variables.ts";

/** The options of `standardMacros`. */
export interface StandardMacrosOptions {
  /** The features that `#+` finds, by name. By default they are those of Situ. */
  readonly features?: readonly string[] | undefined;
}

function quoted(form: Value = NIL): Value {
  if (!startsWith(form, symbol("quote"))) throw programError`${form} is not quoted.`;
  return destructure("quote object", form)[1];
}

/** An image would refuse to redefine the standard's symbols. */
function ownName(name: Value): LispSymbol {
  if (asSymbol(name).home?.shared) throw programError`${name} is locked.`;
  return asSymbol(name);
}

function proclaimSpecial({ definitions }: ImagelessHost, name: Value): void {
  definitions.set(globalVariables, ownName(name), { kind: "special" });
}

function applyPackageOption({ client }: ImagelessHost, defined: Package, option: Value): void {
  const [key, ...items] = formItems(option);
  if (key === symbol(":local-nicknames")) {
    for (const [nickname, name] of items.map((pair: Value) => formItems(pair).map(stringText)))
      defined.localNicknames.set(nickname, client.findPackage(name));
  }
  if (key === symbol(":local-nicknames") || key === symbol(":size")) return;
  const names = items.map(stringText);
  if (key === symbol(":use"))
    defined.uses = [...names.map((name: string) => client.findPackage(name)), ...defined.uses];
  else if (key === symbol(":nicknames")) {
    defined.nicknames = names.filter((name: string) => !client.packages.find(name)?.shared);
    client.packages.add(defined);
  } else if (key === symbol(":shadow")) {
    for (const name of names) if (defined.find(name)?.home !== defined) defined.add(name, false);
  } else if (key === symbol(":import-from") || key === symbol(":shadowing-import-from")) {
    for (const name of names.slice(1)) defined.internals.set(name, intern(name, client.findPackage(names[0])));
  } else if (key === symbol(":export")) {
    for (const name of names) defined.externals.set(name, intern(name, defined));
  }
}

/** Every package uses COMMON-LISP, since one that is not known may pass its symbols on. */
const definePackage: Effect = (host, [name = NIL, written]) => {
  const defined = host.client.findPackage(stringText(name));
  if (defined.shared) return;
  const options = formItems(quoted(written));
  const isExport = (option: Value): boolean => startsWith(option, symbol(":export"));
  for (const option of [...options.filter((each: Value) => !isExport(each)), ...options.filter(isExport)])
    applyPackageOption(host, defined, option);
};

const effects: Readonly<Record<string, Effect>> = {
  "%define-package": definePackage,
  "%in-package": ({ client }, [name = NIL]) => {
    client.current = client.findPackage(stringText(name));
  },
  "%define-macro": ({ definitions }, [name, expander = NIL]) =>
    definitions.set(macros, ownName(quoted(name)), new UnrunMacro(expander)),
  "%define-symbol-macro": ({ definitions }, [name, expansion]) =>
    definitions.set(globalVariables, ownName(quoted(name)), { kind: "symbol-macro", expansion: quoted(expansion) }),
  "%define-constant": ({ definitions }, [name]) =>
    definitions.set(globalVariables, ownName(quoted(name)), { kind: "constant", value: gensym("UNKNOWN") }),
  "%note-variable": (host, [name]) => proclaimSpecial(host, quoted(name)),
  "%define-variable": (host, [name]) => proclaimSpecial(host, quoted(name)),
  proclaim: (host, [specifier]) => {
    const [head, ...names] = formItems(quoted(specifier));
    if (head === symbol("special")) for (const name of names) proclaimSpecial(host, name);
  },
};

/**
 * A host for the expander that knows the standard's macros and runs none of a text's code. It follows `defpackage`,
 * `in-package` and the definitions of variables, constants and symbol macros. A call to a macro that the text defines,
 * by `defmacro` or `macrolet`, stays unexpanded, with a diagnostic of the code "not-run".
 */
export function standardMacros({ features = standardFeatures }: StandardMacrosOptions = {}): MacroHost {
  // The pretty printer is a part of the library, so it gets an image of its own if it is needed.
  let printer: Image | undefined;
  const print = ({ client }: ImagelessHost, form: Value): string => {
    printer ??= createImage(closedHost());
    const image = printer;
    try {
      return runInImage(image, () =>
        image.bind(symbol("*package*"), client.current, () => printCode(image, form, expansionWidth)),
      );
    } catch (thrown: unknown) {
      // It has nothing but lists and atoms to print, so only the stack can fail it.
      throw thrown instanceof UnhandledError ? new RangeError("The printer has run out of call stack.") : thrown;
    }
  };
  const byName = new Map(Object.entries(effects).map(([name, effect]) => [symbol(name), effect]));
  return new ImagelessHost({ library: commonLispLibrary, features, effects: byName, print });
}
