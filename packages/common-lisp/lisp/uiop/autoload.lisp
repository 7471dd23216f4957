;;;; Parts of a module that are loaded when one of their functions is first called.
;;;;
;;;; Until then each function of the part has a stand-in. So all that other code may need without calling a function,
;;;; such as a macro, a class or a variable, belongs in a file that is always loaded.
(in-package :uiop)

(defvar *autoloaded-parts* '()
  "The names of all such parts, loaded or not.")

(defun define-stand-ins (part names)
  (let ((stand-ins '()) (loaded nil))
    (flet ((load-part ()
             ;; What the program has redefined meanwhile stays as it is.
             (let ((redefined (loop for name in names
                                    when (and (fboundp name) (not (member (fdefinition name) stand-ins)))
                                      collect (cons name (fdefinition name)))))
               (situ-system::%load-bundled-files part)
               (setf loaded (mapcar (lambda (name) (cons name (fdefinition name))) names))
               (loop for (name . function) in redefined do (setf (fdefinition name) function)))))
      (dolist (name names)
        (let ((name name))
          (push (setf (fdefinition name)
                      (lambda (&rest arguments)
                        (unless loaded (load-part))
                        (apply (cdr (assoc name loaded)) arguments)))
                stand-ins))))
    (push part *autoloaded-parts*)))

(defmacro autoload (&rest parts)
  "Each part is a source file beside the one that is being compiled, and is read now for the names that it defines."
  (flet ((names (part)
           (with-open-file (stream (merge-pathnames (file-namestring part) *compile-file-truename*))
             (loop for form = (read stream nil)
                   while form
                   when (eq (first form) 'defun) collect (second form)))))
    `(progn ,@(loop for part in parts collect `(define-stand-ins ,part ',(names part))))))
