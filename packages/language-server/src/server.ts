// The language server. This file speaks the protocol, and runs no Lisp.
//
//   server.ts -> features/ -> workspace/ -> (another process) worker/
//
// The workspace has each file's text and an index of plain data, from which the features answer at once. Workers run the
// project's macros and `check`, and are replaced when they die. All of it uses only what Situ's packages export.
import {
  type ClientCapabilities,
  CodeActionKind,
  type Connection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  Position,
  type Range,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { complete } from "./features/completion.ts";
import { type Cursor, meaningAt } from "./features/cursor.ts";
import { diagnostics, fixes } from "./features/diagnostics.ts";
import { expand, expansionActions, expansionCommands, isExpansionCommand } from "./features/expansion.ts";
import { hover, signatureHelp } from "./features/help.ts";
import { definitions, documentSymbols, highlights, references, workspaceSymbols } from "./features/navigation.ts";
import { rename } from "./features/rename.ts";
import { inlayHints } from "./features/times.ts";
import type { Span } from "./messages.ts";
import type { Platform } from "./platform.ts";
import type { SourceFile } from "./workspace/source-file.ts";
import { Workspace, type WorkspaceListener } from "./workspace/workspace.ts";

export type { Platform, WorkerEvents, WorkerProcess } from "./platform.ts";

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: true,
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: [" "] },
  completionProvider: { triggerCharacters: [":"] },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Refactor] },
  executeCommandProvider: { commands: Object.keys(expansionCommands) },
};

const origin = Position.create(0, 0);

function spanOf({ file }: Cursor, { start, end }: Range): Span {
  return { start: file.offsetAt(start), end: file.offsetAt(end) };
}

class Server implements WorkspaceListener {
  private readonly workspace: Workspace;
  private client: ClientCapabilities = {};
  /** What the editor was last told of each file. */
  private readonly published = new WeakMap<SourceFile, string>();

  constructor(
    private readonly connection: Connection,
    private readonly platform: Platform,
  ) {
    this.workspace = new Workspace(platform, this);
    this.followLife();
    this.followDocuments();
    this.answerRequests();
  }

  changed(files: readonly SourceFile[]): void {
    for (const file of files) {
      const { project } = this.workspace.find(file.uri) ?? {};
      // What was found in an old version of a text is dropped.
      if (project !== undefined && !file.isCurrent && !file.path.endsWith(".asd")) continue;
      const { uri, version } = file;
      const told = {
        uri,
        ...(version !== undefined && { version }),
        diagnostics: project ? diagnostics(this.workspace, project, file) : [],
      };
      const key = JSON.stringify(told);
      const last = this.published.get(file) ?? JSON.stringify({ uri, diagnostics: [] });
      this.published.set(file, key);
      if (key === last) continue;
      void this.connection.sendDiagnostics(told);
      if (file.isOpen && this.client.workspace?.inlayHint?.refreshSupport)
        this.connection.languages.inlayHint.refresh().catch(() => undefined);
    }
  }

  complain(message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }

  log(message: string): void {
    this.connection.console.log(message);
  }

  private followLife(): void {
    const { connection, workspace, platform } = this;
    let roots: string[] = [];
    connection.onInitialize(({ capabilities: client, workspaceFolders, rootUri }) => {
      this.client = client;
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      roots = uris.flatMap((uri: string) => platform.pathOf(uri)?.replace(/\/?$/, "/") ?? []);
      return { capabilities, serverInfo: { name: "situ" } };
    });
    connection.onInitialized((): void => {
      workspace.start(roots);
      if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = ["**/*.{lisp,lsp,cl,asd,el}", "**/situ.json"].map((globPattern: string) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
    });
    connection.onShutdown(() => workspace.stop());
  }

  private followDocuments(): void {
    const { connection, workspace } = this;
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => workspace.edit(document));
    documents.onDidSave(({ document }) => workspace.save(document.uri));
    documents.onDidClose(({ document }) => workspace.close(document.uri));
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(({ changes }) => workspace.changedOnDisk(changes.map(({ uri }) => uri)));
  }

  /** Only a project's first analysis is waited for. A file that no project has gives null. */
  private async at<Result>(
    {
      textDocument,
      position = origin,
    }: { readonly textDocument: TextDocumentIdentifier; readonly position?: Position },
    answer: (cursor: Cursor) => Result | undefined | Promise<Result>,
  ): Promise<Result | null> {
    await Promise.all(
      [...this.workspace.projects].map(
        (project) => this.workspace.find(textDocument.uri) ?? this.workspace.ready(project),
      ),
    );
    const found = this.workspace.find(textDocument.uri);
    if (found === undefined) return null;
    await this.workspace.ready(found.project, found.file);
    return (await answer({ ...found, offset: found.file.offsetAt(position) })) ?? null;
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    connection.onDefinition((params) => this.at(params, definitions));
    connection.onDocumentHighlight((params) => this.at(params, highlights));
    connection.onReferences((params) =>
      this.at(params, (cursor) => references(cursor, params.context.includeDeclaration)),
    );
    connection.onHover((params) => this.at(params, hover));
    connection.onSignatureHelp((params) => this.at(params, signatureHelp));
    connection.onCompletion((params) => this.at(params, complete));
    connection.onDocumentSymbol((params) => this.at(params, ({ file }) => documentSymbols(file)));
    connection.onWorkspaceSymbol(async ({ query }) => {
      await Promise.all([...workspace.projects].map((project) => workspace.ready(project)));
      return workspaceSymbols(workspace.projects, query);
    });
    connection.languages.inlayHint.on((params) =>
      this.at(params, (cursor) => inlayHints(cursor.file, spanOf(cursor, params.range))),
    );
    connection.onCodeAction(({ textDocument, range }) =>
      this.at({ textDocument, position: range.start }, (cursor) => [
        ...fixes(workspace, cursor.project, cursor.file, spanOf(cursor, range)),
        ...expansionActions(cursor),
      ]),
    );
    connection.onRenameRequest((params) =>
      this.at(params, async (cursor) => {
        const { text } = cursor.file;
        // A local name needs only its own file.
        if (!cursor.file.isCurrent || meaningAt(cursor)?.local === undefined) await workspace.settle(cursor.project);
        if (cursor.file.text !== text)
          throw new ResponseError(LSPErrorCodes.ContentModified, "The text has changed meanwhile.");
        return rename(workspace, cursor, params.newName);
      }),
    );
    connection.onExecuteCommand(({ command, arguments: [place] = [] }) => {
      if (!isExpansionCommand(command) || !isPlace(place))
        throw new ResponseError(
          ErrorCodes.InvalidParams,
          `The commands are ${Object.keys(expansionCommands).join(" and ")}, with a text document and a position.`,
        );
      return this.at(place, async (cursor) => {
        const message = await expand(workspace, cursor, command);
        void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
        return message;
      });
    });
  }
}

function isPlace(data: Partial<TextDocumentPositionParams> | undefined): data is TextDocumentPositionParams {
  return TextDocumentIdentifier.is(data?.textDocument) && Position.is(data?.position);
}

/** Serves until the connection ends. */
export function serve(connection: Connection, platform: Platform): void {
  new Server(connection, platform);
  connection.listen();
}
