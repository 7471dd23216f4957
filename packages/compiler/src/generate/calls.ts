// Code for calls and multiple values.

import { NIL, symbol } from "@situ-lisp/reader";
import type { Node, NodeOf } from "../lowered-tree.ts";
import { type Destination, forEffect, type Generator } from "./generator.ts";

const VALUES = symbol("values");
const LIST = symbol("list");

function wantsAll({ want }: Destination): boolean {
  return want === "values" || want === "return";
}

export function generateCall(generator: Generator, node: NodeOf<"call">, destination: Destination): void {
  const [callee, ...sources] = generator.operands([node.callee, ...node.args]);
  generator.assembler.locate(node.origin);
  generator.deliverValues(destination, (register: number) =>
    generator.assembler.emit("call", [register, callee], sources),
  );
}

export function generateGlobalCall(generator: Generator, node: NodeOf<"callGlobal">, destination: Destination): void {
  const { assembler } = generator;
  const sources = generator.operands(node.args);
  assembler.locate(node.origin);
  if (node.name === VALUES) {
    if (!wantsAll(destination)) generator.deliver(sources[0] ?? assembler.literal(NIL), destination);
    else generator.deliverValues(destination, (register: number) => assembler.emit("values", [register], sources));
    return;
  }
  const name = assembler.constant(node.name);
  const primitive = node.notinline ? undefined : generator.context.primitive(node.name, sources.length);
  if (primitive === undefined || (primitive === "multiple" && wantsAll(destination))) {
    generator.deliverValues(destination, (register: number) => assembler.emit("callGlobal", [register, name], sources));
    return;
  }
  const register = "register" in destination ? destination.register : assembler.register();
  assembler.emit("primitive", [register, name], sources);
  generator.deliver(register, destination);
}

function savedValues(generator: Generator, node: Node): number {
  const register = generator.allValues(node);
  generator.assembler.emit("saveValues", [register, register]);
  return register;
}

export function generateMultipleValueCall(
  generator: Generator,
  node: NodeOf<"multipleValueCall">,
  destination: Destination,
): void {
  const { assembler } = generator;
  // This is `multiple-value-list`, and the saved values are a fresh list already.
  if (node.callee.kind === "globalFunction" && node.callee.name === LIST && node.args.length === 1) {
    generator.deliver(savedValues(generator, node.args[0]), destination);
    return;
  }
  const callee = assembler.register();
  generator.generate(node.callee, { want: "value", register: callee });
  const lists = node.args.map((argument: Node) => savedValues(generator, argument));
  assembler.locate(node.origin);
  generator.deliverValues(destination, (register: number) =>
    assembler.emit("callWithLists", [register, callee], lists),
  );
}

export function generateMultipleValueProg1(
  generator: Generator,
  node: NodeOf<"multipleValueProg1">,
  destination: Destination,
): void {
  const { assembler } = generator;
  if (!wantsAll(destination)) {
    const register = assembler.register();
    generator.generate(node.first, { want: "value", register });
    generator.generate(node.rest, forEffect);
    generator.deliver(register, destination);
    return;
  }
  const saved = savedValues(generator, node.first);
  generator.generate(node.rest, forEffect);
  generator.deliverValues(destination, (register: number) => assembler.emit("restoreValues", [register, saved]));
}
