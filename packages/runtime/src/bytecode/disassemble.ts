import { showForm } from "@situ-lisp/reader/internal";
import { type Code, positionInCode } from "./code.ts";
import { decodeInstructions, type Instruction, instructionSet, type OperandKind } from "./instructions.ts";

function showOperands({ opcode, operands, list }: Instruction, code: Code): string {
  const constant = (index: number): string => showForm(code.constants[index], 12).replace(/\n/g, "\\n");
  const source = (word: number): string => (word < 0 ? `'${constant(~word)}` : `r${word}`);
  const printers: Record<OperandKind, (word: number) => string> = {
    target: source,
    source,
    sources: () => `(${list.map(source).join(" ")})`,
    targets: () => `(${list.map(source).join(" ")})`,
    constant,
    child: (word) => `function ${word}`,
    label: (word) => `@${word}`,
    offset: (word) => `to ${word}`,
    flag: (word) => (word === 0 ? "false" : "true"),
  };
  const kinds: readonly OperandKind[] = instructionSet[opcode].operands;
  return kinds.map((kind: OperandKind, index: number) => printers[kind](operands[index])).join(", ");
}

/** A listing of a function and those nested in it, indented by its regions. */
export function disassemble(code: Code, title: string = "function"): string {
  const name = code.name === undefined ? "" : ` ${showForm(code.name)}`;
  const lines = [
    `${title}${name} (${code.lambdaList}), registers: ${code.registerCount}, captured: ${code.capturedCount}`,
  ];
  let regionEnds: number[] = [];
  let lastLine: number | undefined;
  for (const instruction of decodeInstructions(code.words)) {
    const { offset, opcode, operands } = instruction;
    regionEnds = regionEnds.filter((end: number) => end > offset);
    const text = `${String(offset).padStart(5)}  ${"  ".repeat(regionEnds.length)}${opcode} ${showOperands(instruction, code)}`;
    const line = positionInCode(code, offset)?.line;
    lines.push(line === lastLine ? text : `${text.padEnd(68)} ; line ${line}`);
    lastLine = line;
    if (instructionSet[opcode].operands.at(-1) === "offset") regionEnds.push(operands[operands.length - 1]);
  }
  const nested = code.children.map((child: Code, index: number) => `\n${disassemble(child, `function ${index}`)}`);
  return `${lines.join("\n")}\n${nested.join("").replace(/^(?=.)/gm, "    ")}`;
}
