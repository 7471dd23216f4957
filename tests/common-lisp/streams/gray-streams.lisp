;;; Streams that programs define.

(defclass source (situ:fundamental-character-input-stream) ((left :initarg :left :accessor left)))
(defmethod situ:stream-read-char ((s source)) (or (pop (left s)) :eof))
(defmethod situ:stream-unread-char ((s source) c) (push c (left s)) nil)
(defun source (text) (make-instance 'source :left (coerce text 'list)))

(defclass sink (situ:fundamental-character-output-stream) ((seen :initform nil :accessor seen)))
(defmethod situ:stream-write-char ((s sink) c) (push c (seen s)) c)
(defmethod situ:stream-line-column ((s sink)) (or (position #\Newline (seen s)) (length (seen s))))
(defmacro written ((s) &body body) `(let ((,s (make-instance 'sink))) ,@body (substitute #\| #\Newline (coerce (reverse (seen ,s)) 'string))))

(test "it is a stream" (let ((s (source ""))) (list (streamp s) (typep s 'stream) (input-stream-p s) (output-stream-p s) (stream-element-type s))) (t t t nil character))
(test "closing" (let ((s (source ""))) (list (open-stream-p s) (close s) (open-stream-p s))) (t t nil))
(test "the default methods for input"
      (let ((s (source (format nil "ab~%cd"))) (buffer (make-string 3 :initial-element #\-)))
        (list (listen s) (peek-char nil s) (read-line s) (read-sequence buffer s) buffer (read-char-no-hang s nil :end) (read-line s nil :end)))
      (t #\a "ab" 2 "cd-" :end :end))
(test "the default methods for output"
      (written (s) (fresh-line s) (write-string "abc" s :end 2) (fresh-line s) (write-sequence '(#\c) s) (situ:stream-advance-to-column s 3) (format s "~D~6Tx" 1))
      "ab|c  1  x")
(test "the reader" (read (source "(a 1)")) (a 1))
(test "the end of the file names the instance" (let ((s (source "(a"))) (handler-case (read s) (end-of-file (e) (eq (stream-error-stream e) s)))) t)
(test "a reader macro is given the instance"
      (let ((*readtable* (copy-readtable)) (s (source "! #! ")))
        (set-macro-character #\! (lambda (stream c) (declare (ignore c)) stream))
        (set-dispatch-macro-character #\# #\! (lambda (stream c n) (declare (ignore c n)) stream))
        (list (eq (read s) s) (eq (read s) s)))
      (t t))

(defclass witness () ())
(defun cl-user::witness (stream &rest ignored) (declare (ignore ignored)) (write-string (if (typep stream 'sink) "yes" "no") stream))
(defmethod print-object ((w witness) stream) (witness stream))
(test "print-object and format's functions are given the instance"
      (let ((*print-pretty* nil)) (written (s) (prin1 (list (make-instance 'witness)) s) (format s "~A ~/witness/" (make-instance 'witness) 1) (format s #'witness)))
      "(yes)yes yesyes")
(test "as a part of another stream"
      (written (s) (let ((both (make-echo-stream (source "ab") s))) (read-line both) (write (eq (echo-stream-output-stream both) s) :stream s)))
      "abT")

(defclass counter (situ:fundamental-binary-input-stream) ((next :initform 0 :accessor situ:stream-file-position)))
(defmethod situ:stream-read-byte ((s counter)) (incf (situ:stream-file-position s)))
(defmethod stream-element-type ((s counter)) '(unsigned-byte 8))
(test "bytes and positions"
      (let ((s (make-instance 'counter)) (x (list 0 0))) (file-position s 5) (read-sequence x s) (list x (file-position s)))
      ((6 7) 7))

(defclass recorder (situ:fundamental-character-output-stream) ((call :reader call)))
(defmethod situ:stream-write-string ((s recorder) string &optional start end) (setf (slot-value s 'call) (list string start end)))
(test "a method is given the caller's string and bounds"
      (let ((s (make-instance 'recorder))) (write-string "hello" s :start 1 :end 4) (call s))
      ("hello" 1 4))
