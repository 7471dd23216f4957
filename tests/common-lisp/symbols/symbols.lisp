;;; Symbols.

(test "values" (list (boundp 'fresh) (set 'fresh 1) (symbol-value 'fresh) (makunbound 'fresh) (boundp 'fresh)) (nil 1 1 fresh nil))
(test-error "an unbound symbol has no value" (symbol-value (gensym)) unbound-variable)
(test-error "a keyword cannot be set" (set :key 1) error)
(test "properties"
      (let ((name (gensym)))
        (setf (get name 'a) 1 (get name 'b 'ignored) 2)
        (list (get name 'a) (get name 'c 3) (remprop name 'a) (remprop name 'a) (symbol-plist name)))
      (1 3 t nil (b 2)))
(test "gensym counts, unless it is given a number"
      (let ((*gensym-counter* 9007199254740991))
        (list (symbol-name (gensym)) (symbol-name (gensym 7)) (symbol-name (gensym "X")) *gensym-counter*))
      ("G9007199254740991" "G7" "X9007199254740992" 9007199254740993))
(test-error "the counter is a natural number" (let ((*gensym-counter* -1)) (gensym)) type-error)
(test "gentemp passes over names that are taken" (list 'taken1 (symbol-name (gentemp "TAKEN"))) (taken1 "TAKEN2"))
(test "a copy has a property list of its own"
      (let ((original (make-symbol "A")))
        (setf (symbol-value original) 1 (get original 'p) 2)
        (let ((copy (copy-symbol original t)))
          (setf (get copy 'p) 3)
          (list (symbol-value copy) (get original 'p) (symbol-package copy) (boundp (copy-symbol original)))))
      (1 2 nil nil))
