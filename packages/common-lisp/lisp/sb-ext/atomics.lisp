;;;; Atomic operations. With one thread, they are the plain ones.
(in-package :sb-ext)

(eval-when (:compile-toplevel :load-toplevel :execute)
  (defun update-form (place environment make-body)
    "MAKE-BODY is given a variable that has the value of PLACE, and a function that makes a form to store there."
    (multiple-value-bind (temporaries forms stores writer reader) (get-setf-expansion place environment)
      (let ((old (gensym "OLD")))
        (multiple-value-bind (bindings body)
            (funcall make-body old (lambda (value) `(let ((,(first stores) ,value)) ,writer)))
          `(let* (,@(mapcar #'list temporaries forms) ,@bindings (,old ,reader))
             ,@body))))))

(defmacro compare-and-swap (place old new &environment environment)
  (let ((expected (gensym "EXPECTED")) (replacement (gensym "NEW")))
    (update-form place environment
                 (lambda (current store)
                   (values `((,expected ,old) (,replacement ,new))
                           `((when (eq ,current ,expected) ,(funcall store replacement)) ,current))))))

(defmacro cas (place old new)
  `(compare-and-swap ,place ,old ,new))

(defmacro atomic-incf (place &optional (delta 1) &environment environment)
  "Returns the former value."
  (let ((amount (gensym "DELTA")))
    (update-form place environment
                 (lambda (old store) (values `((,amount ,delta)) `(,(funcall store `(+ ,old ,amount)) ,old))))))

(defmacro atomic-decf (place &optional (delta 1))
  `(atomic-incf ,place (- ,delta)))

(defmacro atomic-push (object place)
  `(push ,object ,place))

(defmacro atomic-pop (place)
  `(pop ,place))

(defmacro atomic-update (place function &rest arguments &environment environment)
  (let ((updater (gensym "FUNCTION")) (leading (gensym "ARGUMENTS")))
    (update-form place environment
                 (lambda (old store)
                   (values `((,updater ,function) (,leading (list ,@arguments)))
                           (list (funcall store `(multiple-value-call ,updater (values-list ,leading) ,old))))))))

(defun spin-loop-hint ()
  nil)
