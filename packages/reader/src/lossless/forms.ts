// From the lossless tree to forms, for expanding a text that has errors in it, or that only an image could read.
import { GeneralVector } from "../data/arrays.ts";
import { Fault } from "../data/faults.ts";
import { ListBuilder } from "../data/lists.ts";
import { NIL, symbol } from "../data/shared-symbols.ts";
import { makeString } from "../data/strings.ts";
import { Cons, type Value } from "../data/values.ts";
import type { Ranges } from "../source/ranges.ts";
import type { Range } from "../source/source.ts";
import { TextInput } from "../syntax/input.ts";
import { Reader } from "../syntax/reader.ts";
import type { ReaderHost } from "../syntax/readtable.ts";
import { type Branch, isForm, print, type SyntaxNode } from "./tree.ts";

const operators: Readonly<Record<string, string>> = {
  "`": "situ:quasiquote",
  ",": "situ:unquote",
  ",@": "situ:unquote-splicing",
  ",.": "situ:unquote-nsplicing",
  "'": "quote",
};

/** Labels can double a form with each few characters, and whatever walks the form would never end. */
const largestSharedSize = 200_000;

export interface PlacedForm {
  readonly form: Value;
  readonly range: Range;
}

/** Makes one top-level form. What cannot be read becomes a string of its own text, which fits nearly anywhere. */
export class FormMaker {
  /** The nodes that were replaced so. */
  readonly unread: SyntaxNode[] = [];
  private readonly labels = new Map<number, { readonly form: Value; readonly size: number }>();
  /** How many objects have been made, counting a labelled one each time that it is used. */
  private size = 0;

  constructor(
    private readonly client: ReaderHost,
    private readonly ranges: Ranges,
  ) {}

  make(node: SyntaxNode): PlacedForm {
    const range = this.rangeOf(node);
    const sizeBefore = this.size++;
    const inner = "children" in node ? node.children.findLast(isForm) : undefined;
    if (inner !== undefined && (node.kind === "conditional" || node.kind === "label")) {
      const placed = this.make(inner);
      if (node.kind === "label")
        this.labels.set(labelNumber(node.children[0]), { form: placed.form, size: this.size - sizeBefore });
      return placed;
    }
    const form = this.valueOf(node, inner) ?? this.standIn(node);
    if (form instanceof Cons && !this.ranges.lists.has(form)) this.ranges.lists.set(form, range);
    return { form, range };
  }

  private rangeOf({ start, end }: SyntaxNode): Range {
    return { source: this.ranges.source, start, end };
  }

  private standIn(node: SyntaxNode): Value {
    this.unread.push(node);
    return makeString(print(node));
  }

  private valueOf(node: SyntaxNode, inner: SyntaxNode | undefined): Value | undefined {
    if (node.kind === "list") return this.list(node);
    if (node.kind === "vector")
      return new GeneralVector(node.children.filter(isForm).map((each) => this.make(each).form));
    if (node.kind === "label-reference") return this.labelled(node);
    if (node.kind === "invalid" || (node.kind === "bit-vector" && !node.text.startsWith("#*"))) return undefined;
    if (!("children" in node)) return this.read(node.text);
    if (inner === undefined || node.kind === "read-eval" || node.kind === "dispatch") return undefined;
    const { form, range } = this.make(inner);
    const argument = new Cons(form, NIL);
    this.ranges.elements.set(argument, range);
    return new Cons(symbol(operators[print(node.children[0])] ?? "function"), argument);
  }

  /** A label is known only once its form is whole, so no form is circular. */
  private labelled(reference: SyntaxNode): Value | undefined {
    const known = this.labels.get(labelNumber(reference));
    if (known === undefined || this.size + known.size > largestSharedSize) return undefined;
    this.size += known.size;
    return known.form;
  }

  private read(text: string): Value | undefined {
    try {
      return new Reader(new TextInput(text), this.client).read();
    } catch (thrown: unknown) {
      if (thrown instanceof Fault) return undefined;
      throw thrown;
    }
  }

  private list({ children }: Branch): Value {
    const builder = new ListBuilder();
    let first: Cons | undefined;
    let last: Cons | undefined;
    let isDotted = false;
    for (const child of children) {
      isDotted ||= child.kind === "punctuation" && child.text === ".";
      if (!isForm(child)) continue;
      const unreadBefore = this.unread.length;
      const { form, range } = this.make(child);
      if (isDotted && last !== undefined) {
        this.ranges.tails.set(last, range);
        // After a dot, `#.` nearly always gives the rest of the list.
        return builder.finish(child.kind === "read-eval" ? NIL : form);
      }
      // A string is no declaration, and `(declare #.*settings*)` is common.
      if (this.unread.length > unreadBefore && (first?.car === symbol("declare") || first?.car === symbol("declaim")))
        continue;
      last = builder.add(form);
      first ??= last;
      this.ranges.elements.set(last, range);
    }
    return builder.finish();
  }
}

function labelNumber(node: SyntaxNode): number {
  return Number(print(node).slice(1, -1));
}
