// Needs Debian's elpa-dash.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const debianSources = "/usr/share/emacs/site-lisp/elpa-src";

const program = `;;; -*- lexical-binding: t -*-
(require 'dash)
(prin1 (list (->> (-iota 7 3) (--filter (/= it 5)) (-partition 2) (-map #'-sum))
             (-let [(first [_ inner] &keys :size) (list 'a [10 20] :size 30)] (list first inner size))
             (let ((row (list 1 2))) (setf (-last-item row) 'end) row)
             (funcall (-compose #'1+ (-partial #'* 4)) 10)
             (-group-by #'length '("ox" "cat" "an"))
             global-dash-fontify-mode))
`;

test("dash compiles unmodified, and works from its compiled file alone", () => {
  const { situ, path } = scratch({ "program.el": program });
  const folder = readdirSync(debianSources).find((name) => /^dash-\d/.test(name)) ?? "dash";
  cpSync(join(debianSources, folder, "dash.el"), path("dash.el"), { dereference: true });
  const { status, stderr } = situ("compile", "dash.el");
  expect(stderr).not.toMatch(/: (warning|error):/);
  expect(status).toBe(0);
  rmSync(path("dash.el"));
  expect(situ("run", "-L", ".", "program.el").stdout).toBe(
    '((7 13 17) (a 20 30) (1 end) 41 ((2 "ox" "an") (3 "cat")) nil)',
  );
});
