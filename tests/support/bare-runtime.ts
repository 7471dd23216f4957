// Code and images with no dialect: the library is a few functions, and an error is a JavaScript exception.
import { compile } from "@situ-lisp/compiler/internal";
import { listOf, symbol } from "@situ-lisp/reader";
import { Definitions, showFault, showForm } from "@situ-lisp/reader/internal";
import {
  assembleLibrary,
  Escape,
  Image,
  LibrarySection,
  loadCode,
  MemoryHost,
  primitives,
  primitiveTable,
  type Tier,
} from "@situ-lisp/runtime/internal";
import { FakeWorld } from "./forms.ts";

const section = new LibrarySection(symbol);
section.defineFunction("list", "&rest objects", (_, objects) => listOf(objects));
section.defineFunction("values", "&rest objects", (_, objects) => objects);
section.defineFunction("+", "a b", (_, a, b) => Number(a) + Number(b));
section.defineFunction("<", "a b", (_, a, b) => Number(a) < Number(b));
for (const name of ["+", "<"]) section.define(primitives, name, primitiveTable[name]);
const library = assembleLibrary([section]);

export function bareImage(tier: Tier = "interpreter") {
  const signal = (_: Image, fault: Parameters<typeof showFault>[0]): never => {
    throw new Escape(showFault(fault));
  };
  return new Image({
    dialect: { name: "bare", signal },
    definitions: new Definitions(library),
    host: new MemoryHost(),
    tier,
  });
}

export function codeOf(text: string) {
  const world = new FakeWorld(library);
  return compile(world.expand(text), world.passContext());
}

/** All the values of a form, printed. */
export function run(text: string) {
  const image = bareImage();
  return image
    .valuesOf(loadCode(image, codeOf(text)))
    .map((value) => showForm(value))
    .join(" ");
}
