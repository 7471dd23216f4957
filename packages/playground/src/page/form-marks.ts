// The editor's gutter of marks, and the shading of the form at the cursor.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type BlockInfo, Decoration, EditorView, GutterMarker, gutter } from "@codemirror/view";
import { type Time, type TopLevelForm, times } from "../report.ts";
import { element } from "./dom.ts";
import { mark } from "./marks.ts";

export const setForms = StateEffect.define<readonly TopLevelForm[]>();

/** Until the worker has caught up with an edit, the forms move with their text. */
const forms = StateField.define<readonly TopLevelForm[]>({
  create: () => [],
  update(known, { changes, effects }) {
    for (const effect of effects) if (effect.is(setForms)) return effect.value;
    if (changes.empty) return known;
    return known
      .map((form: TopLevelForm) => ({ ...form, from: changes.mapPos(form.from, 1), to: changes.mapPos(form.to, -1) }))
      .filter(({ from, to }: TopLevelForm) => from < to);
  },
});

/** The innermost form around the cursor. From a comment or a blank line it is the next form, or else the last. */
export function chosenForm(state: EditorState): TopLevelForm | undefined {
  const all = state.field(forms);
  const line = state.doc.lineAt(state.selection.main.head);
  const cursor = Math.max(state.selection.main.head, line.from + line.text.search(/\S|$/));
  return (
    all.findLast(({ from, to }: TopLevelForm) => from <= cursor && cursor <= to) ??
    all.find(({ to }: TopLevelForm) => to >= line.from) ??
    all.at(-1)
  );
}

class Marks extends GutterMarker {
  constructor(private readonly runs: TopLevelForm["runs"]) {
    super();
  }

  override eq(other: Marks): boolean {
    return times.every((time: Time) => this.runs[time] === other.runs[time]);
  }

  override toDOM(): HTMLElement {
    return element("span", { class: "marks" }, ...times.map((time: Time) => mark(time, this.runs[time])));
  }
}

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
  const form = view.state.field(forms).find(({ from }: TopLevelForm) => line.from <= from && from <= line.to);
  view.dispatch({ selection: { anchor: form?.from ?? line.from } });
  view.focus();
  return true;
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
  gutter({ class: "times-gutter", markers, domEventHandlers: { mousedown: chooseLine } }),
];
