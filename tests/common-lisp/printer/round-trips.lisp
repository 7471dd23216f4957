;;; What is printed reads back, for seeded random objects and settings.

(defvar *seed* 1)
(defun below (limit)
  (setf *seed* (mod (+ (* *seed* 6364136223846793005) 1442695040888963407) (expt 2 64)))
  (mod (ash *seed* -11) limit))
(defun one-of (sequence) (elt sequence (below (length sequence))))

(defun some-float (prototype)
  (let ((digits (float-digits prototype)))
    (scale-float (float (below (expt 2 digits)) prototype) (- (below (* 8 digits)) (* 5 digits)))))
(defun some-name () (coerce (loop repeat (below 4) collect (one-of "aAeE1.+/:|\\ #(@")) 'string))
(defun some-form (depth)
  (case (below (if (plusp depth) 8 4))
    (0 (/ (- (below 2000) 1000) (1+ (below 3))))
    (1 (some-float (one-of '(1f0 1d0))))
    (2 (intern (some-name)))
    (3 (some-name))
    (t (cons (one-of '(let defun cond quote function loop setf flet if list :key))
             (loop repeat (below 5) collect (some-form (1- depth)))))))

(defun survives (object &rest options)
  (equal object (read-from-string (apply #'write-to-string object options))))

(test "floats" (loop repeat 500 for float = (some-float (one-of '(1f0 1d0))) unless (survives float) collect float) nil)
(test "symbols, in any case and base"
      (loop repeat 1000
            for symbol = (intern (some-name))
            unless (let ((*readtable* (copy-readtable)) (*read-base* (one-of '(10 16 36))))
                     (setf (readtable-case *readtable*) (one-of '(:upcase :downcase :preserve :invert)))
                     (survives symbol :base *read-base* :case (one-of '(:upcase :downcase :capitalize))))
              collect symbol)
      nil)
(test "code, at any width"
      (loop repeat 200
            for form = (some-form 4)
            unless (survives form :pretty t :right-margin (below 80) :miser-width (one-of '(nil 20)) :circle (one-of '(nil t)))
              collect form)
      nil)
(test "a surrogate is printed by its code" (prin1-to-string (code-char #xd800)) "#\\UD800")

(test "only the names that could be numbers or dots are escaped"
      (loop for name in '("A.B" "*A*" "1+" "12AB" "1A" "+.5" "^2" "..." ".A" "1/2" "A1" "-")
            collect (remove #\: (remove #\# (prin1-to-string (make-symbol name)))))
      ("A.B" "*A*" "1+" "12AB" "|1A|" "|+.5|" "|^2|" "|...|" ".A" "|1/2|" "A1" "-"))
