// The macro expands into one literal description and the code of the constructors. All else is made from the description.
import { gensym, type LispFunction, type LispSymbol, lisp, listItems, symbol, type Value } from "@situ-lisp/reader";
import { Namespace, simpleError, typeError } from "@situ-lisp/reader/internal";
import { printerOf } from "../printer/dispatch.ts";
import { writeStructure } from "../printer/print-object.ts";
import { asOutputStream } from "../streams/designators.ts";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { literalValue, noteWhileCompiling } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { declaredTypeForm } from "../types/open-coding.ts";
import { constructorLambda } from "./constructors.ts";
import { decodeDefinition, encodeDefinition, type StructureSlot } from "./definition.ts";
import { defineStructure, noteStructure } from "./installation.ts";
import { type Printer, parseStructure } from "./syntax.ts";

export const defstruct = new Section();

/** By structure and slot: closures over the initial forms, for the structures that include it from elsewhere. */
const slotInitializers = new Namespace<ReadonlyMap<Value, LispFunction>>("slot initializers");

function printMethod(name: LispSymbol, printer: Printer): Value {
  const [object, stream] = [gensym("STRUCTURE"), gensym("STREAM")];
  const body =
    printer.function === undefined
      ? lisp`(%print-structure ${object} ${stream})`
      : lisp`(funcall #'${printer.function} ${object} ${stream} ${printer.takesDepth ? [lisp`(%print-depth)`] : []})`;
  return lisp`(defmethod print-object ((${object} ${name}) ${stream}) ${body})`;
}

defstruct.defineMacro("defstruct", "name-and-options &body slot-descriptions", (environment, header, body) => {
  const { definition, enclosedForms, printer } = parseStructure(header, body, environment);
  const { name, enclosed } = definition;
  const initialForm = ({ name, initialForm: form }: StructureSlot): Value => {
    if (!enclosed || literalValue(form) !== undefined) return form;
    // An included slot's form must not see the bindings around this definition.
    return enclosedForms.get(name) ?? lisp`(funcall (load-time-value #'(lambda () ${form})))`;
  };
  const constructors = definition.constructors.map(
    (each) => lisp`#'${constructorLambda(definition, each, initialForm)}`,
  );
  const initializers = [...enclosedForms].flatMap(([slot, form]) => [lisp`'${slot}`, lisp`#'(lambda () ${form})`]);
  const description = encodeDefinition(definition);
  const definer = lisp`(%define-structure '${description} (list ${constructors}) ${initializers})`;
  return lisp`(progn ${noteWhileCompiling(lisp`(%note-structure '${description})`)}
                     ${printer === undefined ? [definer] : [definer, printMethod(name, printer), lisp`'${name}`]})`;
});

defstruct.defineFunction("%note-structure", "description", (image, description) => {
  const definition = decodeDefinition(description);
  noteStructure(image, definition);
  return definition.name;
});

defstruct.defineFunction(
  "%define-structure",
  "description constructors &rest slots-and-initializers",
  (image, description, constructors, pairs) => {
    const definition = decodeDefinition(description);
    defineStructure(image, definition, listItems(constructors).map(asFunction));
    const initializers = new Map<Value, LispFunction>();
    for (let index = 0; index < pairs.length; index += 2) initializers.set(pairs[index], asFunction(pairs[index + 1]));
    image.definitions.set(slotInitializers, definition.name, initializers);
    return definition.name;
  },
);

defstruct.defineFunction("%initial-slot-value", "structure slot", (image, name, slot) => {
  const initializer = image.definitions.get(slotInitializers, asSymbol(name))?.get(slot);
  if (initializer === undefined)
    throw simpleError`${name} has been redefined; so must the structures that include it be.`;
  return initializer();
});

defstruct.defineMacro("%checked-slot-value", "type form", (environment, type, form) => {
  if (environment.quality(symbol("safety")) === 0) return form;
  const value = gensym("VALUE");
  return lisp`(let ((${value} ${form}))
                (if ${declaredTypeForm(value, type, environment)} ${value} (%reject-slot-value ${value} '${type})))`;
});

defstruct.defineFunction("%reject-slot-value", "value type", (_, value, type) => {
  throw typeError(value, type);
});

/** For a `:print-function` or `:print-object` option with no argument, which undoes an inherited one. */
defstruct.defineFunction("%print-structure", "structure stream", (image, structure, stream) => {
  writeStructure(printerOf(image), structure, asOutputStream(image, stream));
  return structure;
});

defstruct.defineFunction("%print-depth", "", (image) => printerOf(image).depth);
