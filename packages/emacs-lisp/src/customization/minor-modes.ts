// A minor mode is a variable, a hook, a function that sets the one and runs the other, and perhaps a keymap.
import { car, cdr, gensym, isKeyword, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, findKeyword, LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { keymapOf } from "../keymaps/keymap.ts";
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
    const [keymap, map] = [option(":keymap") ?? positional[2] ?? NIL, relatedName(mode, "-map")];
    // A keymap that needs what Situ lacks does not keep the mode from being defined.
    const keymapDefinition =
      keymap instanceof Cons
        ? elisp`(defvar ${map} (condition-case nil (%mode-keymap ${keymap}) (situ-lacks-function nil)))`
        : [];
    const mapName = keymap instanceof LispSymbol && keymap !== NIL ? keymap : map;
    return elisp`(progn
    ${place === mode ? modeVariable(mode, option(":init-value") ?? positional[0] ?? NIL, isGlobal) : []}
    (defvar ${hook} nil)
    (defun ${mode} (&optional ${argument})
      ${documentation === NIL ? [] : [documentation]}
      ${option(":interactive") === NIL ? [] : elisp`(interactive (list (if current-prefix-arg (prefix-numeric-value current-prefix-arg) 'toggle)))`}
      (let ((${state} (if (eq ${argument} 'toggle) (not ${getter}) (not (and (numberp ${argument}) (< ${argument} 1))))))
        ${hasSetter ? elisp`(funcall #'${place.cdr} ${state})` : elisp`(setf ${place} ${state})`}
        (%note-minor-mode '${mode} ${state} ${isGlobal}))
      ${body}
      (run-hooks '${hook} (if ${getter} '${relatedName(mode, "-on-hook")} '${relatedName(mode, "-off-hook")}))
      ${option(":after-hook") ?? []}
      ${getter})
    ${keymapDefinition}
    (%add-minor-mode '${getter instanceof LispSymbol ? getter : mode} '${option(":lighter") ?? positional[1] ?? NIL} (bound-and-true-p ${mapName}))
    '${mode})`;
  },
);

/** Given a keymap, or an alist of keys and their commands. */
minorModes.defineFunction("%mode-keymap", "keymap", (image, given) => {
  if (keymapOf(image, given) !== undefined) return given;
  const keymap = image.call(el("make-sparse-keymap"));
  for (const binding of listItems(given).reverse()) image.call(el("define-key"), keymap, car(binding), cdr(binding));
  return keymap;
});

function changeList(image: Image, name: string, change: (items: Value[]) => Value[]): void {
  image.setValue(el(name), listOf(change(listItems(image.cell(el(name)).value ?? NIL))));
}

minorModes.defineFunction("%add-minor-mode", "mode lighter keymap", (image, mode, lighter, keymap) => {
  const enter = (name: string, entry: Value): void =>
    changeList(image, name, (entries) => [entry, ...entries.filter((each: Value) => car(each) !== mode)]);
  changeList(image, "minor-mode-list", (modes) => (modes.includes(mode) ? modes : [mode, ...modes]));
  if (lighter !== NIL) enter("minor-mode-alist", list(mode, lighter));
  if (keymap !== NIL) enter("minor-mode-map-alist", new Cons(mode, keymap));
  return NIL;
});
minorModes.defineFunction("%note-minor-mode", "mode state global", (image, mode, state, isGlobal) => {
  const name = isGlobal === NIL ? "local-minor-modes" : "global-minor-modes";
  changeList(image, name, (modes) => [
    ...(state === NIL ? [] : [mode]),
    ...modes.filter((each: Value) => each !== mode),
  ]);
  return NIL;
});
for (const name of ["minor-mode-list", "minor-mode-alist", "global-minor-modes"])
  minorModes.defineVariable(name, () => NIL);

minorModes.defineFunction("custom-set-minor-mode", "mode value", (image, mode, value) =>
  image.toFunction(mode)(value === NIL ? 0 : 1),
);

minorModes.defineMacro(
  "define-globalized-minor-mode",
  "global-mode mode turn-on &rest keywords-and-body",
  (_, globalMode, mode, turnOn, parts) => {
    const { keywords, body } = splitKeywords(parts);
    const buffer = gensym("buffer");
    const [enable, modes] = [relatedName(globalMode, "-enable-in-buffers"), findKeyword(el(":predicate"), keywords)];
    const option = internName(symbolName(asSymbol(globalMode)).replace(/(-mode)?$/, "-modes"));
    const isWanted =
      modes === undefined
        ? T
        : elisp`(or (not (fboundp 'easy-mmode--globalized-predicate-p)) (funcall (intern "easy-mmode--globalized-predicate-p") ${option}))`;
    return elisp`(progn
      ${modes === undefined ? [] : elisp`(defvar ${option} ${modes})`}
      (defun ${enable} () (if ${isWanted} (funcall #'${turnOn})))
      (define-minor-mode ${globalMode} ${`Toggle \`${symbolName(asSymbol(mode))}' in all buffers.`} :global t ${keywords}
        (funcall (if ${globalMode} #'add-hook #'remove-hook) 'after-change-major-mode-hook #'${enable})
        (dolist (${buffer} (buffer-list))
          (with-current-buffer ${buffer}
            (if ${globalMode} (${enable}) (if (bound-and-true-p ${mode}) (${mode} -1)))))
        ${body}))`;
  },
);
minorModes.defineMacroAlias("define-global-minor-mode", "define-globalized-minor-mode");
