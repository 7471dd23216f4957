// Gives a structure's definition its effects: on the compiler when a file is compiled, and in full when it is loaded.

import type { Environment } from "@situ-lisp/expander";
import { declarationNames, inlineExpansions, transforms } from "@situ-lisp/expander/internal";
import { gensym, type LispFunction, type LispSymbol, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { destructure, functionNameValue, lambdaListPattern, simpleError } from "@situ-lisp/reader/internal";
import {
  boxedStorage,
  type Image,
  isExpandingToRun,
  makeFunction,
  parseCheckedType,
  type SlotStorage,
  type StructureLayout,
  storageFor,
  structureLayouts,
} from "@situ-lisp/runtime/internal";
import { defineFunction, lambdaListShape } from "../data-and-control-flow/definitions.ts";
import { currentUnit } from "../evaluation/compilation-unit.ts";
import { classes, classOfLayout } from "../objects/classes.ts";
import { assertUnlocked } from "../packages/locks.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { derivedTypes, expandType } from "../types/derived-types.ts";
import { typep } from "../types/typep.ts";
import { constructorLambda } from "./constructors.ts";
import { type Constructor, DefinedLayout, type StructureDefinition, structureDefinitions } from "./definition.ts";
import { type StructureFunction, structureFunctions } from "./functions.ts";

type Time = "compile" | "load";

/** Beyond this, a constructor's code is too much to repeat at each call. */
const mostInlineSlots = 32;

/**
 * Compiles calls to a function by `rewrite` for as long as `lambda` is its inline expansion, which any other
 * definition of the name puts an end to. Until the definition is loaded, code that runs at once must not gain by it.
 */
function openCode(
  image: Image,
  name: LispSymbol,
  time: Time,
  lambda: Value,
  rewrite: (args: readonly Value[], environment: Environment) => Value | undefined,
): void {
  image.definitions.set(inlineExpansions, name, lambda);
  image.definitions.set(transforms, name, (args, { environment }) => {
    const current = image.definitions.get(inlineExpansions, name) === lambda;
    return current && (time === "load" || !isExpandingToRun(image)) ? rewrite(args, environment) : undefined;
  });
}

function openCodeFunction(image: Image, { name, lambdaList, open }: StructureFunction, time: Time): void {
  if (open === undefined) {
    image.definitions.set(inlineExpansions, name, undefined);
    return;
  }
  const parameters = lambdaList.split(" ").map(() => gensym());
  const lambda = lisp`(lambda (${parameters}) ${open(parameters[0], parameters[1])})`;
  openCode(image, name, time, lambda, (args) =>
    args.length === parameters.length ? open(args[0], args[1]) : undefined,
  );
}

/** The compiler's own inlining is what keeps the caller's bindings from the initial forms. */
function openCodeConstructor(image: Image, definition: StructureDefinition, made: Constructor, time: Time): void {
  const { name } = made;
  if (definition.enclosed || definition.size > mostInlineSlots) {
    image.definitions.set(inlineExpansions, name, undefined);
    return;
  }
  openCode(image, name, time, constructorLambda(definition, made), (args, environment) =>
    environment.inlining(name) === "inline" ? undefined : lisp`(locally (declare (inline ${name})) (${name} ${args}))`,
  );
}

function hasSameSlots({ slots }: DefinedLayout, definition: StructureDefinition): boolean {
  return (
    slots.length === definition.size &&
    slots.every(({ name }, index) => name.name === definition.slots[index].name.name)
  );
}

/** An included slot is kept as its own structure keeps it, whatever type it is narrowed to. */
function storagesOf(
  { definitions }: Image,
  { slots }: StructureDefinition,
  parent: StructureLayout | undefined,
): SlotStorage[] {
  return slots.map(
    ({ type }, index) => parent?.storages[index] ?? storageFor(parseCheckedType(expandType(definitions, type))),
  );
}

/** The layout for a definition. Old instances stay valid if it has the slots and the parent that they have. */
function ensureLayout(image: Image, definition: StructureDefinition, time: Time): DefinedLayout {
  const { definitions } = image;
  const { name } = definition;
  const parent = definition.parent && definitions.get(structureLayouts, definition.parent);
  if (definition.parent !== undefined && parent === undefined)
    throw simpleError`${name} includes ${definition.parent}, which is not a defined structure.`;
  const former = definitions.get(structureLayouts, name);
  const storages = storagesOf(image, definition, parent);
  if (former instanceof DefinedLayout) {
    const harmless = former.parent === parent && hasSameSlots(former, definition);
    const isKeptAlike = former.storages.every(
      (storage, index) => storage === storages[index] || storage === boxedStorage,
    );
    if ((harmless && isKeptAlike) || (former.loaded && time === "compile")) return former;
    if (former.loaded && !harmless && !former.parent?.replaced) {
      const report = lisp`"The structure ~S is being redefined with other slots, which makes its instances invalid."`;
      image.call("cerror", lisp`"Use the new definition."`, report, name);
    }
  }
  if (parent !== undefined && time === "load" && parent.slotCount > definition.size)
    throw simpleError`${name} was compiled for another definition of ${parent.name}; compile it again.`;
  const layout = new DefinedLayout(definition, storages, parent);
  if (former !== undefined) former.replaced = true;
  definitions.set(structureLayouts, name, layout);
  definitions.set(derivedTypes, name, undefined);
  if (time === "load") definitions.set(classes, name, undefined);
  return layout;
}

/** What compiling and loading have in common. There is no layout for a list or a vector. */
function register(image: Image, definition: StructureDefinition, time: Time): DefinedLayout | undefined {
  const { name, representation, nameCells } = definition;
  assertUnlocked(image, name, "defined as a structure");
  if (image.definitions.get(declarationNames, name))
    throw simpleError`${name} has been proclaimed a declaration, so it cannot be a structure.`;
  if (representation !== NIL && definition.predicate !== undefined && nameCells.at(-1)?.name !== name)
    throw simpleError`${name} has a :TYPE, so it must be :NAMED to have a predicate.`;
  if (nameCells.length > 0 && representation !== symbol("list")) {
    const [, elementType] = destructure("vector element-type", representation);
    if (!typep(image, name, elementType)) throw simpleError`A ${representation} cannot hold the name ${name}.`;
  }
  const layout = representation === NIL ? ensureLayout(image, definition, time) : undefined;
  image.definitions.set(structureDefinitions, name, definition);
  return layout;
}

export function noteStructure(image: Image, definition: StructureDefinition): void {
  const layout = register(image, definition, "compile");
  const noted = currentUnit(image)?.notedFunctions;
  for (const each of structureFunctions(image, definition, layout)) {
    noted?.set(each.name, lambdaListPattern(each.lambdaList));
    openCodeFunction(image, each, "compile");
  }
  for (const made of definition.constructors) {
    noted?.set(
      made.name,
      made.lambdaList === undefined ? "defined" : lambdaListPattern(lambdaListShape(made.lambdaList)),
    );
    openCodeConstructor(image, definition, made, "compile");
  }
}

/** `constructors` has a function for each constructor of the definition. */
export function defineStructure(
  image: Image,
  definition: StructureDefinition,
  constructors: readonly LispFunction[],
): void {
  const { name, documentation } = definition;
  const layout = register(image, definition, "load");
  setDocumentation(image, name, symbol("structure"), documentation);
  if (layout !== undefined) {
    layout.definition = definition;
    layout.loaded = true;
    setDocumentation(image, name, symbol("type"), documentation);
    classOfLayout(image, layout).documentation = documentation;
  }
  for (const each of structureFunctions(image, definition, layout)) {
    const written = functionNameValue(each.name);
    const made =
      each.lambdaList === "structure"
        ? makeFunction(image, written, "structure", (_, object) => each.run(image, object, NIL))
        : makeFunction(image, written, "value structure", each.run);
    defineFunction(image, each.name, made);
    openCodeFunction(image, each, "load");
  }
  for (const [index, made] of definition.constructors.entries()) {
    defineFunction(image, made.name, constructors[index]);
    openCodeConstructor(image, definition, made, "load");
  }
}
