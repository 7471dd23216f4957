;;; SHA-256 and SHA-512, which are arithmetic on 32-bit and 64-bit words.
;;; Needs: ironclad/digest/sha256 ironclad/digest/sha512
(defparameter *octets*
  (let ((octets (make-array 500000 :element-type '(unsigned-byte 8))))
    (dotimes (i (length octets) octets) (setf (aref octets i) (mod (* i i) 251)))))
(defun work ()
  (+ (reduce #'+ (ironclad:digest-sequence :sha256 *octets*))
     (reduce #'+ (ironclad:digest-sequence :sha512 *octets*))))
