// Puts leaves together into the lossless tree. What is still open is on a stack of its own, so any depth is safe.

import { nestingLimit } from "../data/limits.ts";
import type { Diagnostic, Severity } from "../source/diagnostics.ts";
import type { Source } from "../source/source.ts";
import { featureHolds } from "./features.ts";
import { type Branch, isForm, type Leaf, type SyntaxNode } from "./tree.ts";

interface Open {
  readonly kind: Branch["kind"];
  readonly opener: Leaf;
  /** Where its children start among the builder's nodes. */
  readonly first: number;
  /** How many backquotes are around its children. */
  readonly backquotes: number;
  skipping: boolean;
  active: boolean;
  forms: number;
  /** How many forms came before the dot, or -1. */
  dotAfter: number;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

function isList(open: Open | undefined): boolean {
  return open?.kind === "list" || open?.kind === "vector";
}

export class TreeBuilder {
  readonly nodes: SyntaxNode[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Those of the current top-level form. */
  readonly labels = new Set<string>();
  private readonly open: Open[] = [];

  constructor(
    private readonly source: Source,
    private readonly features: ReadonlySet<string>,
    /** Is shown each branch as it is finished, unless that is skipped. */
    private readonly review: (branch: Branch) => void,
  ) {}

  private get innermost(): Open | undefined {
    return this.open[this.open.length - 1];
  }

  get skipping(): boolean {
    return this.innermost?.skipping ?? false;
  }

  get backquotes(): number {
    return this.innermost?.backquotes ?? 0;
  }

  /** Where each list starts that is still open. */
  openLists(): number[] {
    return this.open.filter(isList).map(({ opener }: Open) => opener.start);
  }

  report({ start, end }: Span, code: string, message: string, severity: Severity = "error"): void {
    const origin = { range: { source: this.source, start, end }, expansion: undefined };
    this.diagnostics.push({ severity, code, message, origin });
  }

  /** Reports what the reader would not mind in a branch that it skips. */
  reportUnlessSkipped(span: Span, code: string, message: string): void {
    if (!this.skipping) this.report(span, code, message);
  }

  begin(kind: Branch["kind"], opener: Leaf): void {
    if (this.open.length === nestingLimit)
      this.report(opener, "too-deep", `Objects nest more than ${nestingLimit} deep.`);
    const change = kind === "backquote" ? 1 : kind === "unquote" ? -1 : 0;
    const backquotes = kind === "read-eval" ? 0 : Math.max(0, this.backquotes + change);
    const first = this.nodes.push(opener) - 1;
    this.open.push({ kind, opener, first, backquotes, skipping: this.skipping, active: false, forms: 0, dotAfter: -1 });
  }

  /** Adds a node, and finishes each prefix that it completes. */
  add(added: SyntaxNode): void {
    for (let node = added; ; node = this.finish()) {
      const open = this.innermost;
      this.nodes.push(node);
      if (open === undefined && this.labels.size > 0) this.labels.clear();
      if (open === undefined || !isForm(node)) return;
      open.forms++;
      if (open.dotAfter >= 0 && open.forms === open.dotAfter + 2)
        this.reportUnlessSkipped(node, "misplaced-dot", "Only one object may follow the dot in a list.");
      const isFeatureExpression = open.kind === "conditional" && open.forms === 1;
      if (isFeatureExpression) this.decide(open, node);
      if (isFeatureExpression || isList(open)) return;
    }
  }

  dot(leaf: Leaf): void {
    const open = this.innermost;
    if (open?.kind === "list" && open.forms > 0 && open.dotAfter < 0) {
      open.dotAfter = open.forms;
      this.nodes.push(leaf);
    } else {
      this.reportUnlessSkipped(leaf, "misplaced-dot", "A dot is allowed only before the last object of a list.");
      this.add({ ...leaf, kind: "invalid" });
    }
  }

  close(closer: Leaf): void {
    while (this.innermost !== undefined && !isList(this.innermost)) this.abandon(this.innermost);
    const open = this.innermost;
    if (open !== undefined && open.dotAfter === open.forms)
      this.reportUnlessSkipped(closer, "misplaced-dot", "An object must follow the dot in a list.");
    this.nodes.push(closer);
    if (open === undefined) this.report(closer, "unmatched-parenthesis", "This ) closes nothing.");
    else this.add(this.finish());
  }

  abandonAll(): void {
    while (this.innermost !== undefined) this.abandon(this.innermost);
  }

  private abandon(open: Open): void {
    const { opener } = open;
    // Past the limit there is one diagnostic for all.
    if (this.open.length <= nestingLimit) {
      if (isList(open)) this.report(opener, "unclosed", "This list is never closed.");
      else
        this.report(
          opener,
          "missing-form",
          `A form must follow ${opener.text}${open.forms > 0 ? " and its feature expression" : ""}.`,
        );
    }
    this.add(this.finish());
  }

  private decide(open: Open, expression: SyntaxNode): void {
    const holds = featureHolds(expression, this.features);
    if (holds === undefined)
      this.reportUnlessSkipped(expression, "invalid-feature", "This is not a feature expression.");
    open.active = (holds ?? false) === open.opener.text.endsWith("+");
    open.skipping ||= !open.active;
  }

  private finish(): Branch {
    const [{ kind, opener, first, active, skipping }] = this.open.splice(-1);
    const children = this.nodes.splice(first);
    const { start } = opener;
    const { end } = children[children.length - 1];
    const branch: Branch =
      kind === "conditional" ? { kind, start, end, children, active } : { kind, start, end, children };
    if (!skipping) this.review(branch);
    return branch;
  }
}
