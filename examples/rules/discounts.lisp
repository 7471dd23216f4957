;;; A shop's discounts. The application gives each rule an order, and defines ORDERS-PLACED.

(defvar *rules* '())

(defmacro defrule (name (&rest fields) &key when percent)
  "Defines a discount. WHEN and PERCENT see the order's FIELDS as variables."
  (let ((order (gensym "ORDER")))
    `(push (lambda (,order)
             (let ,(loop for field in fields
                         collect `(,field (gethash ,(string-downcase field) ,order)))
               (and ,when (list ,name ,percent))))
           *rules*)))

(defun discounts (order)
  "The name and the percentage of each discount that applies."
  (loop for rule in (reverse *rules*)
        when (funcall rule order) collect it))

(defrule "large order" (total)
  :when (>= total 100)
  :percent 5)

(defrule "loyalty" (customer)
  :when (plusp (orders-placed customer))
  :percent (min 10 (orders-placed customer)))
