;;; SB-EXT, and the contributed modules.

(mapc #'require '(:sb-int :sb-introspect :sb-rotate-byte))

(test "a weak table says so" (sb-ext:hash-table-weakness (make-hash-table :weakness :key)) :key)
(test-error "a kind of weakness that there is not" (make-hash-table :weakness t) type-error)
(test "a weak pointer" (sb-ext:weak-pointer-value (sb-ext:make-weak-pointer 'a)) a t)

(defun same-length-p (a b) (= (length a) (length b)))
(sb-ext:define-hash-table-test same-length-p length)
(test "a test of one's own"
      (let ((table (make-hash-table :test #'same-length-p)))
        (setf (gethash "ab" table) 1 (gethash '(1 2) table) 2 (gethash "" table) 3)
        (list (gethash #(0 0) table) (hash-table-count table) (hash-table-test table)))
      (2 2 same-length-p))
(test "a hash function" (let ((table (make-hash-table :test '= :hash-function #'round))) (setf (gethash 1 table) 'one) (gethash 1.0 table)) one t)
(test-error "a test needs one" (make-hash-table :test '=) error)

(deftype small () 'digit)
(deftype digit () '(integer 0 9))
(test "one step of a type" (sb-ext:typexpand-1 'small) digit t)
(test "the standard's abbreviations" (mapcar #'sb-ext:typexpand '((mod 5) (signed-byte 5) boolean fixnum)) ((integer 0 4) (integer -16 15) (member t nil) fixnum))
(test "all of it" (sb-ext:typexpand-all '(or null (vector small 2))) (or null (vector (integer 0 9) 2)))
(test "valid types" (mapcar #'sb-ext:valid-type-specifier-p '(small (or small nothing) (integer a) (member nothing))) (t nil nil t))

(sb-ext:defglobal +limit+ 3)
(test "a global" +limit+ 3)
(test "SBCL's declarations" (nth-value 1 (compile nil '(lambda () (declare (sb-ext:muffle-conditions sb-ext:compiler-note))))) nil)
(test "equal seeds" (flet ((draw (seed) (random (expt 2 40) (sb-ext:seed-random-state seed)))) (list (= (draw 7) (draw 7)) (= (draw 7) (draw 8)))) (t nil))
(test "the first debugger hook" (catch 'out (let ((sb-ext:*invoke-debugger-hook* (lambda (c h) (declare (ignore c h)) (throw 'out :hooked)))) (break))) :hooked)
(test "native names" (list (sb-ext:native-namestring "/a/b/" :as-file t) (pathname-directory (sb-ext:parse-native-namestring "/a/*" nil nil :as-directory t))) ("/a/b" (:absolute "a" "*")))
(test "a missing file" (handler-case (open "/none") (sb-ext:file-does-not-exist () :missing)) :missing)
(test "the data of a displaced array"
      (sb-kernel:with-array-data ((data (make-array 2 :displaced-to #(a b c d) :displaced-index-offset 1)) (start 1) (end)) (list data start end))
      (#(a b c d) 2 3))

(defun sample (a &optional b &key c) (list a b c))
(defmacro sampled ((a) &body forms) (cons a forms))
(test "lambda lists" (mapcar #'sb-introspect:function-lambda-list (list #'sample 'sampled)) ((a &optional b &key c) ((a) &body forms)))
(test "a function's type" (sb-introspect:function-type 'sample) (function (t &optional t &key (:c t)) *))
(test "definitions by name" (mapcar (lambda (type) (length (sb-introspect:find-definition-sources-by-name 'sample type))) '(:function :macro)) (1 0))
(test "rotation"
      (let ((count -4)) (list (sb-rotate-byte:rotate-byte 8 (byte 32 0) #x12345678) (sb-rotate-byte:rotate-byte count (byte 8 0) #x1AB) (sb-rotate-byte:rotate-byte 1 (byte 4 4) #x9F)))
      (#x34567812 #x1BA #x3F))

(test "to octets" (list (sb-ext:string-to-octets "aλ") (sb-ext:string-to-octets "xab" :start 1 :null-terminate t :external-format :utf-16le)) (#(97 206 187) #(97 0 98 0 0 0)))
(test "and back" (list (sb-ext:octets-to-string #(0 97 206 187) :start 1) (sb-ext:octets-to-string #(233) :external-format :latin-1)) ("aλ" "é"))
(test "with a replacement" (sb-ext:octets-to-string #(97 255) :external-format '(:utf-8 :replacement #\?)) "a?")
(test-error "without one" (sb-ext:string-to-octets "λ" :external-format :ascii) error)

(require :sb-alien)
(test "a pointer into a local array is little-endian"
      (sb-alien:with-alien ((octets (array (sb-alien:unsigned 8) 4)))
        (let ((pointer (sb-alien:alien-sap octets)))
          (setf (sb-sys:sap-ref-16 pointer 1) #xFEFF)
          (list (sb-sys:sap-ref-8 pointer 1) (sb-sys:signed-sap-ref-8 (sb-sys:sap+ pointer 2) 0) (sb-sys:sap-ref-32 pointer 0))))
      (#xFF -2 #xFEFF00))
(test "a constant's value" (sb-int:constant-form-value '(quote a)) a)
(test "an exhausted stack" (labels ((deep () (1+ (deep)))) (handler-case (deep) (sb-kernel::control-stack-exhausted () :deep))) :deep)

(require :sb-rt)
(sb-rt:deftest right (values (vector 1 "a") 2) #(1 "a") 2)
(sb-rt:deftest wrong (error "No.") nil)
(test "regression tests" (list (sb-rt:do-tests (make-broadcast-stream)) (sb-rt:pending-tests)) (nil (wrong)))
(test "one is defined again" (progn (sb-rt:deftest wrong 1 1) (sb-rt:do-tests (make-broadcast-stream))) t)
