;;; Packages, their symbols and their conflicts.

(defpackage :a (:nicknames :ay) (:export :x :y) (:intern :hidden) (:documentation "A."))
(defpackage :b (:export :x))
(defun status (name package) (nth-value 1 (find-symbol name package)))
(defun home (name package) (package-name (symbol-package (find-symbol name package))))
(defmacro choosing (restart form)
  `(handler-bind ((package-error (lambda (c) (invoke-restart (find-restart ',restart c))))) ,form))

(test "a package uses nothing unless told to" (list (package-use-list :a) (package-use-list (make-package :bare))) (nil nil))
(test "statuses" (progn (make-package :c :use '(:a)) (list (status "X" :a) (status "HIDDEN" :a) (status "X" :c) (status "HIDDEN" :c))) (:external :internal :inherited nil))
(test "used-by lists" (mapcar #'package-name (package-used-by-list :ay)) ("C"))
(test "evaluating defpackage again only adds" (progn (defpackage :a (:nicknames :ay) (:export :z)) (list (status "X" :a) (status "Z" :a))) (:external :external))
(test "defpackage shadows before it uses" (progn (defpackage :d (:use :a :b) (:shadowing-import-from :b :x)) (home "X" :d)) "B")
(test "a failed defpackage leaves nothing" (progn (ignore-errors (defpackage :e (:use :absent))) (find-package :e)) nil)
(test-error "defpackage refuses overlapping options" (defpackage :f (:intern :x) (:export :x)) program-error)
(test-error "defpackage refuses unknown options" (defpackage :f (:exports :x)) program-error)
(test-error "a name cannot be taken twice" (make-package :ay) package-error)
(test-error "in-package needs a package" (in-package :absent) package-error)

(test-error "using two packages that conflict" (make-package :g :use '(:a :b)) package-error)
(test "a conflict is settled either way"
      (list (home "X" (choosing situ:keep-old (make-package :h :use '(:a :b)))) (home "X" (choosing situ:take-new (make-package :i :use '(:a :b)))))
      ("A" "B"))
(test "export looks for conflicts in the packages that inherit"
      (progn (intern "HIDDEN" :c) (choosing situ:take-new (export 'a::hidden :a)) (home "HIDDEN" :c))
      "A")
(test-error "unintern can uncover a conflict" (unintern 'b:x :d) package-error)
(test "export offers to import" (progn (choosing continue (export 'car :bare)) (status "CAR" :bare)) :external)
(test "import gives a home to a symbol without one" (let ((s (make-symbol "S"))) (import s :b) (package-name (symbol-package s))) "B")

(test "renaming frees the old names" (progn (rename-package (make-package :old :nicknames '(:o)) :new) (list (find-package :o) (package-name :new))) (nil "NEW"))
(test "deleting" (let* ((p (find-package :new)) (s (intern "S" p))) (list (delete-package p) (delete-package p) (package-name p) (symbol-package s))) (t nil nil nil))

(test-error "a shared package takes no new symbols" (intern "NOVEL" :cl) package-error)
(test-error "a shared package loses none" (unexport 'car :cl) package-error)
(test-error "a shared package keeps its name" (rename-package :situ :other) package-error)
(test "what changes nothing is allowed" (list (export 'car :cl) (import :key :keyword) (unuse-package :a :cl)) (t t t))

(defpackage :near (:local-nicknames (:n :a)))
(test "a local nickname holds in its package alone"
      (list (let ((*package* (find-package :near))) (eq (read-from-string "n:x") 'a:x)) (find-package :n))
      (t nil))
(test "local nicknames are listed and removed"
      (list (caar (situ:package-local-nicknames :near)) (length (situ:package-locally-nicknamed-by-list :a))
            (situ:remove-package-local-nickname :n :near) (situ:package-local-nicknames :near))
      ("N" 1 t nil))
(test-error "CL is never a local nickname" (situ:add-package-local-nickname :cl :a :near) package-error)

(test "do-symbols skips what is shadowed" (let (r) (do-symbols (s :d r) (when (string= s "X") (push s r)))) (b:x))
(test "with-package-iterator"
      (with-package-iterator (next :b :external) (list (subseq (multiple-value-list (next)) 0 3) (next)))
      ((t b:x :external) nil))
