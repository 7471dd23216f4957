;;; -*- lexical-binding: t -*-
(test "nbutlast with a negative count drops nothing" (list (nbutlast nil -1) (nbutlast (list 1) -1)) (nil (1)))
