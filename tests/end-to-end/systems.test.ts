import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { command, scratch } from "../support/command.ts";

/** A source file that says when it is compiled and when it is loaded. */
const noisy = (name: string, more = "") =>
  `(eval-when (:compile-toplevel) (princ "compile:${name} ")) (princ "load:${name} ") ${more}`;

const noisyFiles = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, noisy(path.replace(/^.*\/|\..*$/g, ""))]));

const said = (stdout: string, verb: string) =>
  [...stdout.matchAll(new RegExp(`${verb}:(\\S+)`, "g"))].map(([, name]) => name).join(" ");

const success = (stdout: string) => ({ status: 0, stdout, stderr: "" });

describe("definitions", () => {
  test("modules, pathnames, features and static files", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :version (:read-file-form "version.sexp" :at (1 1)) :pathname "src/"
        :components ((:file "last" :depends-on ("core" "absent"))
                     (:file "absent" :if-feature (:not :situ))
                     (:static-file "notes.txt")
                     (:module "core" :serial t :pathname "c"
                      :components ((:file "one") (:file "two" :pathname "deep/second") (:cl-source-file.cl "three")))))`,
      "version.sexp": `nil (:version "1.2")`,
      ...noisyFiles("src/last.lisp", "src/c/one.lisp", "src/c/deep/second.lisp", "src/c/three.cl"),
    });
    const { stdout, stderr } = situ(
      ...["run", "--system", "app", "-e"],
      `(print (list (asdf:component-version (asdf:find-system :app))
                    (enough-namestring (asdf:system-relative-pathname :app "data/a.txt") (uiop:getcwd))))`,
    );
    expect(stderr).toBe("");
    expect(said(stdout, "load")).toBe("one second three last");
    expect(stdout).toContain(`("1.2" "data/a.txt")`);
  });

  test("systems that share a file do not make each other out of date", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :components ((:module "m" :pathname "" :components ((:file "a"))) (:file "b")))
                  (defsystem "app/more" :depends-on ("app") :components ((:file "a")))`,
      ...noisyFiles("a.lisp", "b.lisp"),
    });
    situ("build", "app/more");
    const files = `(asdf:required-components "app" :keep-component 'asdf:cl-source-file)`;
    const { stdout } = situ(
      "run",
      "--system",
      "app/more",
      "-e",
      `(princ (mapcar #'asdf/component:component-name ${files}))`,
    );
    expect(stdout).toBe("load:a load:b load:a (a b)");
  });

  test("dependencies with versions, features, modules and secondary systems", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :depends-on ((:version "base" "1.9") (:feature :sbcl "sb-posix") (:feature :situ "base/extra")
                                                (:require "module")) :components ((:file "app")))`,
      "base.asd": `(defsystem "base" :version "1.10" :components ((:file "base")))
                   (defsystem "base/extra" :components ((:file "extra")))`,
      ...noisyFiles("app.lisp", "base.lisp", "extra.lisp", "lib/module.lisp"),
    });
    const { stdout } = situ("run", "-L", "lib", "--system", "app", "--system", "base");
    expect(said(stdout, "load")).toBe("base extra module app");
  });

  test("component classes, methods, hooks and encodings", () => {
    const { situ } = scratch({
      "tools.asd": `(defsystem "tools" :components ((:file "tools")))`,
      "tools.lisp": `(defclass asdf::script (asdf:cl-source-file) ((type :initform "script")))
        (defmethod asdf:perform :before ((o asdf:load-op) (c asdf::script)) (princ "before "))
        (defun in-hex (compile) (let ((*read-base* 16)) (funcall compile)))`,
      "app.asd": `(defsystem "app" :defsystem-depends-on ("tools") :default-component-class :script
        :around-compile "cl-user::in-hex" :encoding :latin-1
        :components ((:file "a")) :perform (load-op :after (o c) (princ (component-name c))))`,
      "a.script": Buffer.from(`(princ (list 10 (length "\xc3\xa9")))`, "latin1"),
    });
    expect(situ("build", "app")).toEqual(success("before (16 2)app"));
  });

  test("an operation of the program's own can make a source file", () => {
    const { situ, write } = scratch({
      "app.asd": `(defclass generate-op (selfward-operation) ((selfward-operation :initform 'prepare-op)))
        (defclass table (cl-source-file) ((type :initform "txt")))
        (defmethod output-files ((o generate-op) (c table)) (list "table.lisp"))
        (defmethod perform ((o generate-op) (c table))
          (with-output-file (out (output-file o c) :if-exists :supersede)
            (print \`(princ ,(read-file-string (component-pathname c))) out)))
        (defmethod input-files ((o compile-op) (c table)) (output-files 'generate-op c))
        (defmethod component-depends-on ((o compile-op) (c table)) \`((generate-op ,c) ,@(call-next-method)))
        (defsystem "app" :components ((table "table")))`,
      "table.txt": "first",
    });
    expect(situ("build", "app")).toEqual(success("first"));
    write("table.txt", "second");
    expect(situ("build", "app")).toEqual(success("second"));
  });

  test("operation-done-p has an action performed again, and its arguments may be names", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :perform (load-op (o c) (princ "again ")))
                  (defmethod operation-done-p ((o load-op) (c (eql (find-system "app")))) nil)`,
    });
    const form = "(princ (asdf:operation-done-p 'asdf:load-op :app))";
    expect(situ("run", "--system", "app", "--system", "app", "-e", form)).toEqual(success("again again NIL"));
  });

  test("package-inferred systems", () => {
    const { situ, write } = scratch({
      "app.asd": `(defsystem "app" :class :package-inferred-system :pathname "src" :depends-on ("app/main"))
                  (register-system-packages "other" '(:other-package))`,
      "other.asd": `(defsystem "other" :components ((:file "other")))`,
      "other.lisp": noisy("other", "(defpackage :other-package)"),
      "src/main.lisp": `(uiop:define-package :app/main (:use :cl) (:use-reexport :app/text/words) (:import-from :other-package))
                        ${noisy("main")}`,
      "src/text/words.lisp": `(defpackage :app/text/words (:use :cl) (:export #:word)) (defun app/text/words:word () 42)`,
    });
    expect(situ("run", "--system", "app", "-e", "(princ (app/main:word))")).toEqual(
      success("compile:other load:other compile:main load:main 42"),
    );
    write("src/text/words.lisp", "(defpackage :app/text/words (:use :app/gone))");
    expect(situ("build", "app").stderr).toContain("src/gone.lisp");
  });

  test("tools get the files in order, each with what it declares", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :depends-on ("base")
        :components ((:file "c" :depends-on ("b")) (:file "b" :depends-on ("a")) (:file "a") (:file "d")))`,
      "base.asd": `(defsystem "base" :depends-on ("uiop") :components ((:file "base")))`,
    });
    const form = `(destructuring-bind (files systems) (asdf::%source-plan "app")
      (princ (list (loop for (path needs) in files collect (mapcar #'pathname-name (cons path needs))) systems)))`;
    expect(situ("run", "-e", "(require :asdf)", "-e", form)).toEqual(success("(((a) (b a) (c a b) (d)) (uiop base))"));
  });
});

describe("rebuilding", () => {
  const project = () =>
    scratch({
      "app.asd": `(defsystem "app" :depends-on ("base") :components ((:file "a") (:file "b" :depends-on ("a")) (:file "c")))`,
      "base.asd": `(defsystem "base" :components ((:file "base")))`,
      ...noisyFiles("a.lisp", "b.lisp", "c.lisp", "base.lisp"),
    });

  test("goes by content, and reaches what depends on a change", () => {
    const { situ, write, path, folder } = project();
    const compiled = () => said(situ("build", "app").stdout, "compile");
    expect(compiled()).toBe("base a b c");
    expect(readdirSync(folder).filter((name) => name.includes("sfasl"))).toEqual([]);
    utimesSync(path("a.lisp"), 4e9, 4e9);
    expect(compiled()).toBe("");
    write("a.lisp", noisy("a", "1"));
    utimesSync(path("a.lisp"), 1, 1);
    expect(compiled()).toBe("a b");
    write("base.lisp", noisy("base", "1"));
    expect(compiled()).toBe("base a b c");
    write(`.cache/situ${folder}/c.sfasl`, "damaged");
    expect(compiled()).toBe("c");
  });

  test("one image loads a system once, until it changes or is forced", () => {
    const { situ } = project();
    situ("build", "app");
    const { stdout } = situ(
      ...["run", "--system", "app", "-e"],
      `(progn (asdf:load-system "app") (princ "load:| ")
              (with-open-file (out "b.lisp" :direction :output :if-exists :append) (print 1 out))
              (asdf:load-system "app") (princ "load:| ") (asdf:load-system "app" :force t))`,
    );
    expect(said(stdout, "load")).toBe("base a b c | b | a b c");
  });

  test("a full warning fails the build every time, and a system is one compilation unit", () => {
    const { situ, write } = scratch({
      "app.asd": `(defsystem "app" :serial t :components ((:file "a") (:file "b")))`,
      "a.lisp": "(defun a () (b))",
      "b.lisp": "(defun b ())",
    });
    expect(situ("build", "app")).toEqual(success(""));
    write("b.lisp", `(defmacro m () (warn "Beware")) (defun b () (m))`);
    for (const _ of [1, 2]) {
      const { status, stderr } = situ("build", "app");
      expect(status).toBe(1);
      expect(stderr).toMatch(/^b\.lisp:1:\d+: warning: Beware.*The system app cannot be built/s);
    }
  });

  test.each([
    ["(defun a () (car 1 2))", 1],
    ["(defun a () undefined)", 0],
  ])("%s fails every build, even after a program has loaded it", (text, statusOfRun) => {
    const { situ } = scratch({ "app.asd": `(defsystem "app" :components ((:file "a")))`, "a.lisp": text });
    expect(situ("run", "--system", "app").status).toBe(statusOfRun);
    expect(situ("build", "app")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^a\.lisp:1:13: warning/) });
  });

  test.runIf(process.platform === "linux" && existsSync("/usr/bin/script"))("progress is shown on a terminal", () => {
    const { folder, path } = project();
    const { stdout } = spawnSync("script", ["-qec", `'${process.execPath}' '${command}' build base`, "/dev/null"], {
      cwd: folder,
      env: { ...process.env, TERM: "xterm", XDG_CACHE_HOME: path(".cache") },
      encoding: "utf8",
    });
    expect(stdout).toContain("[1/1] compiling base/base");
    expect(stdout).toContain("\r\x1b[Kcompile:base");
  });
});

describe("finding systems", () => {
  const definition = (place: string) => `(defsystem "lib" :perform (load-op (o c) (princ "${place}")))`;

  test("each place wins over those after it", () => {
    const { path, write, folder } = scratch();
    const environment = {
      HOME: path("home"),
      XDG_DATA_DIRS: path("share"),
      CL_SOURCE_REGISTRY: `${path("flat")}:${path("tree")}//`,
    };
    const form = `(progn (push "${path("central")}/" asdf:*central-registry*) (require :lib))`;
    const places = [
      "share/common-lisp/source/lib",
      "home/.local/share/common-lisp/source/lib",
      "home/quicklisp/dists/quicklisp/software/lib-1",
      "home/quicklisp/local-projects/lib",
      "home/common-lisp/a/b",
      "central",
      "tree/a/b",
      "flat",
      ".",
    ];
    for (const place of places) {
      write(`${place}/lib.asd`, definition(place));
      const { stdout } = spawnSync(process.execPath, [command, "run", "-e", `(require "asdf")`, "-e", form], {
        cwd: folder,
        env: environment,
        encoding: "utf8",
      });
      expect(stdout).toBe(place);
    }
  });

  test("a registry in Lisp syntax, with exclusions and a circle of links", () => {
    const { situ, path } = scratch(
      { "tree/a/lib.asd": definition("excluded"), "tree/b/c/lib.asd": definition("found") },
      { CL_SOURCE_REGISTRY: `(:source-registry (:also-exclude "a") (:tree "tree") :ignore-inherited-configuration)` },
    );
    symlinkSync(path("tree"), path("tree/b/back"));
    expect(situ("build", "lib")).toEqual(success("found"));
    expect(situ("build", "nothing").stderr).not.toContain("common-lisp");
  });

  test("Situ's own portability systems stand in for installed ones that do not build", () => {
    const { situ } = scratch({
      "trivial-gray-streams.asd": `(error "unknown Lisp")`,
      "trivial-features.asd": `(error "unknown Lisp")`,
      "app.asd": `(defsystem "app" :depends-on ("trivial-gray-streams" "trivial-features" "closer-mop") :components ((:file "app")))`,
      "app.lisp": `(defpackage :app (:use :c2cl :trivial-gray-streams)) (in-package :app)
        (defclass loud (fundamental-character-output-stream) (volume))
        (defmethod stream-write-char ((s loud) c) (write-char (char-upcase c)))
        (defmethod stream-write-sequence ((s loud) sequence start end &key) (princ (list start end)) (call-next-method))
        (write-sequence '(#\\a #\\b #\\c) (make-instance 'loud) :start 1)
        #+little-endian (princ (mapcar #'slot-definition-name (class-direct-slots (find-class 'loud))))`,
    });
    const { status, stdout, stderr } = situ("build", "app");
    expect([status, stdout]).toEqual([0, "(1 3)BC(VOLUME)"]);
    expect(stderr).toContain(
      "Situ's own trivial-features is used, since the installed one does not build: unknown Lisp",
    );
  });

  test("nothing of ASDF is there until it is required", () => {
    const probe = `(princ (list (and (find-package :uiop) t) (find :asdf3 *features*)))`;
    const forms = [probe, "(require :uiop)", probe, `(require "asdf")`, "(require :asdf)", probe];
    expect(scratch().situ("run", ...forms.flatMap((form) => ["-e", form]))).toEqual(
      success("(NIL NIL)(T NIL)(T ASDF3)"),
    );
  });
});

test.each([
  [
    `:depends-on ("gone")`,
    /no system named "gone", which app \(defined in .*app\.asd\) needs.*common-lisp\/ and below/s,
  ],
  [`:depends-on ((:version "uiop" "99"))`, /Version 99 or later of uiop is needed by app/],
  [`:depends-on ("app")`, /circular: app -> app/],
  [`:components ((:file "a" :depends-on ("b")) (:file "b" :depends-on ("a")))`, /circular: app\/a -> app\/b -> app\/a/],
  [`:perform (load-op (o c) (load-system "app"))`, /circular: app -> app/],
  [`:components ((:file "gone"))`, /gone\.lisp does not exist, but the system app/],
  [`:components ((:file "a" :depends-on ("gone")))`, /no component named "gone" in app, which app\/a/],
  [`:components ((:file "a") (:file "a"))`, /^app\.asd:1:1: error: app has two components named "a"/],
  [`:components ((:flie "a"))`, /^app\.asd:1:1: error: :FLIE, in app, is not a type of component/],
  [`:components ("a")`, /^app\.asd:1:1: error: "a", in app, is not a component/],
  [`:depends-on "base"`, /^app\.asd:1:1: error: The :DEPENDS-ON of app must be a list/],
  [`:depend-on ("base")`, /^app\.asd:1:1: error: .*:DEPEND-ON/],
  [`:perform (load-op)`, /^app\.asd:1:1: error: .*is not a method such as/],
])("a definition with %s is refused", (options, message) => {
  const { status, stderr } = scratch({ "app.asd": `(defsystem "app" ${options})` }).situ("build", "app");
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("<situ>");
  expect(status).toBe(1);
});

describe("situ test", () => {
  const withTests = (options: string, more = "") =>
    scratch({
      "app.asd": `(defsystem "app" :in-order-to ((test-op (test-op "app/test"))))
                  (defsystem "app/test" :components ((:file "tests")) ${options}) ${more}`,
      "tests.lisp": "(defun pass () t) (defun fail () nil)",
    });

  test.each([
    ["(o c) (symbol-call :cl-user :pass)", 0],
    ["(o c) (symbol-call :cl-user :fail)", 1],
    [":after (o c) (let ((name 'cl-user::fail)) (funcall name))", 1],
    [`(o c) (unless (symbol-call :cl-user :pass) (error "failed"))`, 0],
    [`(o c) (unless (symbol-call :cl-user :fail) (error "failed"))`, 1],
    [`(o c) (format t "done")`, 0],
  ])("with the method %s exits with %i", (method, status) => {
    expect(withTests(`:perform (test-op ${method})`).situ("test", "app").status).toBe(status);
  });

  test("heeds the result of a DEFMETHOD too, unless it is told not to", () => {
    const { situ } = withTests(
      "",
      `(defmethod perform ((o test-op) (c (eql (find-system "app/test")))) (symbol-call :cl-user :fail))`,
    );
    expect(situ("test", "app")).toMatchObject({ status: 1, stderr: expect.stringContaining("app/test failed") });
    expect(situ("test", "app", "--ignore-result")).toEqual(success(""));
  });

  test("says so if there are no tests", () => {
    expect(scratch({ "app.asd": `(defsystem "app")` }).situ("test", "app").stderr).toContain("defines no tests");
  });
});

describe("UIOP", () => {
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
    [`(handler-case (run-program "ls") (not-implemented-error () :refused))`, ":REFUSED"],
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
});
