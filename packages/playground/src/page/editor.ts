import { defaultKeymap, history, historyKeymap, invertedEffects, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import type { DialectName, MarkedForm, Problem, Program, TextEdit } from "../report.ts";
import { closers } from "./closers.ts";
import { askingEvent, chosenForm, formMarks, setForms } from "./form-marks.ts";
import { highlightingFor } from "./highlighting.ts";

export interface EditorListener {
  changed(): void;
  chose(form: MarkedForm | undefined): void;
  /** Someone has clicked a mark. */
  asked(): void;
}

const setDialect = StateEffect.define<DialectName>();
const highlighting = new Compartment();

function dialectSetBy({ effects }: Transaction): DialectName | undefined {
  return effects.findLast((effect) => effect.is(setDialect))?.value;
}

/** The dialect is part of the editor's state, so that undo brings it back with its text. */
const dialectField: StateField<DialectName> = StateField.define<DialectName>({
  create: () => "common-lisp",
  update: (dialect: DialectName, transaction: Transaction) => dialectSetBy(transaction) ?? dialect,
  provide: (field: StateField<DialectName>) => [
    invertedEffects.of((transaction: Transaction) =>
      dialectSetBy(transaction) ? [setDialect.of(transaction.startState.field(field))] : [],
    ),
    EditorState.transactionExtender.of((transaction: Transaction) => {
      const dialect = dialectSetBy(transaction);
      return dialect ? { effects: highlighting.reconfigure(highlightingFor(dialect)) } : null;
    }),
  ],
});

/** Tab is left to the browser, so that the keyboard can leave the editor. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, { dialect, text }: Program, listener: EditorListener) {
    const onUpdate = ({ docChanged, state, startState, transactions }: ViewUpdate): void => {
      if (docChanged || state.field(dialectField) !== startState.field(dialectField)) listener.changed();
      if (transactions.some((each: Transaction) => each.isUserEvent(askingEvent))) listener.asked();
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
        closers((state: EditorState) => state.field(dialectField)),
        placeholder("Type some Lisp, or choose an example."),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        dialectField.init(() => dialect),
        highlighting.of(highlightingFor(dialect)),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program" }),
        EditorView.updateListener.of(onUpdate),
      ],
    });
  }

  get program(): Program {
    return { dialect: this.view.state.field(dialectField), text: this.view.state.doc.toString() };
  }

  /** Undo brings the earlier program back. */
  set program({ dialect, text }: Program) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: [setDialect.of(dialect), setForms.of([])],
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

  showForms(forms: readonly MarkedForm[]): void {
    this.view.dispatch({ effects: setForms.of(forms) });
  }

  underline(problems: readonly Problem[]): void {
    const diagnostics = problems.map(
      ({ from, to, severity, message }): Diagnostic => ({ from, to, severity, message }),
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
