// An editor, as far as the protocol goes: it drives the built `situ lsp`. The benchmark uses it too.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  createMessageConnection,
  type Diagnostic,
  type Location,
  type Position,
  type PublishDiagnosticsParams,
  StreamMessageReader,
  StreamMessageWriter,
  type WorkspaceEdit,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";

const command = join(import.meta.dirname, "..", "..", "dist", "situ.cjs");

export async function startEditor(
  folder: string,
  options: readonly string[] = [],
  environment: NodeJS.ProcessEnv = {},
) {
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, ".cache"), ...environment };
  const server = spawn(process.execPath, [command, "lsp", ...options], { env, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const documents = new Map<string, TextDocument>();
  const published = new Map<string, PublishDiagnosticsParams>();
  const messages: string[] = [];
  const waits = new Set<() => void>();
  const uriOf = (name: string) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const nameOf = (uri: string) => (uri.startsWith("file:") ? fileURLToPath(uri).slice(folder.length + 1) : uri);
  const documentOf = (name: string) =>
    documents.get(name) ?? TextDocument.create(uriOf(name), "lisp", 0, readFileSync(join(folder, name), "utf8"));
  const until = <Result>(condition: () => Result | undefined | false) =>
    new Promise<Result>((resolve) => {
      const attempt = () => {
        const result = condition();
        if (result && waits.delete(attempt)) resolve(result);
      };
      waits.add(attempt);
      attempt();
    });
  connection.onNotification((method, params) => {
    const told = params as PublishDiagnosticsParams & { message: string };
    if (method === "textDocument/publishDiagnostics") published.set(nameOf(told.uri), told);
    else messages.push(told.message);
    for (const attempt of waits) attempt();
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  /** The position of the `^` in a piece of the file's text, or of the piece's start. */
  const place = (name: string, piece: string): { textDocument: { uri: string }; position: Position } => {
    const document = documentOf(name);
    const start = document.getText().indexOf(piece.replace("^", ""));
    if (start < 0) throw new Error(`${name} has no ${piece}`);
    return {
      textDocument: { uri: document.uri },
      position: document.positionAt(start + Math.max(0, piece.indexOf("^"))),
    };
  };

  /** Those of the file's latest version, once they satisfy the condition. */
  const diagnostics = (name: string, condition: (all: Diagnostic[]) => boolean = () => true) =>
    until(() => {
      const told = published.get(name);
      return (
        told?.version === documents.get(name)?.version &&
        told !== undefined &&
        condition(told.diagnostics) &&
        told.diagnostics
      );
    });

  /** Opens the file, or changes its text. */
  const type = (name: string, text: string = documentOf(name).getText()) => {
    const [uri, version] = [uriOf(name), (documents.get(name)?.version ?? 0) + 1];
    documents.set(name, TextDocument.create(uri, "lisp", version, text));
    if (version === 1)
      void connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId: "lisp", version, text },
      });
    else
      void connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return diagnostics(name);
  };

  return {
    server,
    connection,
    messages,
    until,
    place,
    diagnostics,
    type,
    text: (name: string) => documentOf(name).getText(),
    save: (name: string) => connection.sendNotification("textDocument/didSave", { textDocument: { uri: uriOf(name) } }),
    ask: <Result>(method: string, name: string, piece: string, more: object = {}) =>
      connection.sendRequest<Result>(`textDocument/${method}`, { ...place(name, piece), ...more }),
    /** As "file:line:text". */
    show: ({ uri, range }: Location) =>
      `${nameOf(uri)}:${range.start.line + 1}:${documentOf(nameOf(uri)).getText(range)}`,
    /** By file, the texts that an edit would give. */
    applied: ({ changes = {} }: WorkspaceEdit) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [
          nameOf(uri),
          TextDocument.applyEdits(documentOf(nameOf(uri)), edits),
        ]),
      ),
    async stop() {
      const ended = new Promise((resolve) => server.on("exit", resolve));
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      return ended;
    },
  };
}

export type Editor = Awaited<ReturnType<typeof startEditor>>;
