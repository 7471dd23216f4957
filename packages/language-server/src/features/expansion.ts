// Expanding the macro call at the cursor, which an editor offers among its code actions.
import { type CodeAction, CodeActionKind, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { Use } from "../messages.ts";
import { spelling } from "../workspace/syntax.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Cursor } from "./cursor.ts";

export const expansionCommands = { "situ.expandOnce": "once", "situ.expandFully": "fully" } as const;

export function isExpansionCommand(command: string): command is keyof typeof expansionCommands {
  return Object.hasOwn(expansionCommands, command);
}

export function expansionActions({ file, offset }: Cursor): CodeAction[] {
  const heads = file.syntax.listsAround(offset + 1).map(({ items }) => items[0]?.start);
  const macro = file.index.uses.findLast(
    ({ kind, role, start }: Use) => kind === "macro" && role === "reference" && heads.includes(start),
  );
  if (macro === undefined) return [];
  const at = { textDocument: { uri: file.uri }, position: file.rangeOf(macro).start };
  return Object.entries(expansionCommands).map(([command, extent]): CodeAction => {
    const title = `Show ${spelling(macro.name, file.dialect)} expanded ${extent}`;
    return { title, kind: CodeActionKind.Refactor, command: { title, command, arguments: [at] } };
  });
}

export async function expand(
  workspace: Workspace,
  { project, file, offset }: Cursor,
  command: keyof typeof expansionCommands,
): Promise<string> {
  const unit = project.unitOf(file);
  const found = unit && (await workspace.analyserOf(unit).expand(unit, file, offset));
  if (!found) throw new ResponseError(LSPErrorCodes.RequestFailed, "There is no macro call here.");
  return found[expansionCommands[command]];
}
