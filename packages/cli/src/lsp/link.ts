/** The message by which `situ lsp` hands the standard streams to the main thread, which alone can wait for their events. */
export interface EditorLink {
  readonly kind: "editor";
  readonly heapMegabytes: number;
}

export function isEditorLink(message: unknown): message is EditorLink {
  return typeof message === "object" && message !== null && "kind" in message && message.kind === "editor";
}
