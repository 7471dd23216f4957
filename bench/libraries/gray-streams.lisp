;;; Writing and reading lines through Gray streams that encode them.
;;; Needs: flexi-streams
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *words* (words 10000))
(defun work ()
  (let ((octets (flex:with-output-to-sequence (sink)
                  (let ((out (flex:make-flexi-stream sink :external-format :utf-8)))
                    (dolist (word *words*) (write-line word out))))))
    (flex:with-input-from-sequence (source octets)
      (loop with in = (flex:make-flexi-stream source :external-format :utf-8)
            for line = (read-line in nil) while line sum (length line)))))
