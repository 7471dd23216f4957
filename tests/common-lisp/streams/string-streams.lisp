;;; String streams as objects.

(defun kind-of-input (input) (typecase input (simple-string :string) (stream :stream)))
(test "a string stream is no string" (kind-of-input (make-string-input-stream "a")) :stream)
