;;; Parsing and evaluating arithmetic with a packrat parser.
;;; Needs: esrap
(esrap:defrule digits (+ (digit-char-p character)) (:lambda (characters) (parse-integer (esrap:text characters))))
(esrap:defrule group (and "(" sum ")") (:function second))
(esrap:defrule factor (or digits group))
(esrap:defrule product (and factor (* (and "*" factor)))
  (:destructure (first more) (mod (reduce #'* more :key #'second :initial-value first) 1009)))
(esrap:defrule sum (and product (* (and "+" product)))
  (:destructure (first more) (reduce #'+ more :key #'second :initial-value first)))
(defparameter *text* (format nil "~{~d*(~d+~d*(4+5))~^+~}" (loop for i below 3000 collect i)))
(defun work () (esrap:parse 'sum *text*))
