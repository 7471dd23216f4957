// User options, groups and faces. An option is a variable with a setter; the rest is only recorded in properties.

import { car, cdr, type LispSymbol, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, findKeyword } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { defaultCell } from "../buffers/local-variables.ts";
import { defineFace } from "../editor/faces.ts";
import { deleteFromList } from "../lists/traversal.ts";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { getProperty, putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const options = new Section();

const recordedKeywords: Readonly<Record<string, string>> = {
  ":type": "custom-type",
  ":set": "custom-set",
  ":get": "custom-get",
  ":options": "custom-options",
  ":prefix": "custom-prefix",
  ":tag": "custom-tag",
  ":version": "custom-version",
  ":package-version": "custom-package-version",
  ":safe": "safe-local-variable",
  ":risky": "risky-local-variable",
};

/** For each file, the group that it last defined. What names no group belongs to that. */
const CURRENT_GROUPS = el("custom-current-group-alist");
options.defineVariable("custom-current-group-alist", () => NIL);

function addToGroup(image: Image, group: Value, entry: Value): void {
  const members = listItems(getProperty(image, asSymbol(group), el("custom-group")));
  if (!members.some((member: Value) => equal(member, entry)))
    putProperty(image, asSymbol(group), el("custom-group"), listOf([...members, entry]));
}

function recordKeywords(image: Image, name: LispSymbol, kind: string, keywords: readonly Value[]): void {
  if (keywords.length % 2 !== 0) throw error`Keyword ${keywords[keywords.length - 1]} is missing an argument`;
  for (const [keyword, property] of Object.entries(recordedKeywords)) {
    const value = findKeyword(el(keyword), keywords);
    if (value !== undefined) putProperty(image, name, el(property), value);
  }
  const current = cdr(image.call(el("assoc"), image.value(el("load-file-name")), image.value(CURRENT_GROUPS)));
  if (current !== NIL && kind !== "custom-group" && findKeyword(el(":group"), keywords) === undefined)
    addToGroup(image, current, list(name, el(kind)));
  keywords.forEach((keyword: Value, index: number): void => {
    if (index % 2 === 0 && keyword === el(":group")) addToGroup(image, keywords[index + 1], list(name, el(kind)));
  });
}

function setOption(image: Image, name: Value, value: Value): Value {
  const setter = getProperty(image, asSymbol(name), el("custom-set"));
  image.toFunction(setter === NIL ? el("set-default") : setter)(name, value);
  return value;
}

/** How an option gets its first value: whether its setter is used when it is still void, and when it has a value. */
const initializers = {
  default: { ifVoid: false, ifBound: false },
  delay: { ifVoid: true, ifBound: false },
  set: { ifVoid: true, ifBound: false },
  changed: { ifVoid: false, ifBound: true },
  reset: { ifVoid: true, ifBound: true },
};

for (const [kind, { ifVoid, ifBound }] of Object.entries(initializers)) {
  options.defineFunction(`custom-initialize-${kind}`, "symbol form", (image, name, form) => {
    const current = defaultCell(image, name).value;
    const getter = getProperty(image, asSymbol(name), el("custom-get"));
    if (current !== undefined)
      return ifBound ? setOption(image, name, getter === NIL ? current : image.toFunction(getter)(name)) : NIL;
    const value = image.call(el("eval"), form, T);
    return ifVoid ? setOption(image, name, value) : image.call(el("set-default"), name, value);
  });
}

options.defineFunction(
  "custom-declare-variable",
  "symbol standard documentation &rest keywords",
  (image, written, standard, documentation, keywords) => {
    const name = asSymbol(written);
    putProperty(image, name, el("standard-value"), list(standard));
    if (findKeyword(el(":local"), keywords) === el("permanent")) putProperty(image, name, el("permanent-local"), T);
    recordKeywords(image, name, "custom-variable", keywords);
    image.call(el("%defvar"), name, documentation);
    image.toFunction(findKeyword(el(":initialize"), keywords) ?? el("custom-initialize-reset"))(name, standard);
    if ((findKeyword(el(":local"), keywords) ?? NIL) !== NIL) image.call(el("make-variable-buffer-local"), name);
    return name;
  },
);

// The standard value is kept as a call of a closure, so that its form is compiled with the file.
options.defineMacro(
  "defcustom",
  "name standard documentation &rest keywords",
  (_, name, standard, documentation, keywords) => {
    return elisp`(progn (defvar ${name}) (custom-declare-variable '${name} (list 'funcall (list 'quote (lambda () (progn ${standard})))) ${documentation} ${keywords}))`;
  },
);

options.defineFunction(
  "custom-declare-group",
  "symbol members documentation &rest keywords",
  (image, name, members, documentation, keywords) => {
    for (const member of listItems(members)) addToGroup(image, name, member);
    putProperty(image, asSymbol(name), el("group-documentation"), documentation);
    recordKeywords(image, asSymbol(name), "custom-group", keywords);
    const file = image.value(el("load-file-name"));
    image.setValue(
      CURRENT_GROUPS,
      new Cons(
        new Cons(file, name),
        deleteFromList(image.value(CURRENT_GROUPS), (entry) => equal(car(entry), file)),
      ),
    );
    return name;
  },
);

options.defineMacro(
  "defgroup",
  "name members documentation &rest keywords",
  (_, name, members, documentation, keywords) => {
    return elisp`(custom-declare-group '${name} ${members} ${documentation} ${keywords})`;
  },
);

options.defineFunction(
  "custom-declare-face",
  "face specification documentation &rest keywords",
  (image, name, specification, documentation, keywords) => {
    putProperty(image, asSymbol(name), el("face-defface-spec"), specification);
    defineFace(image, name, specification);
    putProperty(image, asSymbol(name), el("face-documentation"), documentation);
    recordKeywords(image, asSymbol(name), "custom-face", keywords);
    return name;
  },
);

options.defineMacro(
  "defface",
  "name specification documentation &rest keywords",
  (_, name, specification, documentation, keywords) => {
    return elisp`(custom-declare-face '${name} ${specification} ${documentation} ${keywords})`;
  },
);

options.defineFunction("custom-variable-p", "symbol", (image, name) =>
  getProperty(image, asSymbol(name), el("standard-value")),
);
options.defineFunction("customize-set-variable", "symbol value &optional comment", (image, name, value) =>
  setOption(image, name, value),
);

options.defineFunction("custom-reevaluate-setting", "symbol", (image, name) => {
  return setOption(
    image,
    name,
    image.call(el("eval"), car(getProperty(image, asSymbol(name), el("standard-value"))), T),
  );
});

options.defineAlias("custom-set-default", "set-default");

options.defineFunction("custom-set-variables", "&rest settings", (image, settings) => {
  for (const setting of settings) setOption(image, car(setting), image.call(el("eval"), car(cdr(setting)), T));
  return NIL;
});
