;;; Reading an INI file, looking its options up, and writing it out again.
;;; Needs: py-configparser
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *text*
  (format nil "~:{[part ~d]~%; a comment~%root = /srv/~a~%path: %(root)s/~a~%size = ~3:*~d~%~%~}"
          (loop for (a b) on (words 400) for i from 0 while b collect (list i a b))))
(defun work ()
  (let ((config (with-input-from-string (in *text*) (py-configparser:read-stream (py-configparser:make-config) in))))
    (+ (loop for section in (py-configparser:sections config)
             sum (length (py-configparser:get-option config section "path"))
             sum (py-configparser:get-option config section "size" :type :number))
       (length (with-output-to-string (out) (py-configparser:write-stream config out))))))
