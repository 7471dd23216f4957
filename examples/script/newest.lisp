#!/usr/bin/env -S situ run
;;; Tells which of some versions is the newest that each dependency of a package.json allows, with npm's own semver.
;;;
;;;   npm install situ-lisp && npx situ run newest.lisp package.json 7.6.0 7.7.2 8.0.0

(require :js)

(defun read-json (file)
  (let ((text (js:await (js:call (js:import "node:fs/promises") "readFile" file "utf8"))))
    (js:to-lisp (js:call (js:get "JSON") "parse" text))))

(destructuring-bind (file &rest versions) (situ:arguments)
  (loop with semver = (js:get (js:import "semver") "default")
        for name being the hash-keys of (gethash "dependencies" (read-json file)) using (hash-value range)
        for newest = (js:call semver "maxSatisfying" (js:to-javascript (coerce versions 'vector)) range)
        do (format t "~A: ~A~%" name (if (eq newest js:null) "none" newest))))
