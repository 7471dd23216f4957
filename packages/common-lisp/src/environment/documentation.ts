// `documentation` and its setf. A string stays with the object that it is about, and by name where there is none.
import { compilerMacros, macros } from "@situ-lisp/expander/internal";
import { isString, type LispFunction, lisp, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol, makeString, Package, typeError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { findClass } from "../objects/classes.ts";
import { defineGeneric, defineMethod, type SpecializerDeclaration } from "../objects/declarations.ts";
import { genericFunctionOf } from "../objects/generic-functions.ts";
import { Method, MethodCombination } from "../objects/methods.ts";
import { LispClass, SlotDefinition } from "../objects/model.ts";
import { assertChangeable } from "../packages/locks.ts";
import { asFunctionName, asSymbol } from "../support/arguments.ts";
import { documentationOf, setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";

export const documentation = new Section();

/** Where one documentation string is kept. */
interface DocumentationSlot {
  get(): Value;
  set(text: Value): void;
}

const FUNCTION = symbol("function");
const COMPILER_MACRO = symbol("compiler-macro");
const METHOD_COMBINATION = symbol("method-combination");
const STRUCTURE = symbol("structure");
const TYPE = symbol("type");

/** Closures of one definition share their description, so a string given to one of them is kept apart. */
const replacedStrings = imageState(() => new WeakMap<LispFunction, Value>());

const stringOrNil = (text: string | undefined): Value => (text === undefined ? NIL : makeString(text));

function fieldSlot(holder: { documentation: Value }): DocumentationSlot {
  return {
    get: () => holder.documentation,
    set(text: Value): void {
      holder.documentation = text;
    },
  };
}

function tableSlot(image: Image, name: LispSymbol, type: Value): DocumentationSlot {
  return {
    get: () => documentationOf(image, name, type) ?? NIL,
    set: (text: Value) => setDocumentation(image, name, type, text),
  };
}

function functionSlot(image: Image, documented: LispFunction): DocumentationSlot {
  const generic = genericFunctionOf(documented);
  if (generic !== undefined) return fieldSlot(generic);
  return {
    get: () => replacedStrings(image).get(documented) ?? stringOrNil(documented.description?.documentation),
    set: (text: Value) => replacedStrings(image).set(documented, text),
  };
}

function packageSlot(image: Image, documented: Package): DocumentationSlot {
  return {
    get: () => stringOrNil(documented.documentation),
    set(text: Value): void {
      assertChangeable(image, documented);
      documented.documentation = text === NIL ? undefined : stringText(text);
    },
  };
}

/** The object that a name has in the role of a documentation type. */
function objectNamed(image: Image, name: LispSymbol, type: Value): Value | undefined {
  if (type === FUNCTION) return image.definitions.get(macros, name)?.function ?? image.cell(name).function;
  if (type === COMPILER_MACRO) return image.definitions.get(compilerMacros, name)?.function;
  const named = type === TYPE || type === STRUCTURE ? findClass(image, name) : undefined;
  return type === TYPE || named?.kind === "structure" ? named : undefined;
}

function slotOf(image: Image, subject: Value, type: Value): DocumentationSlot {
  if (typeof subject === "function") return functionSlot(image, subject);
  if (subject instanceof Package) return packageSlot(image, subject);
  if (subject instanceof MethodCombination) return tableSlot(image, subject.name, METHOD_COMBINATION);
  if (subject instanceof LispClass || subject instanceof Method || subject instanceof SlotDefinition)
    return fieldSlot(subject);
  const name = asFunctionName(subject);
  const object = objectNamed(image, name, type);
  return object === undefined ? tableSlot(image, name, type) : slotOf(image, object, T);
}

function storeText(slot: DocumentationSlot, text: Value): Value {
  if (text !== NIL && !isString(text)) throw typeError(text, lisp`(or string null)`);
  slot.set(text);
  return text;
}

const documented: readonly (readonly [string, readonly SpecializerDeclaration[]])[] = [
  ["function", [{ eql: T }, { eql: FUNCTION }]],
  ["list", [{ eql: FUNCTION }, { eql: COMPILER_MACRO }]],
  [
    "symbol",
    ["function", "compiler-macro", "setf", "method-combination", "type", "structure", "variable"].map((type) => ({
      eql: symbol(type),
    })),
  ],
  ["method-combination", [{ eql: T }, { eql: METHOD_COMBINATION }]],
  ["standard-method", [{ eql: T }]],
  ["situ:slot-definition", [{ eql: T }]],
  ["package", [{ eql: T }]],
  ["class", [{ eql: T }, { eql: TYPE }]],
];

defineGeneric(documentation, "documentation", "object doc-type");
defineGeneric(documentation, "(setf documentation)", "new-value object doc-type");

for (const [subjectClass, types] of documented) {
  for (const specializer of types) {
    defineMethod(
      documentation,
      "documentation",
      [subjectClass, specializer],
      "object doc-type",
      (image, subject, type) => {
        return slotOf(image, subject, type).get();
      },
    );
    defineMethod(
      documentation,
      "(setf documentation)",
      ["t", subjectClass, specializer],
      "new-value object doc-type",
      (image, text, subject, type) => storeText(slotOf(image, subject, type), text),
    );
  }
}

// A program's own types of documentation come here, so that any method of its own is more specific.
defineMethod(documentation, "documentation", [], "object doc-type", (image, subject, type) => {
  if (subject instanceof LispSymbol) return slotOf(image, subject, type).get();
  return subject instanceof SlotDefinition ? subject.documentation : NIL;
});

defineMethod(documentation, "(setf documentation)", [], "new-value object doc-type", (image, text, subject, type) =>
  storeText(slotOf(image, asSymbol(subject), type), text),
);
