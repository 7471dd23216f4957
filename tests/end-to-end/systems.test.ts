import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, utimesSync } from "node:fs";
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
      "app.asd": `(defsystem "app" :depends-on ((:version "base" "1.9") (:feature :sbcl "sb-posix") (:feature :situ "base/extra" "ignored")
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
    const form = `(destructuring-bind (files systems missing) (asdf::%source-plan "app")
      missing (princ (list (loop for (nil needs path) in files collect (mapcar #'pathname-name (cons path needs))) systems)))`;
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

  test("a variable that is defined only after its use is warned of, and no more", () => {
    const { situ } = scratch({
      "app.asd": `(defsystem "app" :serial t :components ((:file "a") (:file "b")))`,
      "a.lisp": "(defun a () *late*)",
      "b.lisp": "(defvar *late* 1)",
    });
    expect(situ("build", "app")).toMatchObject({ status: 0, stderr: expect.stringContaining("*LATE* is undefined") });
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
