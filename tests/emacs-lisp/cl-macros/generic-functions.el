;;; -*- lexical-binding: t -*-
(cl-defgeneric pick (a b) (:argument-precedence-order b a))
(cl-defmethod pick ((_a integer) _b) 'by-first)
(cl-defmethod pick (_a (_b integer)) 'by-second)

(test "an argument can be declared to decide first" (pick 1 2) by-second)

(defvar weather 'dry)
(cl-defmethod outfit () 'shirt)
(cl-defmethod outfit (&context (weather (eql 'wet))) (list 'coat (cl-call-next-method)))

(test "a context decides like an argument" (list (outfit) (let ((weather 'wet)) (outfit))) (shirt (coat shirt)))

(cl-generic-define-generalizer parity-generalizer 70
  (lambda (name &rest _) `(and (integerp ,name) (mod ,name 2)))
  (lambda (tag &rest _) (and tag `((parity ,tag)))))
(cl-defmethod cl-generic-generalizers ((_specializer (head parity))) (list parity-generalizer))
(cl-defmethod kind ((_n integer)) 'integer)
(cl-defmethod kind ((_n (parity 1))) (list 'odd (cl-call-next-method)))

(test "a generalizer adds a kind of specializer" (list (kind 1) (kind 2)) ((odd integer) integer))
(cl-defgeneric remembered (x) (ignore x) 'any)
(test "a method that is added after a call is found by the next"
  (list (remembered 1) (progn (cl-defmethod remembered ((_ integer)) 'integer) (remembered 1)) (remembered nil)
        (progn (cl-defmethod remembered ((_ (eql 2))) 'two) (list (remembered 1) (remembered 2))))
  (any integer any (integer two)))
