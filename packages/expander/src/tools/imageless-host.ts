// Top-level processing with no image. A text's own macros are known by name, but their calls stay unexpanded.
import {
  type Diagnostic,
  isForm,
  isProperList,
  type LispSymbol,
  listItems,
  NIL,
  parse,
  type Range,
  type Source,
  type SyntaxNode,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  Definitions,
  Fault,
  FormMaker,
  isStackOverflow,
  Journal,
  programError,
  Ranges,
  showForm,
  TolerantClient,
} from "@situ-lisp/reader/internal";
import { Environment, type ExpanderHost, type Macro } from "../environment.ts";
import type { ExpansionContext } from "../syntax.ts";
import { topLevelSteps } from "../top-level/steps.ts";
import type { StepWatcher } from "./describe-expansion.ts";
import { MacroHost } from "./macro-host.ts";
import { tooDeep } from "./tracer.ts";

const needsImage = "Give the tool an image to have the text's own code run.";
const standInMessages: Readonly<Partial<Record<SyntaxNode["kind"], string>>> = {
  "read-eval": "This #. is not run, so a string stands in for its value.",
  "label-reference": "This label is not followed, as the form would be circular or huge, so a string stands in for it.",
};
const mostObjectsPrinted = 100_000;

/** A macro of the text's own, which cannot be run. */
export class UnrunMacro implements Macro {
  constructor(readonly definition: Value) {}

  expand(form: Value): never {
    const fault = programError`The macro ${form instanceof Cons ? form.car : form} is not run, so this form is not expanded.`;
    fault.hint = needsImage;
    throw fault;
  }
}

/** Does what a function would do at compile time, as far as its argument forms tell. */
export type Effect = (host: ImagelessHost, args: readonly Value[]) => void;

export interface ImagelessDialect {
  readonly library: Definitions;
  readonly features: readonly string[];
  /** By the function's name. */
  readonly effects: ReadonlyMap<Value, Effect>;
  print(host: ImagelessHost, form: Value): string;
}

/** With no dialect there are only the special operators. */
export class ImagelessHost extends MacroHost implements ExpanderHost {
  readonly client = new TolerantClient();
  readonly definitions: Definitions;
  private journal: Journal | undefined = undefined;

  constructor(private readonly dialect?: ImagelessDialect) {
    super();
    this.definitions = new Definitions(dialect?.library);
  }

  applyMacro(macro: Macro, form: Value, environment: Environment): Value {
    return macro.expand(form, environment);
  }

  makeLocalMacro(definition: Value): Macro {
    return new UnrunMacro(definition);
  }

  intern(name: string): LispSymbol {
    return this.client.intern(name, this.client.currentPackage());
  }

  /** Only a program's own macros could see the bindings. */
  bindSpecials(): () => void {
    return () => undefined;
  }

  snapshot(): () => void {
    this.journal ??= new Journal(this.definitions, this.client.packages);
    return this.journal.snapshot();
  }

  packageName(): string {
    return this.client.currentPackage().name;
  }

  print(form: Value): string {
    return this.dialect?.print(this, form) ?? showForm(form, mostObjectsPrinted);
  }

  process(source: Source, watcher: StepWatcher): Diagnostic[] {
    const tree = parse(source, { features: this.dialect?.features });
    const diagnostics: Diagnostic[] = [];
    const outerPackage = this.client.current;
    const last = tree.children.filter(isForm).find((node: SyntaxNode): boolean => {
      try {
        this.processForm(node, source, watcher, diagnostics);
        return watcher.formDone() === "stop";
      } catch (thrown: unknown) {
        if (!isStackOverflow(thrown)) throw thrown;
        diagnostics.push({ severity: "error", code: "too-deep", message: tooDeep, origin: originOf(source, node) });
        return false;
      }
    });
    this.client.current = outerPackage;
    const wereRead = tree.diagnostics.filter(({ origin }) => (origin.range?.start ?? 0) < (last?.end ?? Infinity));
    return [...wereRead, ...diagnostics];
  }

  private processForm(node: SyntaxNode, source: Source, watcher: StepWatcher, diagnostics: Diagnostic[]): void {
    const ranges = new Ranges(source);
    const maker = new FormMaker(this.client, ranges);
    const { form, range } = maker.make(node);
    for (const unread of maker.unread) {
      const message = standInMessages[unread.kind];
      if (message === undefined) continue;
      diagnostics.push({
        severity: "style-warning",
        code: "not-run",
        message,
        origin: originOf(source, unread),
        hint: needsImage,
      });
    }
    const context: ExpansionContext = {
      ranges,
      optimize: false,
      report: (found: Diagnostic) =>
        diagnostics.push(found.hint === needsImage ? { ...found, severity: "style-warning", code: "not-run" } : found),
      runMacro: (macro, call, environment) => macro.expand(call.form, environment),
    };
    const syntax = { form, origin: { range, expansion: undefined } };
    for (const step of topLevelSteps(syntax, new Environment(this), "not-compile-time", context)) {
      watcher.step(step, context);
      if (step.evaluate) this.evaluate(step.form);
    }
  }

  private evaluate(form: Value): void {
    const [name = NIL, ...args] = isProperList(form) ? listItems(form) : [];
    try {
      this.dialect?.effects.get(name)?.(this, args);
    } catch (thrown: unknown) {
      // An argument that is not a constant cannot be known, and then the form has no effect.
      if (!(thrown instanceof Fault)) throw thrown;
    }
  }
}

function originOf(source: Source, { start, end }: SyntaxNode): { range: Range; expansion: undefined } {
  return { range: { source, start, end }, expansion: undefined };
}
