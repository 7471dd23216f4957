;;; Parsing, printing, making and merging pathnames.

(defun parts (designator)
  (let ((p (pathname designator))) (list (pathname-directory p) (pathname-name p) (pathname-type p))))

(test "the type follows the last dot" (parts "/a/b.tar.gz") ((:absolute "a") "b.tar" "gz"))
(test "a leading dot belongs to the name" (parts ".emacs") (nil ".emacs" nil))
(test "up, home and doubled slashes" (list (parts "a//../") (parts "~/a")) (((:relative "a" :up) nil nil) ((:absolute :home) "a" nil)))
(test "wildcards" (parts "**/*/*.*") ((:relative :wild-inferiors :wild) :wild :wild))
(test "a backslash makes a character literal" (parts "a\\*b\\.c") (nil "a*b.c" nil))
(test "the strings of make-pathname are literal"
      (let ((p (make-pathname :name "a*[b].c"))) (list (wild-pathname-p p) (namestring p) (equal p (pathname (namestring p)))))
      (nil "a\\*\\[b]\\.c" t))
(test-error "an unclosed bracket" (pathname "a[b") parse-error)
(test "junk may be allowed" (parse-namestring "a[b" nil #p"" :junk-allowed t) nil 0)
(test "bounds" (multiple-value-bind (p end) (parse-namestring "xa.by" nil #p"" :start 1 :end 4) (list (parts p) end)) ((nil "a" "b") 4))
(test-error "a number is no designator" (pathname 1) type-error)
(test-error "nor is a string stream" (pathname (make-string-output-stream)) type-error)
(test-error "a directory starts with its kind" (make-pathname :directory '("a")) type-error)
(test "the parts of a namestring" (list (directory-namestring "/a/b.c") (file-namestring "/a/b.c") (host-namestring "/a")) ("/a/" "b.c" ""))
(test "common case" (list (pathname-name "abc" :case :common) (pathname-name (make-pathname :name "ABC" :case :common))) ("ABC" "abc"))
(test "an explicit NIL is not defaulted" (namestring (make-pathname :type nil :defaults "/a/b.c")) "/a/b")
(test "versions of physical pathnames do not count" (equal #p"a" (make-pathname :name "a")) t)

(test "merging appends a relative directory" (namestring (merge-pathnames "b/c" "/a/x.y")) "/a/b/c.y")
(test ":back cancels a level and :up does not"
      (loop for step in '(:back :up) collect (namestring (merge-pathnames (make-pathname :directory (list :relative step)) "/a/b/")))
      ("/a/" "/a/b/../"))
(test ":unspecific is not filled in" (namestring (merge-pathnames (make-pathname :name "a" :type :unspecific) "b.c")) "a")
(test "enough-namestring" (list (enough-namestring "/a/b/c.d" "/a/") (enough-namestring "/a/c" "/b/")) ("b/c.d" "/a/c"))

(test "native paths have no wildcards"
      (let ((p (situ:parse-native-namestring "/a [1]/*?\\.txt"))) (list (wild-pathname-p p) (situ:native-namestring p)))
      (nil "/a [1]/*?\\.txt"))
(test-error "a wild pathname has no native path" (situ:native-namestring "*.lisp") file-error)
(test "pathnames that are printed readably read back, even with no faithful namestring"
      (loop for p in (list (make-pathname :type "c") #p"/a*/b?.c" (make-pathname :name :wild :directory '(:relative :back)))
            always (equal p (read-from-string (write-to-string p :readably t))))
      t)
