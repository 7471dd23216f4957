// What a macro can ask of its environment: the image, the kind of binding, and what the code is being expanded for.
import { Environment, type ExpanderHost, type Macro } from "@situ-lisp/expander/internal";
import type { LispSymbol, Value } from "@situ-lisp/reader";
import { type Definitions, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { el, elisp, internName } from "./symbols.ts";

/**
 * "top-level": the form is a top-level form, whose fate the eval-when table has yet to decide. Below that, code is
 * "interpreted" (it behaves as Emacs's interpreter makes it), "compiled" by `byte-compile`, or "compiled-to-file".
 */
export type Phase = "top-level" | "interpreted" | "compiled" | "compiled-to-file";

/** What a file, or one call of `eval`, is evaluated or compiled with. */
export interface Unit {
  readonly image: Image;
  /** Over the image's: what holds for this file alone, such as `(defvar name)` and the compiler's private macros. */
  readonly definitions: Definitions;
  readonly lexical: boolean;
  /** The functions that the unit's text goes on to define, as far as a glance shows. Their calls can be made quicker. */
  readonly foreseenFunctions?: ReadonlySet<string>;
  /** Set for a file of Emacs's own, which Emacs has compiled: nothing that is declared later changes its meaning. */
  readonly isLibrary?: boolean;
}

export abstract class EmacsHost implements ExpanderHost {
  readonly hidesSpecials = true;

  constructor(
    readonly unit: Unit,
    readonly phase: Phase,
  ) {}

  get definitions(): Definitions {
    return this.unit.definitions;
  }

  applyMacro(macro: Macro, form: Value, environment: Environment): Value {
    const { observer } = this.unit.image;
    const expand = (): Value => macro.expand(form, environment);
    return observer === undefined || macro.function === undefined ? expand() : observer.expanding(form, expand);
  }

  intern(name: string): LispSymbol {
    return internName(name);
  }

  bindSpecials(): never {
    throw simpleError`Emacs Lisp has no compiler-let.`;
  }

  abstract makeLocalMacro(definition: Value, environment: Environment): Macro;

  /** Evaluates a form now. It sees the environment's macros, but none of its variables. */
  abstract evaluate(form: Value, environment: Environment): Value;
}

export function hostOf({ host }: Environment): EmacsHost {
  if (host instanceof EmacsHost) return host;
  throw simpleError`An Emacs Lisp macro was expanded in an environment of another dialect.`;
}

export function imageOf(environment: Environment): Image {
  return hostOf(environment).unit.image;
}

export function phaseOf(environment: Environment): Phase {
  return hostOf(environment).phase;
}

/** The body of an inlined function says, by a quality, how its own file binds. */
export function isLexical(environment: Environment): boolean {
  const declared = environment.lookup("qualities", el("%lexical"));
  return declared === undefined ? hostOf(environment).unit.lexical : declared > 0;
}

/** The image's empty environment, with lexical binding. It is kept in a variable, as importing it would make a circle. */
export function globalEnvironment(image: Image): Environment {
  const environment = image.value(el("%global-environment"));
  if (environment instanceof Environment) return environment;
  throw simpleError`The image has no global environment.`;
}

/** Emacs compiles a file's macro before it uses it, so the expander can call a `defsubst` that is not defined yet. */
export function asIfCompiled(form: Value): Value {
  return elisp`(core:let () (core:declare (core:optimize (%inlining 1))) ${form})`;
}

export function inlinesCalls(environment: Environment): boolean {
  return phaseOf(environment) !== "interpreted" || environment.lookup("qualities", el("%inlining")) !== undefined;
}
