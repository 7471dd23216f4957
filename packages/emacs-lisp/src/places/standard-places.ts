// The places that the library's functions and special forms are.
import { gensym, listOf, NIL, type Value } from "@situ-lisp/reader";
import { destructure, formItems } from "@situ-lisp/reader/internal";
import { onceOnly } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { accessorPlace, type PlaceExpander, places, withCopyable, withPlace } from "./protocol.ts";

export const standardPlaces = new Section();

function definePlace(name: string, expander: PlaceExpander): void {
  standardPlaces.define(places, name, expander);
}

function defineSetter(name: string, store: (value: Value, ...args: Value[]) => Value): void {
  definePlace(name, accessorPlace(el(name), store));
}

/** A place that is another one, spelled differently. */
function defineSynonym(name: string, rewrite: (...args: Value[]) => Value): void {
  definePlace(name, (args, use, environment) => withPlace(rewrite(...args), environment, use));
}

/** The functions that take the accessor's arguments and then the new value. */
const simpleSetters: Readonly<Record<string, string>> = {
  aref: "aset",
  car: "setcar",
  cdr: "setcdr",
  "default-value": "set-default",
  get: "put",
  "function-get": "function-put",
  getenv: "setenv",
  "symbol-function": "fset",
  "symbol-plist": "setplist",
  "symbol-value": "set",
  point: "goto-char",
  "current-buffer": "set-buffer",
  "match-data": "set-match-data",
};

for (const [name, setter] of Object.entries(simpleSetters)) {
  defineSetter(name, (value, ...args) => elisp`(${el(setter)} ${args} ${value})`);
}

for (let length = 2; length <= 4; length++) {
  for (let bits = 0; bits < 2 ** length; bits++) {
    const path = bits.toString(2).padStart(length, "0").replaceAll("0", "a").replaceAll("1", "d");
    for (const prefix of length === 2 ? [""] : ["", "cl-"])
      defineSynonym(
        `${prefix}c${path}r`,
        (...args) => elisp`(${el(`c${path[0]}r`)} (${el(`c${path.slice(1)}r`)} ${args}))`,
      );
  }
}

"first second third fourth fifth sixth seventh eighth ninth tenth".split(" ").forEach((name: string, index: number) => {
  defineSynonym(`cl-${name}`, (...args) => elisp`(nth ${index} ${args})`);
});

defineSynonym("cl-rest", (...args) => elisp`(cdr ${args})`);
defineSynonym("cl-svref", (...args) => elisp`(aref ${args})`);
defineSynonym("seq-elt", (...args) => elisp`(elt ${args})`);

defineSetter("nth", (value, ...args) => elisp`(setcar (nthcdr ${args}) ${value})`);
defineSetter("cl-get", (value, ...args) => elisp`(put ${args.slice(0, 2)} ${value})`);
defineSetter("gethash", (value, ...args) => elisp`(puthash ${args.slice(0, 1)} ${value} ${args.slice(1, 2)})`);
defineSetter("gv-deref", (value, ...args) => elisp`(funcall (cdr ${args}) ${value})`);
defineSetter("buffer-string", (form) => withCopyable(form, (value) => elisp`(progn (erase-buffer) (insert ${value}))`));

defineSetter("elt", (form, sequence = NIL, index = NIL) =>
  withCopyable(
    form,
    (value) =>
      elisp`(if (listp ${sequence}) (setcar (nthcdr ${index} ${sequence}) ${value}) (aset ${sequence} ${index} ${value}))`,
  ),
);

defineSetter("cl-subseq", (form, sequence = NIL, start = NIL, end = NIL) =>
  withCopyable(
    form,
    (value) => elisp`(progn (cl-replace ${sequence} ${value} :start1 ${start} :end1 ${end}) ${value})`,
  ),
);

// The places from here on may have to store into the place that holds the list or string.

definePlace("nthcdr", (args, use, environment) => {
  const [indexForm, place] = destructure("index list", listOf(args));
  return onceOnly([indexForm], (index) =>
    withPlace(place, environment, (list, setList) =>
      use(elisp`(nthcdr ${index} ${list})`, (form) =>
        withCopyable(
          form,
          (value) => elisp`(if (<= ${index} 0) ${setList(value)} (setcdr (nthcdr (1- ${index}) ${list}) ${value}))`,
        ),
      ),
    ),
  );
});

definePlace("substring", (args, use, environment) => {
  const [place, fromForm = NIL, toForm = NIL] = destructure("string &optional from to", listOf(args));
  return withPlace(place, environment, (text, setText) =>
    onceOnly([fromForm, toForm], (from, to) =>
      use(elisp`(substring ${text} ${from} ${to})`, (form) =>
        withCopyable(form, (value) => {
          const spliced = elisp`(concat (substring ${text} 0 (or ${from} 0)) ${value} (and ${to} (substring ${text} ${to})))`;
          return elisp`(progn ${setText(spliced)} ${value})`;
        }),
      ),
    ),
  );
});

definePlace("alist-get", (args, use, environment) => {
  const [keyForm, place, ...options] = destructure("key alist &optional default remove test", listOf(args));
  const entry = gensym("entry");
  return onceOnly([keyForm], (key) =>
    withPlace(place, environment, (alist, setAlist) =>
      onceOnly(
        options.map((option) => option ?? NIL),
        (fallback, remove, test) => {
          const store = (value: Value): Value =>
            elisp`(progn (cond ((and ${remove} (eql ${value} ${fallback})) (if ${entry} ${setAlist(elisp`(delq ${entry} ${alist})`)}))
                             (${entry} (setcdr ${entry} ${value}))
                             (t ${setAlist(elisp`(cons (setq ${entry} (cons ${key} ${value})) ${alist})`)}))
                       ${value})`;
          return elisp`(let ((${entry} (if ${test} (assoc ${key} ${alist} ${test}) (assq ${key} ${alist}))))
                       ${use(elisp`(if ${entry} (cdr ${entry}) ${fallback})`, (form) => withCopyable(form, store))})`;
        },
      ),
    ),
  );
});

/** A new property goes to the front. Storing one gives the value for `cl-getf`, but the whole list for `plist-get`. */
function propertyPlace(givesValue: boolean): PlaceExpander {
  return (args, use, environment) => {
    const [place, keyForm, fallbackForm = NIL] = destructure("plist property &optional default", listOf(args));
    const tail = gensym("tail");
    return withPlace(place, environment, (plist, setPlist) =>
      onceOnly([keyForm, fallbackForm], (key, fallback) => {
        const store = (value: Value): Value =>
          elisp`(let ((${tail} (cdr (plist-member ${plist} ${key}))))
                  (if ${tail} (setcar ${tail} ${value}) ${setPlist(elisp`(cons ${key} (cons ${value} ${plist}))`)} ${givesValue ? [value] : []}))`;
        const getter = givesValue ? elisp`(cl-getf ${plist} ${key} ${fallback})` : elisp`(plist-get ${plist} ${key})`;
        return use(getter, (form) => withCopyable(form, store));
      }),
    );
  };
}

definePlace("plist-get", propertyPlace(false));
definePlace("cl-getf", propertyPlace(true));

definePlace("cons", (args, use, environment) => {
  const [first, rest] = destructure("car cdr", listOf(args));
  return withPlace(first, environment, (head, setHead) =>
    withPlace(rest, environment, (tail, setTail) =>
      use(elisp`(cons ${head} ${tail})`, (form) =>
        onceOnly([form], (value) => elisp`(progn ${setHead(elisp`(car ${value})`)} ${setTail(elisp`(cdr ${value})`)})`),
      ),
    ),
  );
});

/** Storing true makes the place the value; storing nil makes it nil, if it was the value. */
definePlace("eq", (args, use, environment) => {
  const [place, other] = destructure("place value", listOf(args));
  return withPlace(place, environment, (getter, setter) =>
    onceOnly([other], (value) =>
      use(
        elisp`(eq ${getter} ${value})`,
        (truth) => elisp`(cond (${truth} ${setter(value)}) ((eq ${getter} ${value}) ${setter(NIL)}))`,
      ),
    ),
  );
});

// A control structure is a place if the forms that give its value are.

const lastIsPlace: PlaceExpander = (forms, use, environment) => {
  return listOf([...forms.slice(0, -1), withPlace(forms.at(-1) ?? NIL, environment, use)]);
};

for (const operator of ["progn", "let", "let*"]) {
  definePlace(operator, (args, use, environment) => elisp`(${el(operator)} . ${lastIsPlace(args, use, environment)})`);
}

definePlace("if", (args, use, environment) => {
  const [test, consequent, alternative] = destructure("test then &body else", listOf(args));
  return elisp`(if ${test} ${withPlace(consequent, environment, use)} . ${lastIsPlace(alternative, use, environment)})`;
});

definePlace("cond", (clauses, use, environment) => {
  const open = (clause: Value): Value => {
    const [test = NIL, ...forms] = formItems(clause);
    return forms.length === 0
      ? elisp`(${test} ${withPlace(test, environment, use)})`
      : lastIsPlace([test, ...forms], use, environment);
  };
  return elisp`(cond ${clauses.map(open)})`;
});

defineSetter("buffer-substring", (form, start = NIL, end = NIL) =>
  withCopyable(
    form,
    (value) => elisp`(save-excursion (delete-region ${start} ${end}) (goto-char ${start}) (insert ${value}) ${value})`,
  ),
);
