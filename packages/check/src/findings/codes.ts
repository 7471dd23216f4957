// Every kind of finding. The manual, SARIF's rules and the project file's `severity` all go by this table.

/** An error is a build that fails or behaves otherwise. A warning is a risk, or fails on other implementations. */
export type Severity = "error" | "warning";

export interface CodeDescription {
  /** That of most findings of the kind. A rule gives another where it has more evidence, or less. */
  readonly severity: Severity;
  readonly title: string;
  readonly help: string;
}

const error = (title: string, help: string): CodeDescription => ({ severity: "error", title, help });
const warning = (title: string, help: string): CodeDescription => ({ severity: "warning", title, help });

export const codes = {
  "needed-while-compiling": error(
    "The compiler needs something that is made only at load time",
    "Make the form that makes it run at compile time too, or move that form to an earlier file.",
  ),
  "not-at-top-level": error(
    "A definition stands inside another form, where the compiler does not heed it",
    "Put the definition at top level, or make the outer form run at compile time too.",
  ),
  "defined-too-late": error(
    "Something is defined after the code that needs it",
    "Move the definition, or its file, before the first use.",
  ),
  "missing-from-compiled-file": error(
    "Something that is needed at run time is left out of the compiled file",
    "Make the form run when the compiled file is loaded too.",
  ),
  "missing-from-source": error(
    "Something that is needed is skipped when the source is loaded",
    "Make the form run when the source is loaded too.",
  ),
  "expander-side-effect": error(
    "A macro changes something while it expands, and the compiled file lacks the change",
    "Put the effect in the code that the macro returns.",
  ),
  "needs-earlier-compilation": error(
    "A file compiles rightly only in the image that has just compiled another",
    "Put what the earlier compilation leaves behind into its compiled file.",
  ),
  "breaks-in-client": warning(
    "One exported macro needs, while it expands, what another makes only at load time",
    "Have the defining macro expand into code that runs at all three times.",
  ),
  "missing-dependency": error(
    "A system uses another that it does not depend on",
    "Add the other system to :depends-on.",
  ),
  "undeclared-dependency": warning(
    "A file needs another that it does not depend on",
    "Add the other file to the component's :depends-on, or make the components serial.",
  ),
  "undefined-function": warning(
    "A function is called that no file defines",
    "Define the function, correct its name, or depend on the library that has it.",
  ),
  "missing-in-package": warning(
    "A file is read in whatever package is current",
    "Start the file with an in-package form.",
  ),
  "defined-twice": warning("A function or macro is defined twice", "Remove or rename one of the definitions."),
  "wrong-argument-count": warning(
    "A function is called with a number of arguments that it does not take",
    "Correct the call or the function.",
  ),
  "unwritable-literal": error(
    "The code holds an object that cannot be written to a compiled file",
    "Put a form that makes the object in its place, or give its class a load form.",
  ),
  "modified-literal": warning(
    "A literal is modified",
    "Make a fresh object at run time, or copy the literal before changing it.",
  ),
  "constant-not-eql": warning(
    "A constant gets another value when its form is evaluated again",
    "Keep the first value if the name is bound already, or use DEFPARAMETER.",
  ),
  "constant-while-compiling": warning(
    "The compiler needs the value of a constant of the same file",
    "Make the DEFCONSTANT run at compile time too.",
  ),
  "generated-name": warning(
    "An interned name comes from a counter of the compiling image",
    "Derive the name from the macro's arguments, or use a symbol that is in no package.",
  ),
  "leaked-setting": warning(
    "A file leaves a setting of its caller changed",
    "Change a copy, or put the old value back at the end of the file.",
  ),
  "depends-on-settings": warning(
    "The build goes wrong under another builder's settings",
    "Write the code so that the setting does not matter.",
  ),
  "depends-on-current-file": error(
    "The name of the current file is asked for at a time when it is another, or none",
    "Take the source file's name at compile time.",
  ),
  "evaluated-twice": error(
    "A form goes wrong when the image that compiled it loads it",
    "Make the form safe to evaluate twice, or keep the compiler from evaluating it.",
  ),
  "builds-differ": error(
    "A form behaves otherwise in one build, for a reason that could not be traced",
    "Look for state that the compiler does not have, such as in a closure or a file, or for a literal whose identity matters.",
  ),
  "always-fails": error(
    "A form fails however it is built",
    "Correct the form, or name the files that it needs before this one.",
  ),
  "compiler-warning": error("The compiler gives a full warning", "Correct the form: a warning fails the build."),
  "syntax-error": error("The text cannot be read", "Correct the text; the file cannot be compiled until then."),
  "time-limit": error("A form ran past the time limit", "If it does end, allow it longer with --time-limit."),
  "compile-only-require": error(
    "A library that is needed at run time is required only for the compiler",
    "Require the library at top level, or autoload the function.",
  ),
  "macro-library-not-loaded": error(
    "A macro's library is not loaded while its use is compiled",
    "Require the library at top level, before the use.",
  ),
  "let-of-undeclared-variable": error(
    "A special variable is bound before the compiler has seen it declared",
    "Declare the variable with defvar before the binding.",
  ),
  "library-not-required": warning(
    "A function's library is never required",
    "Require the library at top level, or autoload the function.",
  ),
  "emacs-differs": warning(
    "Emacs treats the form otherwise than its manual says",
    "Use a form on which the two agree.",
  ),
} as const satisfies Record<string, CodeDescription>;

export type FindingCode = keyof typeof codes;

export function isFindingCode(text: string): text is FindingCode {
  return Object.hasOwn(codes, text);
}
