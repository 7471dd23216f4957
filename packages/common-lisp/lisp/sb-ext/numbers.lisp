(in-package :sb-ext)

(deftype word () '(unsigned-byte 64))
(defconstant most-positive-word (1- (expt 2 64)))

(macrolet ((define (bits prototype &rest names)
             `(progn ,@(loop for (positive negative) on names by #'cddr
                             collect `(defconstant ,positive (situ-system::%float-of-bits ,bits ,prototype))
                             collect `(defconstant ,negative (- ,positive))))))
  (define #x7F800000 1f0
    short-float-positive-infinity short-float-negative-infinity
    single-float-positive-infinity single-float-negative-infinity)
  (define #x7FF0000000000000 1d0
    double-float-positive-infinity double-float-negative-infinity
    long-float-positive-infinity long-float-negative-infinity))

(defun float-infinity-p (float)
  (= (abs (the float float)) double-float-positive-infinity))

(defun float-nan-p (float)
  (/= (the float float) float))

(defun float-trapping-nan-p (float)
  (and (float-nan-p float) (not (logbitp (- (float-digits float) 2) (situ-system::%float-bits float)))))

(defun float-denormalized-p (float)
  (< 0 (abs float) (etypecase float
                     (single-float least-positive-normalized-single-float)
                     (double-float least-positive-normalized-double-float))))

(defun seed-random-state (&optional seed)
  "Equal seeds give equal numbers, though not those that SBCL gives."
  (flet ((state-of (words)
           (let ((sum 0))
             (flet ((mix (word)
                      (setf sum (ldb (byte 64 0) (* (+ (logxor sum (ash sum -29)) word 1) #x9E3779B97F4A7C15)))
                      (ash sum -32)))
               (map nil #'mix words)
               (apply #'situ-system::%make-random-state (mapcar #'mix '(1 2 3 4)))))))
    (etypecase seed
      ((or boolean random-state) (make-random-state seed))
      (unsigned-byte (state-of (loop for position from 0 to (integer-length seed) by 32
                                     collect (ldb (byte 32 position) seed))))
      (vector (state-of seed)))))
