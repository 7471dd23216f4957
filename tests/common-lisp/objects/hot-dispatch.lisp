;;; A generic function that has been called often enough to have its dispatch compiled.

(defclass cell () ((content :initarg :content :accessor content)))
(defclass twin (cell) ())
(defstruct pebble)
(defgeneric weigh (object))
(defmethod weigh ((object cell)) (content object))
(defmethod weigh ((object pebble)) :pebble)
(defmethod weigh ((object string)) :string)
(defparameter *cell* (make-instance 'cell :content 1))
(defun weights () (list (weigh *cell*) (weigh (make-pebble)) (weigh "s")))
(defun heat () (dotimes (i 3000) (weights) (setf (content *cell*) 1)))

(test "it gives the same results" (progn (heat) (weights)) (1 :pebble :string))
(test "it meets a new class" (weigh (make-instance 'twin :content 2)) 2)
(test-error "it counts its arguments" (weigh *cell* 1) program-error)
(test-error "it notices an unbound slot" (weigh (make-instance 'cell)) unbound-slot)
(test "it notices a new method" (progn (defmethod weigh :around ((object cell)) (list (call-next-method))) (weights)) ((1) :pebble :string))
(test "it notices a redefined class"
      (progn (heat) (defclass cell () ((before :initform 0) (content :initarg :content :accessor content))) (weights))
      ((1) :pebble :string))
