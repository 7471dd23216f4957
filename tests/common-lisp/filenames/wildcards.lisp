;;; Matching, translating and logical pathnames.

(test "patterns" (mapcar (lambda (w) (pathname-match-p "part1.txt" w)) '("p*.txt" "part?.*" "part[12].txt" "part[23].txt" "p.*")) (t t t nil nil))
(test ":wild-inferiors matches any depth" (mapcar (lambda (p) (pathname-match-p p "/a/**/z/*")) '("/a/z/f" "/a/b/c/z/f" "/a/b/f")) (t t nil))
(test "a wildcard is not matched by a name" (pathname-match-p "*" "a") nil)
(test "wild fields" (mapcar (lambda (field) (wild-pathname-p "/a/b*.c" field)) '(nil :directory :name :type)) (t nil t nil))
(test "a pattern takes what a pattern matched" (namestring (translate-pathname "/a/foobar.l" "/a/foo*.*" "/b/x*.y")) "/b/xbar.y")
(test ":wild takes the whole component" (namestring (translate-pathname "/a/foobar.l" "/a/foo*.*" "/b/*.y")) "/b/foobar.y")
(test "levels are carried over" (namestring (translate-pathname "/a/b/c/d.e" "/a/**/*.*" "/x/**/y/")) "/x/b/c/y/d.e")
(test-error "the source must match" (translate-pathname "/a/b" "/c/*" "/d/*") error)

(setf (logical-pathname-translations "app") '(("SRC;**;*.*.*" "/src/**/*.*") ("ALIAS;*.*" "APP:SRC;LIB;*.*") ("LOOP;*" "APP:LOOP;*")))

(test "the components of a logical pathname"
      (let ((p (logical-pathname "app:src;a.b.3")))
        (list (pathname-host p) (pathname-device p) (pathname-directory p) (pathname-name p) (pathname-version p) (namestring p)))
      ("APP" :unspecific (:absolute "SRC") "A" 3 "APP:SRC;A.B.3"))
(test "translation gives lower case" (namestring (translate-logical-pathname "APP:SRC;X;MAIN.LISP")) "/src/x/main.lisp")
(test "translation is repeated" (namestring (translate-logical-pathname "app:alias;a.b")) "/src/lib/a.b")
(test-error "a cycle of translations" (translate-logical-pathname "app:loop;a") file-error)
(test-error "no translation" (translate-logical-pathname "app:other;a") file-error)
(test "logical defaults make a string logical" (namestring (merge-pathnames "a.b" "app:src;")) "APP:SRC;A.B.NEWEST")
(test "an unknown host is part of a physical name" (pathname-name "other:a") "other:a")
(test-error "logical-pathname needs a host" (logical-pathname "a.b") type-error)
(test-error "an unknown host has no translations" (logical-pathname-translations "other") type-error)
