// `parse-partial-sexp`: what surrounds a position, found by reading forward from a state that is known.

import { list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { fromBoolean } from "@situ-lisp/reader/internal";
import { asFixnum } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asPosition, asRegion } from "./buffer.ts";
import { hasFlag } from "./syntax-table.ts";
import { type OpenComment, SyntaxView, type Terminator } from "./syntax-view.ts";

export const parsing = new Section();

interface State {
  depth: number;
  leastDepth: number;
  /** The positions of the open brackets, outermost first. */
  readonly opened: number[];
  /** Where the last complete expression at this depth starts. */
  last: Value;
  terminator: Terminator | undefined;
  comment: OpenComment | undefined;
  /** Of the string or the comment. */
  start: Value;
  isQuoted: boolean;
}

function stateOf(given: Value): State {
  const [depth = NIL, , , string = NIL, comment = NIL, quoted = NIL, , style = NIL, start = NIL, opened = NIL] =
    listItems(given);
  const level = depth === NIL ? 0 : asFixnum(depth);
  const commentStyle =
    typeof style === "number" ? style : style === el("syntax-table") ? "generic" : Number(style !== NIL);
  return {
    depth: level,
    leastDepth: level,
    opened: listItems(opened).map(asPosition),
    last: NIL,
    terminator: string === NIL ? undefined : typeof string === "number" ? string : "generic",
    comment: comment === NIL ? undefined : { style: commentStyle, depth: typeof comment === "number" ? comment : 0 },
    start,
    isQuoted: quoted !== NIL,
  };
}

function listOfState(
  { depth, leastDepth, opened, last, terminator, comment, start, isQuoted }: State,
  pending: Value,
): Value {
  return list(
    depth,
    opened.at(-1) ?? NIL,
    last,
    terminator === "generic" ? T : (terminator ?? NIL),
    comment === undefined ? NIL : comment.depth || T,
    fromBoolean(isQuoted),
    leastDepth,
    comment?.style === "generic" ? el("syntax-table") : comment?.style || NIL,
    terminator === undefined && comment === undefined ? NIL : start,
    listOf(opened),
    pending,
  );
}

/** What a step has passed. Parsing can be asked to stop after each of these. */
type Passed = "bracket" | "comment start" | "other boundary" | "text";

class Parser {
  constructor(
    private readonly view: SyntaxView,
    readonly state: State,
    public position: number,
    private readonly limit: number,
  ) {}

  get isBeforeExpression(): boolean {
    const { view, position, state } = this;
    if (state.terminator !== undefined || state.comment !== undefined || view.commentStartAt(position, this.limit))
      return false;
    return view.startsSymbolAt(position) || '("|'.includes(view.classAt(position));
  }

  step(): Passed {
    const { view, state, position, limit } = this;
    if (state.comment !== undefined) return this.leave(view.endOfComment(position, limit, state.comment));
    if (state.terminator !== undefined)
      return this.leave(view.endOfString(position + Number(state.isQuoted), limit, state.terminator));
    const starter = state.isQuoted ? undefined : view.commentStartAt(position, limit);
    this.position += starter?.length ?? 1;
    state.start = position;
    if (starter !== undefined) {
      state.comment = { style: starter.style, depth: Number(starter.nests) };
      return "comment start";
    }
    if (state.isQuoted || view.startsSymbolAt(position)) {
      this.position = view.endOfSymbol(position + Number(state.isQuoted), limit);
      state.isQuoted = this.position === limit && view.isQuoted(limit);
      if (!state.isQuoted) state.last = position;
      return "text";
    }
    state.terminator = view.terminatorAt(position);
    return state.terminator === undefined ? this.passBracket(position) : "other boundary";
  }

  private leave(end: number | undefined): Passed {
    const { state } = this;
    this.position = end ?? this.limit;
    state.isQuoted = end === undefined && state.terminator !== undefined && this.view.isQuoted(this.limit);
    if (end === undefined) return "text";
    if (state.terminator !== undefined) state.last = state.start;
    [state.terminator, state.comment] = [undefined, undefined];
    return "other boundary";
  }

  private passBracket(position: number): Passed {
    const { state } = this;
    const kind = this.view.classAt(position);
    if (kind !== "(" && kind !== ")") return "text";
    state.depth += kind === "(" ? 1 : -1;
    state.leastDepth = Math.min(state.leastDepth, state.depth);
    if (kind === "(") state.opened.push(position);
    state.last = kind === "(" ? NIL : (state.opened.pop() ?? state.last);
    return "bracket";
  }
}

parsing.defineFunction(
  "parse-partial-sexp",
  "from to &optional target-depth stop-before state stop-comment",
  (image, start, end, target, stopsBefore, given, commentStop) => {
    if (asPosition(end) < asPosition(start)) throw error`End position is smaller than start position`;
    const view = new SyntaxView(image);
    const [from, to] = asRegion(view.buffer, start, end);
    const parser = new Parser(view, stateOf(given), from, to);
    const { state } = parser;
    // The state may have been taken between the two characters of a comment's delimiter.
    const isInDelimiter = (listItems(given)[10] ?? NIL) !== NIL && !state.isQuoted && from < to;
    if (
      isInDelimiter &&
      (state.comment ? view.commentEndAt(from - 1, to) : view.commentStartAt(from - 1, to))?.length === 2
    )
      parser.position--;
    let passed: Passed = "text";
    while (parser.position < to && !(stopsBefore !== NIL && parser.isBeforeExpression)) {
      passed = parser.step();
      if (
        passed === "bracket"
          ? state.depth === target
          : passed === "comment start"
            ? commentStop !== NIL
            : passed === "other boundary" && commentStop === el("syntax-table")
      )
        break;
    }
    view.buffer.point = parser.position;
    const last = view.codeAt(parser.position - 1);
    const mayContinue = passed === "text" && state.terminator === undefined && hasFlag(last, state.comment ? "3" : "1");
    return listOfState(state, state.isQuoted || mayContinue ? last : NIL);
  },
);
