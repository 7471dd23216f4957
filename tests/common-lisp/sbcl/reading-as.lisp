;;; Reading as SBCL.

(defmacro as-sbcl (&body body) `(situ:call-as :sbcl (lambda () ,@body)))

(test "a portable program finds none of SBCL's packages" (find-package :sb-mop) nil)
(test-error "nor can it name one" (read-from-string "sb-mop:class-slots") reader-error)
(test "features hold for the call alone" (list (as-sbcl (read-from-string "#+sbcl 1 #-sbcl 2")) (find :sbcl *features*)) (1 nil))
(test "all values come back" (as-sbcl (values 1 2)) 1 2)
(test "features that the program adds stay" (progn (as-sbcl (push :mine *features*)) (find :mine *features*)) :mine)
(test "an exit ends it" (progn (catch 'out (as-sbcl (throw 'out nil))) (find :sbcl *features*)) nil)
(test "a portable part within" (as-sbcl (list (situ:call-as :situ (lambda () (find :sbcl *features*))) (find :sbcl *features*))) (nil :sbcl))
(test "the implementation does not lie" (as-sbcl (lisp-implementation-type)) "Situ")
(test "naming a package loads it" (as-sbcl (read-from-string "sb-mop:class-slots")) situ:class-slots 18)
(test "so does using it" (as-sbcl (mapcar #'package-name (package-use-list (make-package :user :use '(:sb-cltl2))))) ("SB-CLTL2"))
(test "a package that SBCL lacks too" (as-sbcl (find-package :sb-nothing)) nil)
(test "require loads one for any program" (progn (require :sb-gray) (package-name :sb-gray)) "SB-GRAY")
(test-error "only SBCL is known" (situ:call-as :ccl #'list) type-error)

(defclass sink (sb-gray:fundamental-character-output-stream) ((log :initform '() :accessor sink-log)))
(defmethod sb-gray:stream-write-char ((stream sink) character) (push character (sink-log stream)))
(defmethod sb-gray:stream-file-position ((stream sink) &optional position) (or position 7))
(test "Gray streams write sequences by default" (let ((sink (make-instance 'sink))) (write-sequence '(#\a #\b #\c) sink :start 1) (sink-log sink)) (#\c #\b))
(test "and have positions" (file-position (make-instance 'sink)) 7)

(test "COMMON-LISP-USER has SB-EXT's names only meanwhile"
  (mapcar (lambda (symbol) (package-name (symbol-package symbol)))
          (list (as-sbcl (read-from-string "cl-user::get-bytes-consed")) (read-from-string "cl-user::get-bytes-consed")))
  ("SB-EXT" "COMMON-LISP-USER"))
(test "octets on the stack"
  (as-sbcl (eval (read-from-string "(sb-alien:with-alien ((pair (array (sb-alien:unsigned 8) 2)))
                                      (setf (sb-sys:sap-ref-16 (sb-alien:alien-sap pair) 0) #xfeff)
                                      (sb-sys:sap-ref-8 (sb-alien:alien-sap pair) 1))")))
  #xfe)
