// The editor's gutter of marks, and the shading of the form at the cursor.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type BlockInfo, Decoration, EditorView, GutterMarker, gutter, WidgetType } from "@codemirror/view";
import { type MarkedForm, type Time, times } from "../report.ts";
import { element } from "./dom.ts";
import { mark } from "./marks.ts";

export const setForms = StateEffect.define<readonly MarkedForm[]>();

/** Until the worker has caught up with an edit, the forms move with their text. */
const forms = StateField.define<readonly MarkedForm[]>({
  create: () => [],
  update(known, { changes, effects }) {
    for (const effect of effects) if (effect.is(setForms)) return effect.value;
    if (changes.empty) return known;
    return known
      .map((form: MarkedForm) => ({ ...form, from: changes.mapPos(form.from, 1), to: changes.mapPos(form.to, -1) }))
      .filter(({ from, to }: MarkedForm) => from < to);
  },
});

/** The innermost form around the cursor. From a comment or a blank line it is the next form, or else the last. */
export function chosenForm(state: EditorState): MarkedForm | undefined {
  const all = state.field(forms);
  const line = state.doc.lineAt(state.selection.main.head);
  const cursor = Math.max(state.selection.main.head, line.from + line.text.search(/\S|$/));
  return (
    all.findLast(({ from, to }: MarkedForm) => from <= cursor && cursor <= to) ??
    all.find(({ to }: MarkedForm) => to >= line.from) ??
    all.at(-1)
  );
}

function runAlike(one: MarkedForm["runs"], other: MarkedForm["runs"]): boolean {
  return times.every((time: Time) => one[time] === other[time]);
}

function marksOf(runs: MarkedForm["runs"]): HTMLElement {
  return element("span", { class: "marks" }, ...times.map((time: Time) => mark(time, runs[time])));
}

export const askingEvent = "select.mark";

/** On a touch screen, to focus the editor would bring up the keyboard, over the answer. */
function askAbout(view: EditorView, offset: number): boolean {
  view.dispatch({ selection: { anchor: offset }, userEvent: askingEvent });
  if (matchMedia("(pointer: fine)").matches) view.focus();
  return true;
}

class Marks extends GutterMarker {
  constructor(private readonly runs: MarkedForm["runs"]) {
    super();
  }

  override eq(other: Marks): boolean {
    return runAlike(this.runs, other.runs);
  }

  override toDOM(): HTMLElement {
    return marksOf(this.runs);
  }
}

class InlineMarks extends WidgetType {
  constructor(private readonly runs: MarkedForm["runs"]) {
    super();
  }

  override eq(other: InlineMarks): boolean {
    return runAlike(this.runs, other.runs);
  }

  toDOM(view: EditorView): HTMLElement {
    const made = marksOf(this.runs);
    made.addEventListener("mousedown", (event: MouseEvent): void => {
      event.preventDefault();
      askAbout(view, view.posAtDOM(made));
    });
    return made;
  }
}

/** A later form of a line has its marks in the text, unless it is part of a form there that has the same. */
const inlineMarks = EditorView.decorations.compute([forms], (state: EditorState) => {
  const all = state.field(forms);
  const later = all.filter(({ from, runs }: MarkedForm, index: number): boolean => {
    const lineStart = state.doc.lineAt(from).from;
    if (index === 0 || all[index - 1].from < lineStart) return false;
    const outer = all.slice(0, index).findLast((each: MarkedForm) => each.from >= lineStart && each.to > from);
    return outer === undefined || !runAlike(outer.runs, runs);
  });
  return Decoration.set(
    later.map(({ from, runs }) => Decoration.widget({ widget: new InlineMarks(runs), side: -1 }).range(from)),
    true,
  );
});

/** A line shows the marks of the first form that starts on it. */
function markers({ state }: EditorView): RangeSet<GutterMarker> {
  const byLine = new Map<number, Marks>();
  for (const { from, runs } of state.field(forms).toReversed())
    byLine.set(state.doc.lineAt(from).from, new Marks(runs));
  return RangeSet.of(
    [...byLine].map(([start, marks]) => marks.range(start)),
    true,
  );
}

function chooseLine(view: EditorView, line: BlockInfo): boolean {
  const form = view.state.field(forms).find(({ from }: MarkedForm) => line.from <= from && from <= line.to);
  return askAbout(view, form?.from ?? line.from);
}

const chosenLine = Decoration.line({ class: "chosen-form" });

const shading = EditorView.decorations.compute([forms, "selection"], (state: EditorState) => {
  const form = chosenForm(state);
  if (form === undefined) return Decoration.none;
  const [first, last] = [form.from, form.to].map((offset: number) => state.doc.lineAt(offset).number);
  return Decoration.set(
    Array.from({ length: last - first + 1 }, (_, index: number) =>
      chosenLine.range(state.doc.line(first + index).from),
    ),
  );
});

export const formMarks: Extension = [
  forms,
  shading,
  inlineMarks,
  gutter({ class: "times-gutter", markers, domEventHandlers: { mousedown: chooseLine } }),
];
