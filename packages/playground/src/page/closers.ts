// Closes parentheses and strings as they are typed, but only where they are syntax.
import { closeBrackets, deleteBracketPair } from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { DialectName } from "../report.ts";
import { contextAfter } from "../typing.ts";

export function closers(dialectOf: (state: EditorState) => DialectName): Extension {
  const isSyntax = (state: EditorState, offset: number, character: string): boolean => {
    const context = contextAfter(state.sliceDoc(0, offset), dialectOf(state));
    return context === "code" || (context === "string" && character === '"');
  };
  const typePlainly = (view: EditorView, from: number, _to: number, text: string): boolean => {
    if (!/^["()[\]{}]$/.test(text) || view.composing || isSyntax(view.state, from, text)) return false;
    view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type", scrollIntoView: true });
    return true;
  };
  const deletePair = (view: EditorView): boolean => {
    const { head } = view.state.selection.main;
    return head > 0 && isSyntax(view.state, head - 1, "") && deleteBracketPair(view);
  };
  return [
    Prec.high(EditorView.inputHandler.of(typePlainly)),
    closeBrackets(),
    keymap.of([{ key: "Backspace", run: deletePair }]),
  ];
}
