import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const success = (stdout: string) => ({ status: 0, stdout, stderr: "" });

const definition = (place: string) => `(defsystem "lib" :perform (load-op (o c) (princ "${place}")))`;

/** Runs forms in one image, and prints for each the folder, below the scratch one, of the definition that is found. */
function locate(files: Record<string, string>, steps: string[]) {
  const { situ, folder } = scratch(files);
  const script = `(defun place (name)
    (let ((file (third (multiple-value-list (asdf:locate-system name)))))
      (if file (enough-namestring (directory-namestring file) "${folder}/") "none/")))`;
  const variables = {
    XDG_CONFIG_HOME: "config",
    XDG_CONFIG_DIRS: "etc",
    XDG_DATA_HOME: "data",
    XDG_DATA_DIRS: "share",
    HOME: "home",
  };
  const settings = Object.entries(variables).map(
    ([name, path]) => `(setf (uiop:getenv "${name}") "${folder}/${path}")`,
  );
  const forms = ["(require :asdf)", script, `(setf (uiop:getenv "CL_SOURCE_REGISTRY") nil)`, ...settings, ...steps];
  const { stdout, stderr } = situ("run", ...forms.flatMap((form) => ["-e", form]));
  return { places: stdout.trim().split(/\s+/), stderr };
}

const show = (name: string) => `(format t "~A " (place "${name}"))`;
const definitions = (...folders: string[]) => Object.fromEntries(folders.map((folder) => [`${folder}lib.asd`, ""]));

test("each place wins over those after it, in ASDF's order", () => {
  const places = [
    ...["central/", "flat/", "tree/a/b/", ".qlot/dists/x/software/lib-2/", "ocicl/lib-3/", "configured/", "listed/"],
    ...["home/common-lisp/a/b/", "data/common-lisp/source/lib/", "share/common-lisp/systems/", ""],
    ...["home/quicklisp/local-projects/lib/", "home/quicklisp/dists/q/software/lib-2/"],
    ...["home/quicklisp/dists/q/software/lib-1/", "home/common-lisp/_build/"],
  ];
  const files = {
    ...definitions(...places),
    ".qlot/dists/x/installed/systems/lib.txt": "dists/x/software/lib-2/lib.asd\n",
    "ocicl.csv": "lib, example.org/lib@sha256:0, lib-3/lib.asd\r\n",
    "config/common-lisp/source-registry.conf": `(:source-registry (:tree (:here "../../configured")) :inherit-configuration)`,
    "etc/common-lisp/source-registry.conf.d/10.conf": `(:include (:here "more.lisp"))`,
    "etc/common-lisp/source-registry.conf.d/more.lisp": `(:source-registry (:directory "~/../listed/") :inherit-configuration)`,
    "home/quicklisp/dists/q/installed/systems/lib.txt": "dists/q/software/lib-2/lib.asd\n",
  };
  const found = locate(files, [
    `(setf (uiop:getenv "CL_SOURCE_REGISTRY") "flat:tree//:" asdf:*central-registry* (list "central/"))`,
    `(loop for file = (third (multiple-value-list (asdf:locate-system "lib"))) while file
           do (format t "~A " (enough-namestring (truename file) (uiop:getcwd))) (delete-file file))`,
  ]);
  expect(found).toEqual({ places: places.map((place) => `${place}lib.asd`), stderr: "" });
});

test("the configuration language", () => {
  const configured = (directives: string) => `(asdf:initialize-source-registry '(:source-registry ${directives}))`;
  const { places, stderr } = locate(
    {
      ...definitions("deep/x/y/", "cached/a/", "cached/b/c/", "home/common-lisp/"),
      "cached/.cl-source-registry.cache": `(:source-registry-cache "b/c/lib.asd")`,
      "loop.conf": `(:source-registry (:include (:here "loop.conf")))`,
    },
    [
      `(:directory ("deep" :**/)) :inherit-configuration`,
      `:inherit-configuration (:tree "deep")`,
      `(:tree "cached") (:unknown) :ignore-inherited-configuration`,
      `(:exclude "y") (:tree "deep") :ignore-inherited-configuration`,
      `:ignore-invalid-entries (:other) :default-registry :ignore-inherited-configuration`,
      `(:include "loop.conf")`,
    ].flatMap((directives) => [configured(directives), show("lib")]),
  );
  expect(places).toEqual(["deep/x/y/", "home/common-lisp/", "cached/b/c/", "none/", "home/common-lisp/"]);
  expect(stderr).toMatch(/\(:UNKNOWN\) is not a valid part.*loop\.conf includes itself/s);
  expect(stderr).not.toContain(":OTHER");
});

test("a system that a command names is taken from the current folder", () => {
  const files = { "lib.asd": definition("here"), "installed/lib.asd": definition("installed") };
  expect(scratch(files, { CL_SOURCE_REGISTRY: "installed" }).situ("build", "lib")).toEqual(success("here"));
});

test("output translations", () => {
  const cases = [
    [`"/src:/out::/src/kept:"`, "/src/a/b.c /src/kept/b.c /out/b.c", "/out/a/b.c /src/kept/b.c /out/b.c"],
    [`'(:output-translations (t ("/out" :implementation-type)) :inherit-configuration)`, "/a/b.c", "/out/situ/a/b.c"],
    [`'(:output-translations (:root (:root :**/ "bin" :*.*.*)) :inherit-configuration)`, "/a/b.c", "/a/bin/b.c"],
    [
      `'(:output-translations ("/a" (:function (lambda (file pattern) pattern (make-pathname :type "d" :defaults file)))))`,
      "/a/b.c",
      "/a/b.d",
    ],
    ["nil", "/a/b.c", "/cache/situ/a/b.c"],
  ];
  const forms = cases.map(
    ([configuration, paths]) => `(progn (asdf:initialize-output-translations ${configuration})
       (format t "~{~A~^ ~}~%" (mapcar #'asdf:apply-output-translations (uiop:split-string "${paths}"))))`,
  );
  const { situ } = scratch({}, { XDG_CACHE_HOME: "/cache" });
  expect(situ("run", ...["(require :asdf)", ...forms].flatMap((form) => ["-e", form]))).toEqual(
    success(cases.map(([, , translated]) => `${translated}\n`).join("")),
  );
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
  const { situ } = scratch(
    {
      "trivial-gray-streams.asd": `(error "unknown Lisp")`,
      "trivial-features.asd": `(error "unknown Lisp")`,
      "app.asd": `(defsystem "app" :depends-on ("trivial-gray-streams" "trivial-features" "closer-mop") :components ((:file "app")))`,
      "app.lisp": `(defpackage :app (:use :c2cl :trivial-gray-streams)) (in-package :app)
      (defclass loud (fundamental-character-output-stream) (volume))
      (defmethod stream-write-char ((s loud) c) (write-char (char-upcase c)))
      (defmethod stream-write-sequence ((s loud) sequence start end &key) (princ (list start end)) (call-next-method))
      (write-sequence '(#\\a #\\b #\\c) (make-instance 'loud) :start 1)
      #+little-endian (princ (mapcar #'slot-definition-name (class-direct-slots (find-class 'loud))))`,
    },
    { CL_SOURCE_REGISTRY: "(:source-registry :ignore-inherited-configuration)" },
  );
  const { status, stdout, stderr } = situ("build", "app");
  expect([status, stdout]).toEqual([0, "(1 3)BC(VOLUME)"]);
  expect(stderr).toContain("Situ's own trivial-features is used, since the installed one does not build: unknown Lisp");
});

test("nothing of ASDF is there until it is required", () => {
  const probe = `(princ (list (and (find-package :uiop) t) (find :asdf3 *features*)))`;
  const forms = [probe, "(require :uiop)", probe, `(require "asdf")`, "(require :asdf)", probe];
  expect(scratch().situ("run", ...forms.flatMap((form) => ["-e", form]))).toEqual(success("(NIL NIL)(T NIL)(T ASDF3)"));
});
