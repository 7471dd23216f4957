;;;; SBCL's names for Gray streams. The classes and most functions are SITU's own. Three functions have other lambda
;;;; lists here, so they are generic functions of this package, to which SITU's pass their calls on.

(macrolet ((define (&rest shared)
             `(defpackage :sb-gray
                (:use :common-lisp)
                (:import-from :situ ,@shared)
                (:export #:stream-read-sequence #:stream-write-sequence #:stream-file-position ,@shared))))
  (define #:fundamental-stream #:fundamental-input-stream #:fundamental-output-stream #:fundamental-character-stream
          #:fundamental-binary-stream #:fundamental-character-input-stream #:fundamental-character-output-stream
          #:fundamental-binary-input-stream #:fundamental-binary-output-stream
          #:stream-read-char #:stream-unread-char #:stream-read-char-no-hang #:stream-peek-char #:stream-listen
          #:stream-read-line #:stream-clear-input #:stream-write-char #:stream-line-column #:stream-line-length
          #:stream-start-line-p #:stream-write-string #:stream-terpri #:stream-fresh-line #:stream-finish-output
          #:stream-force-output #:stream-clear-output #:stream-advance-to-column #:stream-read-byte
          #:stream-write-byte))

(in-package :sb-gray)

(macrolet ((define-transfer (name native)
             `(let ((default (situ:method-function (find-method #',native '() '(fundamental-stream t t t)))))
                (defgeneric ,name (stream sequence &optional start end)
                  (:method ((stream fundamental-stream) sequence &optional (start 0) end)
                    (funcall default (list stream sequence start end) '())))
                (defmethod ,native ((stream fundamental-stream) sequence start end)
                  (,name stream sequence start end)))))
  (define-transfer stream-read-sequence situ:stream-read-sequence)
  (define-transfer stream-write-sequence situ:stream-write-sequence))

(defgeneric stream-file-position (stream &optional position)
  (:method ((stream fundamental-stream) &optional position)
    (declare (ignore position))
    nil))

(defmethod situ:stream-file-position ((stream fundamental-stream))
  (stream-file-position stream))

(defmethod (setf situ:stream-file-position) (position (stream fundamental-stream))
  (stream-file-position stream position))
