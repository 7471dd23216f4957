// A minor mode is a variable, a hook and a function that sets the one and runs the other. Lighters and keymaps,
// which only an editor could use, are not evaluated.
import { Cons, findKeyword, gensym, isKeyword, NIL, type Value } from "@situ-lisp/reader/internal";
import { asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

export const minorModes = new Section();

function splitKeywords(parts: readonly Value[]): { keywords: Value[]; body: Value[] } {
  let end = 0;
  while (end < parts.length && isKeyword(parts[end])) end += 2;
  return { keywords: parts.slice(0, end), body: parts.slice(end) };
}

function relatedName(mode: Value, suffix: string): Value {
  return internName(symbolName(asSymbol(mode)) + suffix);
}

/** The form that defines a mode's variable. */
function modeVariable(mode: Value, initial: Value, isGlobal: boolean): Value {
  if (!isGlobal) return elisp`(defvar-local ${mode} ${initial})`;
  return elisp`(defcustom ${mode} ${initial} nil :type 'boolean :set #'custom-set-minor-mode :initialize #'custom-initialize-default)`;
}

minorModes.defineMacro(
  "define-minor-mode",
  "mode documentation &rest keywords-and-body",
  (_, mode, documentation, parts) => {
    // Before the keywords, the old style has up to three values: the initial one, the lighter and the keymap.
    const keywordsAt = parts.slice(0, 3).findIndex(isKeyword);
    const positional = parts.slice(0, keywordsAt < 0 ? 3 : keywordsAt);
    const { keywords, body } = splitKeywords(parts.slice(positional.length));
    const option = (name: string): Value | undefined => findKeyword(el(name), keywords);
    const [hook, argument, state] = [relatedName(mode, "-hook"), gensym("argument"), gensym("state")];
    // `:variable` is a place, or a form that reads the state consed onto a function that sets it.
    const place = option(":variable") ?? mode;
    const hasSetter =
      place instanceof Cons && place.cdr !== NIL && (!(place.cdr instanceof Cons) || place.cdr.car === el("lambda"));
    const getter = hasSetter ? place.car : place;
    const isGlobal = (option(":global") ?? NIL) !== NIL;
    return elisp`(progn
    ${place === mode ? modeVariable(mode, option(":init-value") ?? positional[0] ?? NIL, isGlobal) : []}
    (defvar ${hook} nil)
    (defun ${mode} (&optional ${argument})
      ${documentation === NIL ? [] : [documentation]}
      ${option(":interactive") === NIL ? [] : elisp`(interactive (list 'toggle))`}
      (let ((${state} (if (eq ${argument} 'toggle) (not ${getter}) (not (and (numberp ${argument}) (< ${argument} 1))))))
        ${hasSetter ? elisp`(funcall #'${place.cdr} ${state})` : elisp`(setf ${place} ${state})`})
      ${body}
      (run-hooks '${hook} (if ${getter} '${relatedName(mode, "-on-hook")} '${relatedName(mode, "-off-hook")}))
      ${option(":after-hook") ?? []}
      ${getter}))`;
  },
);

minorModes.defineFunction("custom-set-minor-mode", "mode value", (image, mode, value) =>
  image.toFunction(mode)(value === NIL ? 0 : 1),
);

// It acts on the buffers that exist, as no major mode is ever started in a new one.
minorModes.defineMacro(
  "define-globalized-minor-mode",
  "global-mode mode turn-on &rest keywords-and-body",
  (_, globalMode, mode, turnOn, parts) => {
    const { keywords, body } = splitKeywords(parts);
    const buffer = gensym("buffer");
    return elisp`(define-minor-mode ${globalMode} ${`Toggle \`${symbolName(asSymbol(mode))}' in all buffers.`} :global t ${keywords}
                 (dolist (${buffer} (buffer-list))
                   (with-current-buffer ${buffer}
                     (if ${globalMode} (funcall #'${turnOn}) (if (bound-and-true-p ${mode}) (${mode} -1)))))
                 ${body})`;
  },
);
minorModes.defineMacroAlias("define-global-minor-mode", "define-globalized-minor-mode");
