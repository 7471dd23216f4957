;;;; The portable names of Gray streams. The classes and most functions are SITU's own. The two functions on sequences
;;;; have other lambda lists here, so they are generic functions of this package, to which SITU's pass their calls on.

(macrolet ((define (&rest shared)
             `(defpackage :trivial-gray-streams
                (:use :common-lisp)
                (:import-from :situ ,@shared)
                (:export #:stream-read-sequence #:stream-write-sequence #:trivial-gray-stream-mixin ,@shared))))
  (define #:fundamental-stream #:fundamental-input-stream #:fundamental-output-stream #:fundamental-character-stream
          #:fundamental-binary-stream #:fundamental-character-input-stream #:fundamental-character-output-stream
          #:fundamental-binary-input-stream #:fundamental-binary-output-stream
          #:stream-read-char #:stream-unread-char #:stream-read-char-no-hang #:stream-peek-char #:stream-listen
          #:stream-read-line #:stream-clear-input #:stream-write-char #:stream-line-column #:stream-start-line-p
          #:stream-write-string #:stream-terpri #:stream-fresh-line #:stream-finish-output #:stream-force-output
          #:stream-clear-output #:stream-advance-to-column #:stream-read-byte #:stream-write-byte
          #:stream-file-position))

(in-package :trivial-gray-streams)

(defclass trivial-gray-stream-mixin () ()
  (:documentation "Older programs inherit from this. It adds nothing."))

(defvar *default-transfer* nil
  "A function of a stream, a sequence and its bounds that does what SITU's generic function does by default.")

(macrolet ((define-transfer (name native class)
             `(progn
                (defgeneric ,name (stream sequence start end &key &allow-other-keys)
                  (:method (stream sequence start end &key &allow-other-keys)
                    (if *default-transfer*
                        (funcall *default-transfer* stream sequence start end)
                        (,native stream sequence start end))))
                (defmethod ,native ((stream ,class) sequence start end)
                  (let ((*default-transfer* #'call-next-method))
                    (,name stream sequence start (or end (length sequence))))))))
  (define-transfer stream-read-sequence situ:stream-read-sequence fundamental-input-stream)
  (define-transfer stream-write-sequence situ:stream-write-sequence fundamental-output-stream))
