;;; The game is an ordinary loop, though each ASK waits for a click.

(declaim (ftype function ask))

(defun show-history (guesses)
  (let* ((document (js:get "document"))
         (items (js:call (js:to-javascript (coerce guesses 'vector)) "map"
                         (lambda (guess)
                           (let ((item (js:call document "createElement" "li")))
                             (setf (js:get item "textContent") guess)
                             item))))
         (history (js:call document "querySelector" "#history")))
    (js:call history "replaceChildren")
    (js:do-iterable (item items)
      (js:call history "append" item))))

(defun play ()
  (loop with low = 1 and high = 100
        for guess = (floor (+ low high) 2)
        while (<= low high)
        do (show-history guesses)
           (let ((answer (ask (format nil "Is it ~R?" guess))))
             (cond ((string= answer "lower") (setf high (1- guess)))
                   ((string= answer "higher") (setf low (1+ guess)))
                   (t (return (format nil "Got it in ~R guess~:*~[es~;~:;es~]." (1+ (length guesses)))))))
        collect guess into guesses
        finally (return "There is no such number.")))
