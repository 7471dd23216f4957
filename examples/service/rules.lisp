(defpackage :rules
  (:use :common-lisp)
  (:export #:quote-order #:price-of #:refusal))

(in-package :rules)

;; The service defines this. It asks the store, and signals an error for an item that is not there.
(declaim (ftype function price-of))

(define-condition refusal (simple-error) ())

(defun refuse (control &rest arguments)
  (error 'refusal :format-control control :format-arguments arguments))

(defun line-cost (line)
  "The cents that a line such as \"3 x tea\" costs. Ten or more of an item are a tenth cheaper."
  (or (ppcre:register-groups-bind ((#'parse-integer count) item) ("^\\s*(\\d+)\\s*x\\s*(\\w+)\\s*$" line)
        (* count
           (if (>= count 10) 9/10 1)
           (handler-case (price-of item)
             (situ:host-error (failure) (refuse "~A" failure)))))
      (refuse "~S is not an order line." line)))

(defun quote-order (text)
  (round (reduce #'+ (mapcar #'line-cost (ppcre:split "[,\\n]" text)))))
