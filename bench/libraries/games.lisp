;;; A game of Reversi between two alpha-beta searches.
;;; Needs: reversi
(defun work ()
  (+ 64 (reversi::reversi (reversi::alpha-beta-searcher 3 #'reversi::weighted-squares)
                          (reversi::alpha-beta-searcher 2 #'reversi::count-difference)
                          nil)))
