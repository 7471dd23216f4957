;;;; SBCL's contributed module that rotates the bits of a byte.

(defpackage :sb-rotate-byte
  (:use :common-lisp)
  (:export #:rotate-byte))

(in-package :sb-rotate-byte)

(defun rotate-byte (count bytespec integer)
  "Rotates to the left, or to the right if COUNT is negative."
  (let ((size (byte-size bytespec)) (field (ldb bytespec integer)))
    (if (zerop size)
        integer
        (let ((count (mod count size)))
          (dpb (logior (ash field count) (ash field (- count size))) bytespec integer)))))

;;; A whole word is rotated by shifts and a mask, which the JavaScript tier keeps unboxed.
(define-compiler-macro rotate-byte (&whole form count bytespec integer)
  (if (typep bytespec '(cons (eql byte) (cons (integer 1) (cons (eql 0) null))))
      (let ((size (second bytespec)) (left (gensym "COUNT")) (word (gensym "WORD")))
        `(let ((,left ,(if (integerp count) (mod count size) `(mod ,count ,size))) (,word ,integer))
           (if (typep ,word '(unsigned-byte ,size))
               ,(let ((left (if (integerp count) (mod count size) left)))
                  `(logior (ldb ,bytespec (ash ,word ,left)) (ash ,word (- ,left ,size))))
               (locally (declare (notinline rotate-byte)) (rotate-byte ,left ,bytespec ,word)))))
      form))
