// The pass from the core tree to bytecode. Each form is told what is wanted of it: its effect, a test, one value,
// all its values, or to return them.

import type { Label, Variable } from "@situ-lisp/expander";
import type { LispSymbol } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import type { Code, Opcode } from "@situ-lisp/runtime";
import type { Node, NodeOf, Parameters } from "../lowered-tree.ts";
import type { Capture, ClosureAnalysis } from "../passes/analyse-closures.ts";
import { signatureOf } from "../passes/find-references.ts";
import { Assembler } from "./assembler.ts";
import {
  emitCheck,
  generateAssignment,
  generateFunctionBody,
  generateLabels,
  generateLet,
  generateMultipleValueBind,
  isBoxed,
} from "./bindings.ts";
import { generateCall, generateGlobalCall, generateMultipleValueCall, generateMultipleValueProg1 } from "./calls.ts";
import { generateBranch, generateIf } from "./conditionals.ts";
import {
  generateBlock,
  generateCatch,
  generateGo,
  generateProgv,
  generateReturnFrom,
  generateTagbody,
  generateThrow,
  generateUnwindProtect,
} from "./exits.ts";
import {
  type Destination,
  forEffect,
  type GenerationContext,
  type Generator,
  type LocalExit,
  registerOf,
} from "./generator.ts";

/** Whether a node surely assigns no variable of this function. It gives up below a small depth. */
function leavesVariablesAlone(node: Node, depth: number = 3): boolean {
  if (node.kind === "callGlobal")
    return depth > 0 && node.args.every((each: Node) => leavesVariablesAlone(each, depth - 1));
  return node.kind === "constant" || node.kind === "lexical" || node.kind === "special" || node.kind === "lambda";
}

function wordOf({ name }: LispSymbol): string {
  return name.includes(" ") ? name.replaceAll(" ", "_") : name || "||";
}

function describeParameters({ required, optional, rest, keys, allowOtherKeys }: Parameters): string {
  const nameOf = ({ name }: Variable): string => wordOf(name);
  const words = [
    ...required.map(nameOf),
    ...(optional.length > 0 ? ["&optional", ...optional.map(({ variable }) => nameOf(variable))] : []),
    ...(rest ? ["&rest", nameOf(rest)] : []),
    ...(keys ? ["&key", ...keys.map(({ keyword }) => wordOf(keyword))] : []),
    ...(allowOtherKeys ? ["&allow-other-keys"] : []),
  ];
  return words.join(" ").toLowerCase();
}

class FunctionGenerator implements Generator {
  readonly assembler = new Assembler();
  readonly registers = new Map<Capture, number>();
  readonly exits = new Map<Label, LocalExit>();
  private keepsFrames = false;

  constructor(
    readonly analysis: ClosureAnalysis,
    readonly context: GenerationContext,
    readonly states: Map<Label, number>,
  ) {}

  generateFunction(lambda: NodeOf<"lambda">, captures: readonly Capture[]): Code {
    const { name, documentation, parameters } = lambda;
    this.keepsFrames = lambda.debug === 3;
    this.assembler.locate(lambda.origin);
    for (const capture of captures) this.registers.set(capture, this.assembler.register());
    generateFunctionBody(this, parameters, lambda.body);
    const lambdaList = describeParameters(parameters);
    return this.assembler.finish({
      name,
      documentation,
      lambdaList,
      signature: signatureOf(parameters),
      capturedCount: captures.length,
    });
  }

  generate(node: Node, destination: Destination): void {
    const { inUse } = this.assembler;
    this.dispatch(node, destination);
    this.assembler.inUse = inUse;
  }

  branch(node: Node, sense: boolean, label: number): void {
    const { inUse } = this.assembler;
    generateBranch(this, node, sense, label);
    this.assembler.inUse = inUse;
  }

  operand(node: Node): number {
    if (node.kind === "constant" || node.kind === "loadTimeValue") return this.assembler.literal(node.value);
    if (node.kind === "lexical" && !isBoxed(this, node.variable)) return registerOf(this, node.variable);
    return this.inNewRegister(node, "value");
  }

  operands(nodes: readonly Node[]): number[] {
    const lastThatMayAssign = nodes.findLastIndex((node: Node) => !leavesVariablesAlone(node));
    return nodes.map((node: Node, index: number): number => {
      const mayChange =
        index < lastThatMayAssign && node.kind === "lexical" && this.analysis.assigned.has(node.variable);
      return mayChange ? this.inNewRegister(node, "value") : this.operand(node);
    });
  }

  allValues(node: Node): number {
    return this.inNewRegister(node, "values");
  }

  deliver(source: number, destination: Destination): void {
    if (destination.want === "return") this.assembler.emit("returnOne", [source]);
    else if (destination.want === "values") this.assembler.emit("values", [destination.register], [source]);
    else if (destination.want === "value" && destination.register !== source)
      this.assembler.emit("move", [destination.register, source]);
  }

  deliverValues(destination: Destination, emit: (register: number) => void): void {
    const register = "register" in destination ? destination.register : this.assembler.register();
    emit(register);
    if (destination.want !== "return") return;
    // A call that is followed by its return is a tail call, whose caller's frame may go.
    if (this.keepsFrames) this.assembler.emit("move", [register, register]);
    this.assembler.emit("return", [register]);
  }

  private inNewRegister(node: Node, want: "value" | "values"): number {
    const register = this.assembler.register();
    this.generate(node, { want, register });
    return register;
  }

  /** Emits an instruction that computes one value. */
  private compute(opcode: Opcode, operand: number, destination: Destination, list?: readonly number[]): void {
    const register = "register" in destination ? destination.register : this.assembler.register();
    this.assembler.emit(opcode, [register, operand], list);
    this.deliver(register, destination);
  }

  private generateClosure(lambda: NodeOf<"lambda">, destination: Destination): void {
    const captures = [...(this.analysis.captures.get(lambda) ?? [])];
    const code = new FunctionGenerator(this.analysis, this.context, this.states).generateFunction(lambda, captures);
    this.compute(
      "closure",
      this.assembler.child(code),
      destination,
      captures.map((each: Capture) => registerOf(this, each)),
    );
  }

  private generateThe(node: NodeOf<"the">, destination: Destination): void {
    if (this.context.checkedType(node.type) === undefined) {
      this.generate(node.value, destination);
      return;
    }
    const want = destination.want === "effect" || destination.want === "value" ? "value" : "values";
    // The destination may be a variable that a handler reads, so it gets the value only after the check.
    const register = this.inNewRegister(node.value, want);
    this.assembler.locate(node.origin);
    emitCheck(this, register, node.type);
    if (destination.want === "return") this.assembler.emit("return", [register]);
    else if (destination.want !== "effect") this.assembler.emit("move", [destination.register, register]);
  }

  // biome-ignore-start lint/correctness/noVoidTypeReturn: returning each call keeps the cases to a line.
  private dispatch(node: Node, destination: Destination): void {
    const { assembler } = this;
    switch (node.kind) {
      case "constant":
        return destination.want === "effect" ? undefined : this.deliver(this.operand(node), destination);
      case "loadTimeValue":
        return this.deliver(this.operand(node), destination);
      case "lexical":
        if (!isBoxed(this, node.variable)) return this.deliver(this.operand(node), destination);
        return this.compute("getBox", registerOf(this, node.variable), destination);
      case "setLexical":
        return this.deliver(generateAssignment(this, node.variable, node.value), destination);
      case "special":
      case "globalFunction":
        assembler.locate(node.origin);
        return this.compute(
          node.kind === "special" ? "getSpecial" : "getFunction",
          assembler.constant(node.name),
          destination,
        );
      case "setSpecial": {
        const source = this.operand(node.value);
        assembler.locate(node.origin);
        assembler.emit("setSpecial", [assembler.constant(node.name), source]);
        return this.deliver(source, destination);
      }
      case "lambda":
        return this.generateClosure(node, destination);
      case "call":
        return generateCall(this, node, destination);
      case "callGlobal":
        return generateGlobalCall(this, node, destination);
      case "if":
        return generateIf(this, node, destination);
      case "progn":
        for (const form of node.forms.slice(0, -1)) this.generate(form, forEffect);
        return this.generate(node.forms[node.forms.length - 1], destination);
      case "let":
        return generateLet(this, node, destination);
      case "labels":
        return generateLabels(this, node, destination);
      case "block":
        return generateBlock(this, node, destination);
      case "returnFrom":
        return generateReturnFrom(this, node);
      case "tagbody":
        return generateTagbody(this, node, destination);
      case "go":
        return generateGo(this, node);
      case "catch":
        return generateCatch(this, node, destination);
      case "throw":
        return generateThrow(this, node);
      case "unwindProtect":
        return generateUnwindProtect(this, node, destination);
      case "progv":
        return generateProgv(this, node, destination);
      case "multipleValueCall":
        return generateMultipleValueCall(this, node, destination);
      case "multipleValueProg1":
        return generateMultipleValueProg1(this, node, destination);
      case "multipleValueBind":
        return generateMultipleValueBind(this, node, destination);
      case "the":
        return this.generateThe(node, destination);
      case "invalid":
        assembler.locate(node.origin);
        return assembler.emit("fail", [assembler.constant(makeString(node.message))]);
      default:
        return node satisfies never;
    }
  }
  // biome-ignore-end lint/correctness/noVoidTypeReturn: see above.
}

const noParameters: Parameters = {
  required: [],
  optional: [],
  rest: undefined,
  keys: undefined,
  allowOtherKeys: false,
};

/** The code of a function without parameters that evaluates the tree. */
export function generateCode(body: Node, analysis: ClosureAnalysis, context: GenerationContext): Code {
  const { origin } = body;
  const lambda: NodeOf<"lambda"> = {
    kind: "lambda",
    origin,
    name: undefined,
    documentation: undefined,
    parameters: noParameters,
    debug: 1,
    body,
  };
  return new FunctionGenerator(analysis, context, new Map()).generateFunction(lambda, []);
}
