;;; Expanding all the macros of a form with a portable code walker.
;;; Needs: agnostic-lizard
(defmacro swap (a b) `(let ((old ,a)) (setq ,a ,b) (setq ,b old)))
(defmacro guarded (test &body body) `(if ,test (progn ,@body) nil))
(defun nested (depth)
  (if (zerop depth)
      '(swap x y)
      `(let* ((x (list y ,depth)))
         (flet ((visit (item &optional (count 1)) (guarded (consp item) ,(nested (1- depth)) count)))
           (block done (visit x) (return-from done ,(nested (1- depth))))))))
(defparameter *form* (nested 7))
(defun size (tree) (if (consp tree) (+ (size (car tree)) (size (cdr tree))) 1))
(defun work () (size (agnostic-lizard:macroexpand-all *form*)))
