// Code for variables: binding, reading and assigning them, and receiving arguments.

import type { DeclaredType, Variable } from "@situ-lisp/expander";
import { NIL, T } from "@situ-lisp/reader";
import type { Node, NodeOf, OptionalParameter, Parameters } from "../lowered-tree.ts";
import type { Region } from "./assembler.ts";
import { type Destination, type Generator, registerOf } from "./generator.ts";

export function isBoxed({ analysis }: Generator, variable: Variable): boolean {
  return analysis.assigned.has(variable) && analysis.captured.has(variable);
}

export function emitCheck({ assembler, context }: Generator, source: number, type: DeclaredType | undefined): void {
  const checked = type && context.checkedType(type);
  if (checked !== undefined) assembler.emit("check", [source, assembler.constant(checked)]);
}

/** The bindings that one form makes. A special one opens a region, which lasts to the end of the form's body. */
class Scope {
  private readonly regions: Region[] = [];

  constructor(private readonly generator: Generator) {}

  /** Binds a variable to the value in a register, which becomes the variable's own. */
  bind(variable: Variable, register: number): void {
    const { assembler, registers } = this.generator;
    if (variable.declaredType) assembler.locate(variable.origin);
    emitCheck(this.generator, register, variable.declaredType);
    if (variable.special) this.regions.push(assembler.open("bind", assembler.constant(variable.name), register));
    else if (isBoxed(this.generator, variable)) assembler.emit("makeBox", [register, register]);
    registers.set(variable, register);
  }

  finish(body: Node, destination: Destination): void {
    this.generator.generate(body, destination);
    for (const region of this.regions) this.generator.assembler.close(region);
  }
}

export function generateLet(generator: Generator, node: NodeOf<"let">, destination: Destination): void {
  const scope = new Scope(generator);
  const registers = node.bindings.map(({ variable, value }): number => {
    const register = generator.assembler.register();
    generator.generate(value, { want: "value", register });
    if (node.sequential) scope.bind(variable, register);
    return register;
  });
  if (!node.sequential)
    for (const [index, { variable }] of node.bindings.entries()) scope.bind(variable, registers[index]);
  scope.finish(node.body, destination);
}

export function generateLabels(generator: Generator, node: NodeOf<"labels">, destination: Destination): void {
  const { assembler } = generator;
  for (const { variable } of node.bindings) {
    const register = assembler.register();
    generator.registers.set(variable, register);
    if (isBoxed(generator, variable)) assembler.emit("makeBox", [register, assembler.literal(NIL)]);
  }
  for (const { variable, value } of node.bindings) generateAssignment(generator, variable, value);
  generator.generate(node.body, destination);
}

export function generateMultipleValueBind(
  generator: Generator,
  node: NodeOf<"multipleValueBind">,
  destination: Destination,
): void {
  const { assembler } = generator;
  const registers = node.variables.map(() => assembler.register());
  if (registers.length === 1) generator.generate(node.value, { want: "value", register: registers[0] });
  else assembler.emit("receive", [generator.allValues(node.value)], registers);
  const scope = new Scope(generator);
  for (const [index, variable] of node.variables.entries()) scope.bind(variable, registers[index]);
  scope.finish(node.body, destination);
}

/** Returns an operand that holds the new value. */
export function generateAssignment(generator: Generator, variable: Variable, value: Node): number {
  const { assembler } = generator;
  const register = registerOf(generator, variable);
  const boxed = isBoxed(generator, variable);
  // A call writes its target last of all. Other forms may write it and still read the old value, as in a cleanup.
  if (!boxed && !variable.declaredType && (value.kind === "callGlobal" || value.kind === "call")) {
    generator.generate(value, { want: "value", register });
    return register;
  }
  const source = generator.operand(value);
  emitCheck(generator, source, variable.declaredType);
  assembler.emit(boxed ? "setBox" : "move", [register, source]);
  return source;
}

/** Binds a function's parameters, whose registers come next, and generates its body. */
export function generateFunctionBody(generator: Generator, parameters: Parameters, body: Node): void {
  const { assembler } = generator;
  const { required, optional, rest, keys = [] } = parameters;
  const inOrder: (Variable | OptionalParameter)[] = [...required, ...optional, ...(rest ? [rest] : []), ...keys];
  const registers = inOrder.map(() => assembler.register());
  const scope = new Scope(generator);
  for (const [index, parameter] of inOrder.entries()) {
    const register = registers[index];
    if (!("value" in parameter)) {
      scope.bind(parameter, register);
      continue;
    }
    const flag = parameter.supplied && assembler.register();
    if (flag !== undefined) assembler.emit("move", [flag, assembler.literal(T)]);
    const defaulted = assembler.open("block");
    assembler.emit("jumpIfSupplied", [defaulted.label, register]);
    generator.generate(parameter.value, { want: "value", register });
    if (flag !== undefined) assembler.emit("move", [flag, assembler.literal(NIL)]);
    assembler.close(defaulted);
    scope.bind(parameter.variable, register);
    if (parameter.supplied && flag !== undefined) scope.bind(parameter.supplied, flag);
  }
  scope.finish(body, { want: "return" });
}
