;;; What the file compiler knows of a structure before it is loaded.

(defvar *evaluated* 0)
(defvar *seen* nil)
(with-open-file (out "shapes.lisp" :direction :output)
  (dolist (form '((defstruct shape (sides (incf *evaluated*)))
                  (defstruct (square (:include shape)) (side 1 :type fixnum))
                  (defun grow (square) (declare (type square square)) (incf (square-side square)))
                  (eval-when (:compile-toplevel)
                    (setq *seen* (list (subtypep 'square 'shape) (fboundp 'make-shape)
                                       (handler-case (make-shape) (undefined-function () :undefined))
                                       (handler-case (shape-p 1) (undefined-function () :undefined)))))))
    (print form out)))

(test "it compiles without warnings" (rest (multiple-value-list (compile-file "shapes.lisp" :verbose nil))) (nil nil))
(test "the type is known, but no function is" *seen* (t nil :undefined :undefined))
(test "no initial form was evaluated" *evaluated* 0)
(load (compile-file-pathname "shapes.lisp"))
(test "once loaded, it all works" (let ((square (make-square))) (list (grow square) (shape-sides square))) (2 1))
