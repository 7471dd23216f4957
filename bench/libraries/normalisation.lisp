;;; Decomposing Unicode text, and composing it again.
;;; Needs: uax-15
(defparameter *lines*
  (loop for line below 300
        collect (map 'string #'code-char
                     (loop for i from line repeat 60
                           collect (case (mod i 7) (0 (+ 224 (mod i 30))) (3 (+ 44032 (* 17 i))) (t (+ 97 (mod i 26))))))))
(defun work ()
  (loop for line in *lines*
        for decomposed = (uax-15:normalize line :nfkd)
        sum (+ (length decomposed) (length (uax-15:normalize decomposed :nfc)))))
