;;; Documentation strings.

(defmethod documentation (name (type (eql 'colour))) (format nil "About ~A." name))
(test "a program's own type of documentation, for any object" (documentation 'red 'colour) "About RED.")
