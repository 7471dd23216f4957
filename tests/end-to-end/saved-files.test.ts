// Files as people and their editors save them.
import { createLisp } from "@situ-lisp/api";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.ts";
import { thrownBy } from "../support/thrown.ts";

const clean = `;; A comment
(defun greet (name)
  (format nil "café ~
               ~A
" name))
(princ (greet #\\é))
`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");

/** What loading the file prints, which must be what loading its compiled file does. */
function outcome(contents: string | Uint8Array) {
  const [fromSource, fromCompiled] = ['(load "a.lisp")', '(load (compile-file "a.lisp" :verbose nil))'].map((form) => {
    const [output, warnings] = [[], []];
    const files = { "a.lisp": contents };
    createLisp({ files, output: (text) => output.push(text), errorOutput: (text) => warnings.push(text) }).evaluate(
      form,
    );
    return { output: output.join(""), warnings: warnings.join("") };
  });
  expect(fromCompiled).toEqual(fromSource);
  return fromSource;
}

test.each([
  ["UTF-8", clean],
  ["a byte-order mark", `\ufeff${clean}`],
  ["UTF-16", utf16(`\ufeff${clean}`)],
  ["big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
  ["UTF-16 without a mark", utf16(clean)],
  ["a cookie", Buffer.from(`;; -*- coding: latin-1-dos -*-\n${clean}`, "latin1")],
  ["a cookie that is out of date", `;; -*- coding: utf-16 -*-\n${clean}`],
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["CR", clean.replaceAll("\n", "\r")],
  ["form feeds", `\f${clean.replace("(princ ", "\f\n(princ\f")}`],
  ["a #! line", `\ufeff#!/usr/bin/env -S situ run\r\n${clean}`],
])("a file with %s gives the clean file's result", (_, contents) => {
  expect(outcome(contents)).toEqual({ output: "café é\n", warnings: "" });
});

test("a cookie can name a Windows code page", () => {
  expect(outcome(Buffer.from(';; coding: cp1252\n(princ "\x80")', "latin1")).output).toBe("€");
});

test("other bytes are read as Latin-1, with a warning at the first of them", () => {
  const { output, warnings } = outcome(Buffer.concat([Buffer.from("\ufeff;; é\n"), Buffer.from(clean, "latin1")]));
  expect(output).toBe("café é\n");
  expect(warnings).toContain("a.lisp:4:19: style-warning: The file is not valid UTF-8, so it is read as Latin-1.");
});

test.each(["my files (2)/a b.lisp", "[x]/a[1].lisp", "a*b?.lisp", "~a\\b;c:d.e.LISP", "日本語"])(
  "the commands take the name %s",
  (name) => {
    const { situ } = scratch({ [name]: "(princ (and (probe-file *load-truename*) 1))" });
    expect(situ("run", name)).toEqual({ status: 0, stdout: "1", stderr: "" });
    expect(situ("explain", name)).toMatchObject({ status: 0, stderr: "" });
    expect(situ("compile", name)).toMatchObject({ status: 0, stderr: "" });
    expect(situ("run", `${name.replace(/\.lisp$/i, "")}.sfasl`)).toEqual({ status: 0, stdout: "1", stderr: "" });
  },
);

test("Emacs Lisp is known by an extension in capitals, and in a compiled file of any name", () => {
  const { situ } = scratch({ "A.EL": "(princ ?a)" });
  expect(situ("run", "A.EL")).toEqual({ status: 0, stdout: "97", stderr: "" });
  expect(situ("compile", "A.EL", "-o", "a.elc")).toMatchObject({ status: 0, stderr: "" });
  expect(situ("run", "a.elc")).toEqual({ status: 0, stdout: "97", stderr: "" });
});

describe("a character pasted from a web page is named", () => {
  test.each([
    ["an unbound variable", "(print “hello world”)", "a curly quote (U+201C)"],
    ["an undefined function", "(print\u00a01)", "a no-break space (U+00A0)"],
    ["indentation", "(progn\n\u00a0\u00a0(print 1))", "a no-break space (U+00A0)"],
    ["an error in a neighbour", "(defun\u00a0f (x) x)", "Line 1, column 7 holds a no-break space"],
    ["a missing package", "(print “note:this”)", "a curly quote (U+201C)"],
    ["a string that never ends", '(print ”a")', "a curly quote (U+201D)"],
    ["a quote", "(print ‘a)", "a curly quote (U+2018); replace it with '."],
  ])("in %s", (_, source, description) => {
    expect(thrownBy(() => createLisp().evaluate(source)).report).toContain(description);
  });

  test("in the compiler's warning", () => {
    expect(scratch({ "a.lisp": "(defun f () ‘a)" }).situ("compile", "a.lisp").stderr).toContain("a curly quote");
  });

  test("but not from a string or a comment", () => {
    expect(thrownBy(() => createLisp().evaluate('(error "can’t ~A" #\\“) ; won’t')).report).not.toContain("curly");
  });
});
