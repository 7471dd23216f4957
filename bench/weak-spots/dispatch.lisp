;;; Generic functions on eql specializers, on built-in classes, and with optional and keyword arguments.
(macrolet ((define (&rest names)
             `(progn ,@(loop for name in names
                             for amount from 1
                             collect `(defmethod perform ((operation (eql ,name)) value) (logand (+ value ,amount) 1023))))))
  (define :push :pop :add :multiply :jump :call :return :load))
(defgeneric weigh (object &optional depth)
  (:method ((object integer) &optional (depth 0)) depth)
  (:method ((object string) &optional depth) (declare (ignore depth)) (length object))
  (:method ((object cons) &optional (depth 0)) (+ (weigh (car object) (1+ depth)) (weigh (cdr object) depth)))
  (:method (object &optional depth) (declare (ignore depth)) 1))
(defgeneric render (object &key indent width)
  (:method (object &key (indent 0) (width 80)) (- width indent))
  (:method ((object symbol) &key indent width) (declare (ignore indent width)) (1+ (call-next-method))))
(defun work ()
  (let ((operations #(:push :pop :add :multiply :jump :call :return :load))
        (tree '(1 "two" (#\3 4d0) five)))
    (loop for i below 200000
          for operation = (svref operations (mod i 8))
          sum (+ (perform operation i) (weigh tree) (render operation :indent 2) (render i)))))
