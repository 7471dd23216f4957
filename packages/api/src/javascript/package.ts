// The package JS, through which Common Lisp reaches JavaScript. Any object leads to `Function`, and so to everything,
// which is why no image has this package until it is given it.
import { globalVariables, macros } from "@situ-lisp/expander/internal";
import { cdr, isInteger, isString, lisp, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import {
  destructure,
  LispSymbol,
  makeString,
  Package,
  setterSymbol,
  simpleError,
  typeError,
} from "@situ-lisp/reader/internal";
import { type Image, type Implementation, makeFunction } from "@situ-lisp/runtime/internal";
import { type Converter, HostObject } from "../embedding/conversion.ts";
import { isFunction, type JavaScriptAccess } from "./operations.ts";
import { JavaScriptValues } from "./values.ts";

/** A host object may be one of JavaScript's symbols. A Lisp symbol is no key, since its case would be a guess. */
function asKey(key: Value): Value {
  if (isString(key) || isInteger(key) || key instanceof HostObject) return key;
  throw typeError(key, lisp`(or string integer)`);
}

/** As `for await` does, this tells an iterator that it is left early, so that it can free what it holds. */
function mapIterable(values: JavaScriptValues, iterable: Value, visit: (item: Value) => void): void {
  const start = values.perform("iterate", values.fromLisp(iterable));
  const [iterator, isAsync] = ["iterator", "isAsync"].map((key: string) => values.perform("get", start, key));
  const step = (method: string): unknown => {
    const result = values.perform("call", iterator, method);
    return isAsync ? values.perform("await", result) : result;
  };
  for (let next = step("next"); !values.perform("get", next, "done"); next = step("next")) {
    let isLeftEarly = true;
    try {
      visit(values.toLisp(values.perform("get", next, "value")));
      isLeftEarly = false;
    } finally {
      if (isLeftEarly && isFunction(values.perform("get", iterator, "return"))) step("return");
    }
  }
}

/** The file that is being loaded, beside which modules are looked for first. */
function importer(image: Image): string | undefined {
  const file = image.value(symbol("*load-truename*"));
  return file === NIL ? undefined : stringText(image.call("situ:native-namestring", file));
}

function defineFunctions(image: Image, home: Package, values: JavaScriptValues): void {
  const define = <LambdaList extends string>(
    name: string | LispSymbol,
    lambdaList: LambdaList,
    implementation: Implementation<LambdaList>,
  ): LispSymbol => {
    const made = name instanceof LispSymbol ? name : home.add(name, !name.startsWith("%"));
    image.setFunction(made, makeFunction(image, made, lambdaList, implementation));
    return made;
  };
  const follow = (object: Value, keys: readonly Value[]): Value =>
    keys.reduce((holder: Value, key: Value) => values.operate("get", [holder, asKey(key)]), object);
  const global = (name: Value): Value => values.operate("global", [makeString(stringText(name))]);

  const get = define("GET", "object &rest keys", (_, object, keys) =>
    keys.length === 0 ? global(object) : follow(object, keys),
  );
  define(setterSymbol(get), "value object &rest keys", (_, value, object, keys) => {
    const holder = keys.length === 0 ? global(makeString("globalThis")) : follow(object, keys.slice(0, -1));
    values.operate("set", [holder, asKey(keys.at(-1) ?? object), value]);
    return value;
  });
  define("CALL", "object key &rest arguments", (_, object, key, args) =>
    values.operate("call", [object, asKey(key), ...args]),
  );
  define("NEW", "constructor &rest arguments", (_, callee, args) =>
    values.operate("construct", [isString(callee) ? global(callee) : callee, ...args]),
  );
  define("TYPEOF", "object", (_, object) => values.operate("typeOf", [object]));
  define("TO-LISP", "object", (_, object) => values.copyToLisp(object));
  define("TO-JAVASCRIPT", "object", (_, object) => values.copyToJavaScript(object));
  define("AWAIT", "promise", (_, promise) => values.operate("await", [promise]));
  define("IMPORT", "specifier", (_, specifier) =>
    values.toLisp(values.perform("import", stringText(specifier), importer(image))),
  );
  // Compiled files name this function.
  const map = define("%MAP-ITERABLE", "function iterable", (_, visit, iterable) => {
    mapIterable(values, iterable, image.toFunction(visit));
    return NIL;
  });
  image.definitions.set(macros, home.add("DO-ITERABLE", true), {
    expand(form: Value): Value {
      const [head, body] = destructure("head &rest body", cdr(form));
      const [name, iterable, result = NIL] = destructure("variable iterable &optional result", head);
      return lisp`(block nil (${map} #'(lambda (${name}) (declare (ignorable ${name})) ${body}) ${iterable}) ${result})`;
    },
  });
}

function defineConstant(image: Image, name: LispSymbol, value: Value = name): LispSymbol {
  Object.assign(image.cell(name), { value, constant: true });
  image.definitions.set(globalVariables, name, { kind: "constant", value });
  return name;
}

export function installJavaScriptPackage(image: Image, converter: Converter, access: JavaScriptAccess): void {
  if (image.packages.find("JS") !== undefined)
    throw simpleError`The module JS cannot be loaded, because there already is a package of that name.`;
  const home = new Package("JS");
  defineConstant(image, home.add("TRUE", true), T);
  // Each is its own value, as a keyword is, so that it prints well and can be a literal of a compiled file.
  const constants = new Map(
    [false, null, undefined].map((value) => [value, defineConstant(image, home.add(`${value}`.toUpperCase(), true))]),
  );
  defineFunctions(image, home, new JavaScriptValues(image, converter, access, constants));
  image.packages.add(home);
}
