import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import type { DialectName, Problem, Program, TextEdit, TopLevelForm } from "../report.ts";
import { chosenForm, formMarks, setForms } from "./form-marks.ts";
import { highlightingFor } from "./highlighting.ts";

export interface EditorListener {
  changed(): void;
  chose(form: TopLevelForm | undefined): void;
}

/** Tab is left to the browser, so that the keyboard can leave the editor. */
export class Editor {
  private readonly view: EditorView;
  private readonly highlighting = new Compartment();
  private dialect: DialectName;

  constructor(parent: HTMLElement, { dialect, text }: Program, listener: EditorListener) {
    this.dialect = dialect;
    const onUpdate = ({ docChanged, state, startState }: ViewUpdate): void => {
      if (docChanged || this.highlighting.get(state) !== this.highlighting.get(startState)) listener.changed();
      if (chosenForm(state) !== chosenForm(startState)) listener.chose(chosenForm(state));
    };
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        lineNumbers(),
        formMarks,
        history(),
        bracketMatching(),
        closeBrackets(),
        placeholder("Type some Lisp, or choose an example."),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
        this.highlighting.of(highlightingFor(dialect)),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program" }),
        EditorView.updateListener.of(onUpdate),
      ],
    });
  }

  get program(): Program {
    return { dialect: this.dialect, text: this.view.state.doc.toString() };
  }

  /** Undo brings the earlier text back. */
  set program({ dialect, text }: Program) {
    this.dialect = dialect;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: [this.highlighting.reconfigure(highlightingFor(dialect)), setForms.of([])],
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  lineAt(offset: number): number {
    return this.view.state.doc.lineAt(offset).number;
  }

  goTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  apply(edits: readonly TextEdit[]): void {
    this.view.dispatch({ changes: edits, annotations: isolateHistory.of("full") });
    this.view.focus();
  }

  showForms(forms: readonly TopLevelForm[]): void {
    this.view.dispatch({ effects: setForms.of(forms) });
  }

  underline(problems: readonly Problem[]): void {
    const diagnostics = problems.map(
      ({ from, to, severity, message }): Diagnostic => ({ from, to, severity, message }),
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
