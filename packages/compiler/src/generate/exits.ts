// Code for blocks, tagbodies and the dynamic regions. An exit within a function is a jump; only one from a closure
// goes through an exit point.

import { NIL } from "@situ-lisp/reader";
import type { Node, NodeOf, Segment } from "../lowered-tree.ts";
import type { Jump } from "../passes/analyse-closures.ts";
import { findLoops } from "../passes/find-loops.ts";
import type { Region } from "./assembler.ts";
import { type Destination, forEffect, type Generator, registerOf } from "./generator.ts";

/** A region that values can arrive at: its body must leave its own values in the same place. */
function receiving(
  generator: Generator,
  destination: Destination,
  emit: (register: number, inner: Destination) => void,
): void {
  const want = destination.want === "effect" || destination.want === "value" ? "value" : "values";
  generator.deliverValues(destination, (register: number) => emit(register, { want, register }));
}

export function generateBlock(generator: Generator, { label, body }: NodeOf<"block">, destination: Destination): void {
  const { assembler, analysis } = generator;
  const local = (inner: Destination): void => {
    const region = assembler.open("block");
    generator.exits.set(label, { kind: "block", label: region.label, destination: inner });
    generator.generate(body, inner);
    assembler.close(region);
  };
  if (!analysis.reads.has(label)) generator.generate(body, destination);
  else if (!analysis.captured.has(label)) local(destination);
  else {
    receiving(generator, destination, (register: number, inner: Destination): void => {
      const point = assembler.register();
      generator.registers.set(label, point);
      const region = assembler.open("exitPoint", point, register);
      local(inner);
      assembler.close(region);
    });
  }
}

export function generateReturnFrom(generator: Generator, { label, value, origin }: NodeOf<"returnFrom">): void {
  const { assembler } = generator;
  const exit = generator.exits.get(label);
  if (exit?.kind === "block") {
    generator.generate(value, exit.destination);
    if (exit.destination.want !== "return") assembler.emit("jump", [exit.label]);
    return;
  }
  const first = generator.allValues(value);
  assembler.locate(origin);
  assembler.emit("exit", [registerOf(generator, label), first]);
}

export function generateGo(generator: Generator, { label, origin }: NodeOf<"go">): void {
  const { assembler } = generator;
  const exit = generator.exits.get(label);
  if (exit?.kind === "state") assembler.emit("move", [exit.register, assembler.literal(exit.state)]);
  if (exit !== undefined) {
    assembler.emit("jump", [exit.label]);
    return;
  }
  const point = assembler.register();
  assembler.locate(origin);
  assembler.emit("getBox", [point, registerOf(generator, label)]);
  const state = generator.allValues({ kind: "constant", origin, value: generator.states.get(label) ?? 0 });
  assembler.emit("exit", [point, state]);
}

function generateStatements(generator: Generator, statements: readonly Node[]): void {
  for (const statement of statements) generator.generate(statement, forEffect);
}

/** A forward jump leaves a block that ends at its tag; a backward jump repeats a loop that starts there. */
function generateStructured(
  generator: Generator,
  segments: readonly Segment[],
  jumps: readonly Jump[],
  loops: ReadonlyMap<number, number>,
): void {
  const { assembler } = generator;
  const forwardTargets = new Set(jumps.filter(({ from, to }: Jump) => from < to).map(({ to }: Jump) => to));
  const openFor = (index: number, opcode: "block" | "loop"): Region => {
    const region = assembler.open(opcode);
    const { tag } = segments[index];
    if (tag !== undefined) generator.exits.set(tag, { kind: "tag", label: region.label });
    return region;
  };
  const generateRange = (first: number, last: number): void => {
    const starts: number[] = [];
    for (let index = first; index <= last; index = (loops.get(index) ?? index) + 1) starts.push(index);
    const blocks = new Map<number, Region>();
    for (const index of starts.toReversed()) if (forwardTargets.has(index)) blocks.set(index, openFor(index, "block"));
    generateHead(first - 1);
    for (const index of starts) {
      const block = blocks.get(index);
      if (block !== undefined) assembler.close(block);
      const end = loops.get(index);
      if (end === undefined) generateHead(index);
      else {
        const loop = openFor(index, "loop");
        generateRange(index + 1, end);
        assembler.close(loop);
      }
    }
  };
  const generateHead = (index: number): void => generateStatements(generator, segments[index]?.statements ?? []);
  generateRange(0, segments.length - 1);
}

/** The general case: a loop that dispatches on the number of the segment to run next. */
function generateDispatch(generator: Generator, segments: readonly Segment[], register: number): void {
  const { assembler } = generator;
  const loop = assembler.open("loop");
  const blocks = segments.map(() => assembler.open("block")).reverse();
  for (const [state, { tag }] of segments.entries()) {
    if (tag !== undefined) generator.exits.set(tag, { kind: "state", label: loop.label, register, state });
    if (state > 0) assembler.emit("jumpIfState", [blocks[state].label, register, assembler.literal(state)]);
  }
  for (const [state, { statements }] of segments.entries()) {
    assembler.close(blocks[state]);
    generateStatements(generator, statements);
  }
  assembler.close(loop);
}

/** Each arrival ends the exit point, so closures capture a box that holds the current one. */
function generateReentrant(generator: Generator, segments: readonly Segment[], state: number): void {
  const { assembler } = generator;
  const [box, point] = [assembler.register(), assembler.register()];
  assembler.emit("makeBox", [box, assembler.literal(NIL)]);
  for (const [index, { tag }] of segments.entries()) {
    if (tag === undefined) continue;
    generator.registers.set(tag, box);
    generator.states.set(tag, index);
  }
  const done = assembler.open("block");
  const again = assembler.open("loop");
  const region = assembler.open("exitPoint", point, state);
  assembler.emit("setBox", [box, point]);
  generateDispatch(generator, segments, state);
  assembler.emit("jump", [done.label]);
  assembler.close(region);
  assembler.emit("jump", [again.label]);
  assembler.close(again);
  assembler.close(done);
}

export function generateTagbody(generator: Generator, node: NodeOf<"tagbody">, destination: Destination): void {
  const { assembler, analysis } = generator;
  const { segments } = node;
  const jumps = analysis.jumps.get(node) ?? [];
  const captured = segments.some(({ tag }: Segment) => tag !== undefined && analysis.captured.has(tag));
  const loops = captured ? undefined : findLoops(segments.length, jumps);
  if (loops !== undefined) generateStructured(generator, segments, jumps, loops);
  else {
    const state = assembler.register();
    assembler.emit("move", [state, assembler.literal(0)]);
    (captured ? generateReentrant : generateDispatch)(generator, segments, state);
  }
  generator.deliver(assembler.literal(NIL), destination);
}

export function generateCatch(generator: Generator, node: NodeOf<"catch">, destination: Destination): void {
  const tag = generator.operand(node.tag);
  receiving(generator, destination, (register: number, inner: Destination): void => {
    const region = generator.assembler.open("catch", register, tag);
    generator.generate(node.body, inner);
    generator.assembler.close(region);
  });
}

export function generateThrow(generator: Generator, node: NodeOf<"throw">): void {
  const { assembler } = generator;
  const tag = assembler.register();
  generator.generate(node.tag, { want: "value", register: tag });
  const first = generator.allValues(node.value);
  assembler.locate(node.origin);
  assembler.emit("throw", [tag, first]);
}

export function generateUnwindProtect(
  generator: Generator,
  node: NodeOf<"unwindProtect">,
  destination: Destination,
): void {
  const { assembler } = generator;
  const region = assembler.open("protect", 0);
  generator.generate(node.body, destination);
  assembler.close({ ...region, slot: region.slot - 1 });
  generator.generate(node.cleanup, forEffect);
  assembler.close(region);
}

export function generateProgv(generator: Generator, node: NodeOf<"progv">, destination: Destination): void {
  const { assembler } = generator;
  const [names, values] = generator.operands([node.names, node.values]);
  assembler.locate(node.origin);
  const region = assembler.open("bindAll", names, values);
  generator.generate(node.body, destination);
  assembler.close(region);
}
