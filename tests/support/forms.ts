// The passes with no image: a standalone reader, and an expander host that is a fake.
import type { PassContext } from "@situ-lisp/compiler";
import type { Node } from "@situ-lisp/expander";
import {
  Environment,
  type ExpanderHost,
  type ExpansionContext,
  expandForm,
  type Macro,
  macros,
  type Syntax,
} from "@situ-lisp/expander/internal";
import { type Diagnostic, type LispSymbol, Source, type Value } from "@situ-lisp/reader";
import {
  Definitions,
  destructure,
  Ranges,
  Reader,
  StandaloneClient,
  showForm,
  TextInput,
} from "@situ-lisp/reader/internal";

export function read(text: string, client = new StandaloneClient()): Syntax & { ranges: Ranges } {
  const input = new TextInput(text);
  const ranges = new Ranges(new Source("test.lisp", text));
  input.ranges = ranges;
  const reader = new Reader(input, client);
  const form = reader.readObject();
  return { form, origin: { range: reader.lastRange, expansion: undefined }, ranges };
}

/** A world in which a local macro expands into the last form of its body, unevaluated. */
export class FakeWorld implements ExpanderHost {
  readonly client = new StandaloneClient();
  readonly definitions: Definitions;
  readonly environment = new Environment(this);
  readonly diagnostics: Diagnostic[] = [];
  readonly events: string[] = [];

  constructor(library?: Definitions) {
    this.definitions = new Definitions(library);
  }

  symbol(name: string) {
    return read(name, this.client).form as LispSymbol;
  }

  /** A macro that always expands into one text. */
  macro(expansion: string): Macro {
    return { expand: () => read(expansion, this.client).form };
  }

  defineMacro(name: string, expansion: string) {
    this.definitions.set(macros, this.symbol(name), this.macro(expansion));
  }

  applyMacro(macro: Macro, form: Value, environment: Environment) {
    this.events.push(`expand ${showForm(form)}`);
    return macro.expand(form, environment);
  }

  makeLocalMacro(definition: Value): Macro {
    const [, , body] = destructure("name lambda-list &body forms", definition);
    return { expand: () => body[body.length - 1] };
  }

  bindSpecials(names: readonly LispSymbol[]) {
    this.events.push(`bind ${names.map(({ name }) => name)}`);
    return () => void this.events.push("unbind");
  }

  context(ranges: Ranges | undefined, optimize = true): ExpansionContext {
    return {
      ranges,
      optimize,
      report: (diagnostic) => this.diagnostics.push(diagnostic),
      runMacro: (macro, { form }, environment) => this.applyMacro(macro, form, environment),
    };
  }

  passContext(): PassContext {
    const { report, runMacro } = this.context(undefined);
    return { environment: this.environment, report, hooks: { runMacro, expandType: (type) => type } };
  }

  expand(text: string, optimize = true): Node {
    const syntax = read(text, this.client);
    return expandForm(syntax, this.environment, this.context(syntax.ranges, optimize));
  }
}

export const treeOf = (text: string) => new FakeWorld().expand(text);
