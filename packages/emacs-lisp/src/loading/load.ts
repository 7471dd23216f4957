// Loading files, and features.

import { listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, decodeSource, makeString, SimpleString } from "@situ-lisp/reader/internal";
import {
  displayPath,
  hasMagicNumber,
  type Image,
  imageState,
  loadCompiledFile,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { definePerBuffer } from "../buffers/local-variables.ts";
import { defineOldNames } from "../cl-macros/old-names.ts";
import { isBundledLibrary } from "../editor/names.ts";
import { asSymbol, asText } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error, signal } from "../support/errors.ts";
import { always, literalValue, noteWhileCompiling, quotedName } from "../support/forms.ts";
import {
  indirectFunction,
  isAutoload,
  isFunctionDesignator,
  isMacroDefinition,
  setSymbolFunction,
  symbolFunction,
} from "../support/function-cells.ts";
import { getProperty, putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { attemptOnFile, directoryPart, expandFileName } from "./paths.ts";
import { evaluateSource, hasLexicalCookie } from "./source-forms.ts";

export const loading = new Section();

const [FEATURES, LOAD_PATH] = ["features", "load-path"].map(el);

/** The libraries whose definitions are part of every image, as far as Situ has them. */
const builtinFeatures =
  "emacs cl-lib cl-macs cl-seq cl-extra seq subr-x pcase rx gv ert macroexp backquote regexp-opt ucs-normalize assoc custom easy-mmode bytecomp byte-run inline let-alist nadvice cl-generic obarray map thunk format-spec sort benchmark time-date warnings pp";

// Situ's own `thing-at-point` knows few things, so Emacs's library takes its place where there is one.
loading.defineVariable("features", ({ host }) =>
  listOf(`${builtinFeatures}${host.emacs ? "" : " thingatpt"}`.split(" ").map(el)),
);
loading.defineVariable("load-path", ({ host }) => listOf((host.emacs?.directories ?? []).map(makeString)));
loading.defineVariable("load-suffixes", () => elisp`(".sfasl" ".el")`);
definePerBuffer(loading, "default-directory", (image) => makeString(image.host.files.currentDirectory()));
for (const name of [
  "load-file-name",
  "load-true-file-name",
  "load-in-progress",
  "load-prefer-newer",
  "after-load-alist",
])
  loading.defineVariable(name, () => NIL);

export function addToLoadPath(image: Image, directory: string): void {
  const added = makeString(directory.replace(/(?<=.)\/$/, ""));
  const directories = listItems(image.value(LOAD_PATH));
  const bundled = directories.findIndex(
    (each) => each instanceof SimpleString && asText(each) === image.host.emacs?.directories[0],
  );
  image.setValue(LOAD_PATH, listOf(directories.toSpliced(bundled < 0 ? directories.length : bundled, 0, added)));
}

function loadBytes(image: Image, path: string, bytes: Uint8Array): void {
  if (!hasMagicNumber(bytes) && !path.endsWith(".sfasl")) {
    const { source } = decodeSource(displayPath(image.host, path), bytes);
    evaluateSource(image, source, hasLexicalCookie(source));
    return;
  }
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified))
    throw error`The file ${displayPath(image.host, path)} ${verified.left}. Compile its source again.`;
  loadCompiledFile(image, verified.right, {
    locateSource: (name: string) => displayPath(image.host, directoryPart(path) + name),
  });
}

function runAfterLoad(image: Image, matches: (key: Value) => boolean): void {
  for (const entry of listItems(image.value(el("after-load-alist")))) {
    if (entry instanceof Cons && matches(entry.car)) for (const hook of listItems(entry.cdr)) image.toFunction(hook)();
  }
}

const loads = imageState(() => ({
  active: [] as string[],
  finished: [] as string[],
  provided: [] as Value[],
  required: [] as Value[],
}));

function namesFile(key: Value, path: string): boolean {
  if (!(key instanceof SimpleString)) return false;
  const name = `/${asText(key)}`.replace(/^\/+/, "/");
  return path.endsWith(name) || path.replace(/\.(el|sfasl)$/, "").endsWith(name);
}

/** How often a file may be loaded within itself. */
const recursionLimit = 4;

/** Loads a source or compiled file, whichever its contents show it to be. */
export function loadFile(image: Image, path: string): void {
  const state = loads(image);
  if (state.active.filter((each: string) => each === path).length >= recursionLimit)
    throw signal("error", "Recursive load", path);
  const supplier = supplierOf(image);
  if (supplier?.hasLibrary(path)) supplier.loadLibrary(path, (bytes: Uint8Array) => loadContents(image, path, bytes));
  else
    loadContents(
      image,
      path,
      attemptOnFile("Cannot open load file", path, () => image.host.files.readFile(path)),
    );
}

function loadContents(image: Image, path: string, bytes: Uint8Array): void {
  const state = loads(image);
  const name = makeString(path);
  const earlier = state.provided.length;
  state.active.push(path);
  try {
    image.bindAll(
      [
        [el("load-file-name"), name],
        [el("load-true-file-name"), name],
        [el("load-in-progress"), T],
        [el("byte-compile-dest-file"), NIL],
      ],
      () => loadBytes(image, path, bytes),
    );
  } finally {
    state.active.pop();
  }
  state.finished.push(path);
  const provided = state.provided.splice(earlier);
  runAfterLoad(image, (key: Value) => provided.includes(key) || namesFile(key, path));
}

/** The file that `load` means by a name. A compiled file is preferred, unless its source is newer. */
function locateLibrary(image: Image, name: string, suffixes: "none" | "optional" | "required"): string | undefined {
  const modified = (path: string): number => {
    const status = image.host.files.status(path);
    return status?.kind === "file" ? status.modified : -Infinity;
  };
  const isBare = suffixes !== "required" || /\.(el|sfasl)$|\//.test(name);
  for (const directory of /^[/~]/.test(name) ? [NIL] : listItems(image.value(LOAD_PATH))) {
    const path = expandFileName(image, name, directory);
    const bundled = [`${path}.el`, path].find((each: string) => supplierOf(image)?.hasLibrary(each));
    if (bundled !== undefined) return bundled;
    const [compiled, source] = [`${path}.sfasl`, `${path}.el`];
    const newer = modified(compiled) >= modified(source) ? compiled : source;
    if (suffixes !== "none" && modified(newer) > -Infinity) return newer;
    if (isBare && modified(path) > -Infinity) return path;
  }
  return undefined;
}

function whyMissing({ host }: Image, name: string): string {
  if (host.emacs !== undefined || !isBundledLibrary(name)) return "No such file or directory";
  return "This library comes with Emacs; install Emacs with its Lisp source (emacs-el on Debian), or give --emacs-lisp-directory";
}

/** The path that was loaded, or nothing if there is no such file and `optional` allows that. */
function loadLibrary(
  image: Image,
  name: string,
  suffixes: "none" | "optional" | "required",
  optional: boolean,
): string | undefined {
  const path = locateLibrary(image, name, suffixes);
  if (path !== undefined) loadFile(image, path);
  else if (!optional) throw signal("file-missing", "Cannot open load file", whyMissing(image, name), name);
  return path;
}

loading.defineFunction(
  "load",
  "file &optional noerror nomessage nosuffix must-suffix",
  (image, file, noerror, _, nosuffix, mustSuffix) => {
    const suffixes = nosuffix !== NIL ? "none" : mustSuffix !== NIL ? "required" : "optional";
    return loadLibrary(image, asText(file), suffixes, noerror !== NIL) !== undefined;
  },
);

loading.defineFunction(
  "load-library",
  "library",
  (image, name) => loadLibrary(image, asText(name), "optional", false) !== undefined,
);

loading.defineFunction("get-load-suffixes", "", (image) => image.value(el("load-suffixes")));
loading.defineFunction("load-file", "file", (image, file) => {
  loadFile(image, expandFileName(image, asText(file)));
  return true;
});

loading.defineFunction("locate-library", "library &optional nosuffix", (image, name, nosuffix) => {
  const path = locateLibrary(image, asText(name), nosuffix === NIL ? "optional" : "none");
  return path === undefined ? NIL : makeString(path);
});

function hasFeature(image: Image, feature: Value): boolean {
  return (
    listItems(image.value(FEATURES)).includes(asSymbol(feature)) ||
    (supplierOf(image)?.hasFeature(asSymbol(feature)) ?? false)
  );
}

loading.defineFunction("featurep", "feature &optional subfeature", (image, feature, subfeature) => {
  image.observer?.consult("feature", symbolName(asSymbol(feature)), hasFeature(image, feature) ? T : undefined);
  const subfeatures = listItems(getProperty(image, asSymbol(feature), el("subfeatures")));
  return (
    hasFeature(image, feature) && (subfeature === NIL || subfeatures.some((each: Value) => equal(each, subfeature)))
  );
});

loading.defineFunction("provide", "feature &optional subfeatures", (image, feature, subfeatures) => {
  if (!hasFeature(image, feature)) image.setValue(FEATURES, new Cons(feature, image.value(FEATURES)));
  image.observer?.define("feature", symbolName(asSymbol(feature)), T);
  if (subfeatures !== NIL) putProperty(image, asSymbol(feature), el("subfeatures"), subfeatures);
  // What waits for a feature runs when the whole of its file has been loaded.
  if (loads(image).active.length > 0) loads(image).provided.push(feature);
  else runAfterLoad(image, (key: Value) => key === feature);
  return feature;
});

/** A library that fails to load has provided nothing. */
function requiring<Result>(image: Image, feature: Value, load: () => Result): Result {
  const { required } = loads(image);
  if (required.filter((each: Value) => each === feature).length >= recursionLimit)
    throw error`Recursive ‘require’ for feature ‘${feature}’`;
  let isLoaded = false;
  required.push(feature);
  try {
    const result = load();
    isLoaded = true;
    return result;
  } finally {
    required.pop();
    if (!isLoaded) image.setValue(FEATURES, image.call(el("remq"), feature, image.value(FEATURES)));
  }
}

loading.defineFunction("require", "feature &optional filename noerror", (image, feature, filename, noerror) => {
  image.observer?.notice({ type: "requirement", feature: asSymbol(feature) });
  if (hasFeature(image, feature)) return feature;
  if (feature === el("cl")) {
    defineOldNames(image);
    return image.call(el("provide"), feature);
  }
  const name = filename === NIL ? symbolName(asSymbol(feature)) : asText(filename);
  const path = requiring(image, feature, () =>
    loadLibrary(image, name, filename === NIL ? "required" : "optional", noerror !== NIL),
  );
  if (path === undefined) return NIL;
  if (!hasFeature(image, feature)) throw error`Loading file ${path} failed to provide feature ‘${feature}’`;
  return feature;
});

// `require` and `autoload` are functions. These are their rules for top level.
loading.defineSpecialForm("require", "&rest arguments", (_, args) =>
  always(elisp`(core:funcall (core:function require) ${args})`),
);

loading.defineSpecialForm("autoload", "&rest arguments", (_, args) => {
  const call = elisp`(core:funcall (core:function autoload) ${args})`;
  const name = quotedName(args[0] ?? NIL);
  if (name === undefined) return call;
  const type = literalValue(args[4] ?? NIL);
  if (type === el("macro") || type === T) return always(call);
  return elisp`(core:progn ${noteWhileCompiling(elisp`(%note-function '${name} t)`)} ${call})`;
});

loading.defineFunction(
  "autoload",
  "function file &optional documentation interactive type",
  (image, name, file, documentation, interactive, type) => {
    const present = symbolFunction(image, asSymbol(name));
    if (present !== NIL && !isAutoload(present)) {
      // This form provides the function in a build that has not loaded its library.
      if (typeof present === "function") image.observer?.define("function", asSymbol(name), present);
      return NIL;
    }
    setSymbolFunction(image, asSymbol(name), elisp`(autoload ${asText(file)} ${documentation} ${interactive} ${type})`);
    return name;
  },
);

loading.defineFunction("autoloadp", "object", (_, object) => isAutoload(object));

loading.defineFunction(
  "autoload-do-load",
  "definition &optional name macro-only",
  (image, definition, name, macroOnly) => {
    if (!isAutoload(definition) || (macroOnly === el("macro") && !isMacroDefinition(definition))) return definition;
    const path = loadLibrary(image, asText(listItems(definition)[1] ?? NIL), "required", false) ?? "";
    const loaded = indirectFunction(image, name);
    if (isAutoload(loaded)) throw error`Autoloading file ${path} failed to define function ${name}`;
    return loaded;
  },
);

loading.defineFunction("eval-after-load", "file form", (image, key, form) => {
  const hook = isFunctionDesignator(image, form)
    ? form
    : image.call(el("eval"), elisp`#'(lambda () ${form})`, image.value(el("lexical-binding")));
  const waiting = listItems(image.value(el("after-load-alist")));
  image.setValue(el("after-load-alist"), listOf([...waiting, elisp`(${key} ${hook})`]));
  const isLoaded =
    key instanceof SimpleString ? loads(image).finished.some((path) => namesFile(key, path)) : hasFeature(image, key);
  return isLoaded ? image.toFunction(hook)() : NIL;
});

loading.defineMacro("with-eval-after-load", "file &body forms", (_, file, forms) => {
  return elisp`(eval-after-load ${file} #'(lambda () (progn ${forms})))`;
});
