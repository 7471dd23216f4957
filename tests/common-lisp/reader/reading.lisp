;;; read and its kin, and readtables.

(defmacro with-syntax (&body body) `(let ((*readtable* (copy-readtable nil))) ,@body))
(defun read-brackets (stream char) (declare (ignore char)) (cons 'list (read-delimited-list #\] stream t)))
(defmacro with-brackets (&body body)
  `(with-syntax (set-macro-character #\[ 'read-brackets) (set-syntax-from-char #\] #\)) ,@body))

(test "read-from-string gives the index of the first unread character"
      (list (multiple-value-list (read-from-string "xab c" t nil :start 1)) (multiple-value-list (read-from-string "a b" t nil :preserve-whitespace t)))
      ((ab 4) (a 1)))
(test "the end of the input between objects" (read-from-string " ; c" nil :end) :end 4)
(test-error "the end of the input inside an object" (read-from-string "(a" nil) end-of-file)
(test "a reader error knows its stream"
      (with-input-from-string (s ")") (handler-case (read s) (reader-error (c) (eq (stream-error-stream c) s))))
      t)
(test-error "*read-eval*" (let ((*read-eval* nil)) (read-from-string "#.1")) reader-error)
(test "*read-suppress*" (let ((*read-suppress* t)) (values (read-from-string "(no:such #\\nothing 1/0)"))) nil)

(test "a reader macro shares labels" (with-brackets (let ((x (read-from-string "(#1=(a) [#1#])"))) (eq (first x) (cadadr x)))) t)
(test "a reader macro shares the backquote depth" (with-brackets (eval (read-from-string "`[,(+ 1 2)]"))) (list 3))
(test "a reader macro that returns no values is skipped"
      (with-syntax (set-macro-character #\! (lambda (s c) (declare (ignore s c)) (values))) (values (read-from-string "(a ! b)")))
      (a b))
(test "standard macros are functions" (with-input-from-string (s "a b)") (funcall (get-macro-character #\() s #\()) (a b))
(test "macro functions survive the round trip"
      (with-syntax
        (set-macro-character #\! (get-macro-character #\'))
        (set-macro-character #\? (get-macro-character #\#))
        (list (eq (get-macro-character #\!) (get-macro-character #\')) (read-from-string "!?xF")))
      (t '15))
(test "a dispatching character has the same function in every readtable"
      (with-syntax
        (set-dispatch-macro-character #\# #\! (lambda (s c n) (list s c n) :bang))
        (let ((sharp (get-macro-character #\#)))
          (set-macro-character #\? sharp)
          (set-macro-character #\$ (lambda (s c) (list :wrapped (funcall sharp s c))))
          (list (read-from-string "(?! $!)") (eq sharp (get-macro-character #\# nil)))))
      ((:bang (:wrapped :bang)) t))
(test "a dispatching character passes its number"
      (with-syntax
        (make-dispatch-macro-character #\!)
        (set-dispatch-macro-character #\! #\a (lambda (s c n) (list c n (read s t nil t))))
        (values (read-from-string "!12A x")))
      (#\A 12 x))
(test "a copy is independent" (with-brackets (list (get-macro-character #\[ (copy-readtable)) (get-macro-character #\[ nil))) (read-brackets nil))
(test "readtable case" (with-syntax (setf (readtable-case *readtable*) :invert) (mapcar #'symbol-name (read-from-string "(a B Cd)"))) ("A" "b" "Cd"))

(defstruct node next)
(test "labels reach into structures" (let ((x (read-from-string "#1=#S(node :next #1#)"))) (eq x (node-next x))) t)

(test "with-standard-io-syntax" (let ((*read-base* 2)) (with-standard-io-syntax (values *read-base* *print-readably*))) 10 t)
(test-error "the standard readtable stays standard" (with-standard-io-syntax (set-syntax-from-char #\a #\()) error)
(test "an error in #S has the stream"
      (with-input-from-string (s "#S(nothing)") (handler-case (read s) (reader-error (c) (eq (stream-error-stream c) s)))) t)
