import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const success = (stdout: string) => ({ status: 0, stdout, stderr: "" });

const cases = [
  [`(split-string "a.b.c" :separator "." :max 2)`, `("a.b" "c")`],
  [`(list (version< "1.9" "1.10") (version<= "1.0" "1") (parse-version "1.x"))`, "(T NIL NIL)"],
  [`(namestring (subpathname "/a/b/c.d" "e/f.g" :type "h"))`, `"/a/b/e/f.g.h"`],
  [`(native-namestring (ensure-directory-pathname "/a/b.c"))`, `"/a/b.c/"`],
  [`(list (subpathp #p"/a/b/c.d" #p"/a/") (subpathp #p"/ab/c" #p"/a/"))`, `(#P"b/c.d" NIL)`],
  [`(pathname-parent-directory-pathname #p"/a/b/c")`, `#P"/a/"`],
  [`(list (read-file-lines "data/a.txt") (read-file-form "data/a.txt" :at 1))`, `(("1" "(2)") (2))`],
  [`(mapcar #'file-namestring (directory-files "data/"))`, `("a.txt")`],
  [`(list (file-exists-p "data") (and (directory-exists-p "data") t))`, "(NIL T)"],
  [`(with-current-directory ("data/") (read-file-line "a.txt"))`, `"1"`],
  [
    `(with-temporary-file (:stream s :pathname p :directory "tmp/") (princ 1 s) :close-stream (read-file-string p))`,
    `"1"`,
  ],
  [`(directory-files "tmp/")`, "NIL"],
  [`(nest (if-let ((a 1) (b 2))) (while-collecting (c) (c a) (c b)))`, "(1 2)"],
  [`(frob-substrings "a<b&c" '("&" "<") (lambda (match emit) (funcall emit (strcat match match))))`, `"a<<b&&c"`],
  [`(escape-sh-command '("ls" "a b" "$x"))`, `"ls \\"a b\\" \\"\\\\$x\\""`],
  [
    `(list (next-version "1.9") (lexicographic< #'< '(1 2) '(1 2 0)) (lexicographic<= #'< '(2) '(1 5)))`,
    `("1.10" T NIL)`,
  ],
  [`(progn (setf (getenv "PLACES") "/a::/b/") (getenv-pathnames "PLACES"))`, `(#P"/a" NIL #P"/b/")`],
  [`(with-input (s "1 2") (slurp-input-stream :forms s))`, "(1 2)"],
  [
    `(flet ((stage (text fails)
              (ignore-errors (with-staging-pathname (p "staged.txt")
                               (with-output-file (s p :if-exists :supersede) (princ text s))
                               (when fails (error "No."))))))
       (stage "kept" nil) (stage "lost" t) (list (read-file-string "staged.txt") (length (directory "staged*.*"))))`,
    `("kept" 1)`,
  ],
  [
    `(progn (defun deep () (with-output-to-string (s) (print-backtrace :stream s :count 1))) (subseq (deep) 0 10))`,
    `"0: DEEP at"`,
  ],
  [
    `(progn (define-package :p (:export #:x #:old)) (define-package :p (:export #:x)) (define-package :q (:export #:x #:y))
            (define-package :r (:mix-reexport :p :q))
            (list (find-symbol "X" :r) (nth-value 1 (find-symbol "Y" :r)) (find-symbol "OLD" :r)))`,
    "(P:X :EXTERNAL NIL)",
  ],
];

test("everyday functions", () => {
  const forms = cases.map(([form]) => `(format t "~S~%" ${form})`).join("\n");
  const { situ } = scratch({
    "data/a.txt": "1\n(2)\n",
    "script.lisp": `(require :uiop) (use-package :uiop) (setf *print-pretty* nil) ${forms}`,
  });
  expect(situ("run", "script.lisp")).toEqual(success(cases.map(([, value]) => `${value}\n`).join("")));
});

test("delete-directory-tree wants validation, and does not follow links", () => {
  const { situ, path } = scratch({ "tree/a/file": "", "kept/file": "" });
  mkdirSync(path("tree/empty"));
  symlinkSync(path("kept"), path("tree/link"));
  const remove = (options: string) =>
    situ("run", "-e", "(require :uiop)", "-e", `(uiop:delete-directory-tree #p"tree/" ${options})`).status;
  expect([remove(""), existsSync(path("tree/a/file"))]).toEqual([1, true]);
  expect([remove(":validate t"), existsSync(path("tree")), existsSync(path("kept/file"))]).toEqual([0, false, true]);
});
