(defun sign (number)
  (cond ((plusp number) :positive)
        ((minusp number) :negative)
        (t :zero)))
