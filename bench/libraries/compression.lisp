;;; Packing text in the zlib format, and unpacking it.
;;; Needs: salza2 chipz
(defun words (count)
  (let ((seed 7))
    (flet ((next (limit) (mod (floor (setf seed (mod (+ (* seed 1103) 12345) 1048573)) 7) limit)))
      (loop repeat count
            collect (map 'string #'code-char (loop repeat (+ 2 (next 7)) collect (+ 97 (next 14))))))))
(defparameter *octets* (map '(vector (unsigned-byte 8)) #'char-code (format nil "~{~a ~}" (words 40000))))
(defun work ()
  (let ((packed (salza2:compress-data *octets* 'salza2:zlib-compressor)))
    (+ (length packed) (length (chipz:decompress nil 'chipz:zlib packed)))))
