;;; The pretty printer. Output is compared as a list of lines.

(defun lines (text)
  (loop for start = 0 then (1+ end) for end = (position #\Newline text :start start)
        collect (subseq text start end) while end))
(defmacro laid-out ((width &rest bindings) &body body)
  `(let* ((*print-pretty* t) (*print-right-margin* ,width) (*print-miser-width* nil) ,@bindings)
     (lines (with-output-to-string (*standard-output*) ,@body))))

(test "fill" (laid-out (10) (pprint-fill nil '(aa bb cc dd ee))) ("(AA BB CC" " DD EE)"))
(test "linear" (laid-out (9) (pprint-linear nil '(aa bb cc))) ("(AA" " BB" " CC)"))
(test "an exact fit" (laid-out (10) (pprint-linear nil '(aa bb cc))) ("(AA BB CC)"))
(test "tabular" (laid-out (15) (pprint-tabular nil '(a bb c d) nil nil 5)) ("A    BB   C" "D"))
(test "a fill newline after a section that was broken" (laid-out (9) (pprint-fill nil '((aa bb cc dd) e))) ("((AA BB" "  CC DD)" " E)"))
(test "a mandatory newline breaks the linear ones" (laid-out (80) (format t "~@<a ~_b~:@_c~:>")) ("a" "b" "c"))
(test "indentation" (laid-out (80) (format t "~@<ab ~:Ic~:@_d~1I~:@_e~:>")) ("ab c" "   d" " e"))
(test "miser mode" (laid-out (6 (*print-miser-width* 10)) (format t "~:@<ab ~@_~:Icd ~:_e~:>")) ("(ab" " cd" " e)"))
(test "per-line prefixes" (laid-out (80) (format t "x~@<;;~@;a~%b~@<>~@;c~:@_d~:>~:>")) ("x;;a" " ;;b>c" " ;; >d"))
(test "filled text" (laid-out (8) (format t "~@<aa bb cc dd~:@>")) ("aa bb" "cc dd"))
(test "section tabs" (laid-out (80) (format t "xx~@<a~4:Tb~:>")) ("xxa   b"))
(test "case conversion keeps newlines" (laid-out (4) (format t "~@<~(AA ~_BB~)~:>")) ("aa" "bb"))
(test "*print-lines* ends even a circular list" (laid-out (12 (*print-lines* 2)) (prin1 '#1=(aa . #1#))) ("(AA AA AA" " AA AA ..)"))
(test "nothing breaks unless *print-pretty*" (laid-out (3 (*print-pretty* nil)) (pprint-linear nil '(aa bb))) ("(AA BB)"))

(defun bracketed (list)
  (pprint-logical-block (nil list :prefix "[" :suffix "]")
    (loop (write (pprint-pop)) (pprint-exit-if-list-exhausted) (write-char #\Space))))
(test "pprint-pop ends lists"
      (laid-out (80 (*print-circle* t) (*print-length* 3)) (mapc #'bracketed '((1 . 2) (1 2 3 4) #1=(1 . #1#) 5)))
      ("[1 . 2][1 2 3 ...]#1=[1 . #1#]5"))
(test "a block counts as a level" (laid-out (80 (*print-level* 1)) (bracketed '(1 (2)))) ("[1 #]"))
(test "directives in a block pop" (laid-out (80 (*print-length* 2)) (format t "~:<~@{~A~^ ~}~:>" '(1 2 3))) ("(1 2 ...)"))
(test-error "pprint-pop outside a block" (macroexpand '(pprint-pop)) program-error)
(test-error "an unknown kind of newline" (pprint-newline :other) type-error)

(test "the highest priority wins, and entries can be removed"
      (laid-out (80 (*print-pprint-dispatch* (copy-pprint-dispatch nil)))
        (set-pprint-dispatch '(eql 2) (formatter "two~*") 1)
        (set-pprint-dispatch 'integer (formatter "n~*"))
        (prin1 '(1 2))
        (set-pprint-dispatch 'integer nil)
        (prin1 '(1 2)))
      ("(n two)(1 two)"))
(test "a dispatch function's object has one label"
      (laid-out (80 (*print-circle* t) (*print-pprint-dispatch* (copy-pprint-dispatch nil)))
        (set-pprint-dispatch '(cons (eql a)) #'pprint-fill)
        (set-pprint-dispatch '(cons (eql b)) (lambda (stream list) (write list :stream stream :pretty nil)))
        (prin1 '(#1=(a) #1# (a) (b))))
      ("(#1=(A) #1# (A) (B))"))
(test "pprint-dispatch says whether it found an entry" (list (nth-value 1 (pprint-dispatch '(a) nil)) (nth-value 1 (pprint-dispatch 1 nil))) (t nil))

(test "abbreviations" (laid-out (80) (prin1 '('a #'b `(c ,d ,@e , @f . ,g) (quote) (quote a b)))) ("('A #'B `(C ,D ,@E , @F . ,G) (QUOTE) (QUOTE A B))"))
(test "a comma outside a backquote stays a list" (laid-out (80) (prin1 '(situ:unquote a))) ("(SITU:UNQUOTE A)"))
(test "code"
      (laid-out (26) (prin1 '(defun f (x y) (let ((a (car x)) (b (cdr y))) (if (null a) (list a b) (values))))))
      ("(DEFUN F (X Y)" "  (LET ((A (CAR X))" "        (B (CDR Y)))" "    (IF (NULL A)" "        (LIST A B)" "        (VALUES))))"))
(test "malformed code" (laid-out (80) (prin1 '((let . a) (defun) (flet a . b) (cond a)))) ("((LET . A) (DEFUN) (FLET A . B) (COND A))"))
(test "rows of an array" (laid-out (12) (prin1 #2a((1 2) (3 4)))) ("#2A((1 2)" "    (3 4))"))
(test "the standard entry is always the same function" (eq (pprint-dispatch (list 1)) (pprint-dispatch (list 2))) t)

(defmacro with-thing (&whole form (name &key size) test &body body) (list form name size test body))
(test "printing starts pretty, and abbreviates" (prin1-to-string '(1 'a (#'b) "c" . 2)) "(1 'A (#'B) \"c\" . 2)")
(test "a macro's &body is indented as a body"
      (write-to-string '(with-thing (a :size 1) b (first one) (second two)) :right-margin 30)
      "(WITH-THING (A :SIZE 1) B
  (FIRST ONE)
  (SECOND TWO))")
(test "a list that just fits stays on its line"
      (loop for *print-right-margin* in '(9 8) collect (count #\Newline (format nil "ab~A" '(1 2 3)))) (0 1))
(test "an empty list of parameters or bindings is shown as one"
      (mapcar #'prin1-to-string '((lambda () nil) (let* () (f nil)))) ("(LAMBDA () NIL)" "(LET* () (F NIL))"))
