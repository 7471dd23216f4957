;;; What most runs do. The build runs this once, so that the code cache has the JavaScript functions that it needs.
(defpackage "WARM-UP" (:use "COMMON-LISP") (:export "MAIN"))
(in-package "WARM-UP")

(defvar *total* 0)
(defmacro twice (form) `(progn ,form ,form))
(defstruct point x y)
(defclass shape () ((corner :initarg :corner :accessor corner)))
(defgeneric size (shape))
(defmethod size ((shape shape)) (point-x (corner shape)))

(defun main (items &key (step 1))
  (loop for item in items do (twice (incf *total* (* item step))))
  (format nil "~A ~S~%" *total* (size (make-instance 'shape :corner (make-point :x 1)))))

(main '(1 2 3))

(eval-when (:execute)
  (load (compile-file *load-truename* :output-file (situ:parse-native-namestring (format nil "~A/out" (first (situ:arguments)))))))
