;;; Powers, logarithms, circular and hyperbolic functions.

(defun near (a b) (< (abs (- a b)) 1e-6))

(test "exact powers" (list (expt 2 64) (expt -2/3 -3) (expt #c(1 1) 4) (expt -1 (1+ (expt 10 30))) (expt 0 0))
      (18446744073709551616 -27/8 -4 -1 1))
(test "a power of zero has the type of the base" (list (expt 2d0 0) (expt #c(1.0 1.0) 0) (expt 2 0.0)) (1d0 #c(1.0 0.0) 1.0))
(test "float powers" (list (expt 4 1/2) (expt -2.0 3.0) (expt 2d0 -1074) (expt 0 2.0)) (2.0 -8.0 4.9406564584124654d-324 0.0))
(test "the principal root of a negative number" (near (expt -8 1/3) #c(1.0 1.7320508)) t)
(test-error "zero has no negative power" (expt 0 -1) division-by-zero)
(test-error "exp overflows" (exp 100.0) floating-point-overflow)
(test "exp underflows to zero" (exp -1000d0) 0d0)
(test-error "but not in safe code" (locally (declare (optimize (safety 3))) (exp -1000d0)) floating-point-underflow)

(test "logarithms of exact powers are whole" (list (log 1000 10) (log 1000d0 10) (log (expt 2 29) 2d0)) (3.0 3d0 29d0))
(test "logarithms beyond the range of floats" (list (log (expt 10 400) 10) (log (expt 10 -400) 10)) (400.0 -400.0))
(test "the logarithm of a ratio near 1" (log (1+ (expt 10 -30))) 1e-30)
(test "the logarithm of a negative number" (log -1) #c(0.0 3.1415927))
(test-error "the logarithm of zero" (log 0) division-by-zero)

(test "square roots" (list (sqrt 4) (sqrt -4d0) (sqrt #c(3 4)) (sqrt #c(-4.0 -0.0)) (sqrt -0.0)) (2.0 #c(0d0 2d0) #c(2.0 1.0) #c(0.0 -2.0) -0.0))
(test "an exact zero is on the side of each cut that the standard names"
      (list (asin 2) (asin -2) (acos 2) (acosh -2) (atanh 2) (atanh -2) (atan #c(0 2)) (atan #c(0 -2)) (asinh #c(0 2)) (asinh #c(0 -2)))
      (#c(1.5707964 -1.3169579) #c(-1.5707964 1.3169579) #c(0.0 1.3169579) #c(1.3169579 3.1415927)
       #c(0.54930615 1.5707964) #c(-0.54930615 -1.5707964) #c(-1.5707964 0.54930615) #c(1.5707964 -0.54930615)
       #c(1.3169579 1.5707964) #c(-1.3169579 -1.5707964)))
(test "a float zero chooses its side" (list (asin #c(2.0 0.0)) (asin #c(2.0 -0.0))) (#c(1.5707964 1.3169579) #c(1.5707964 -1.3169579)))
(test "each inverse undoes its function, in every quadrant"
      (mapcan (lambda (z)
                (mapcan (lambda (function inverse) (unless (near (funcall function (funcall inverse z)) z) (list inverse z)))
                        '(sin cos tan sinh cosh tanh exp) '(asin acos atan asinh acosh atanh log)))
              '(#c(0.3d0 2d0) #c(-3d0 0.1d0) #c(-0.9d0 -0.2d0) #c(1.1d0 -4d0)))
      nil)
(test-error "atanh has a pole" (atanh 1) division-by-zero)
(test-error "atan has a pole" (atan #c(0 1)) division-by-zero)
(test "polar coordinates" (list (abs #c(3 4)) (signum #c(3 4)) (phase -1) (atan -0d0 -1) (cis 0) (signum -7/2))
      (5.0 #c(0.6 0.8) 3.1415927 -3.141592653589793d0 #c(1.0 0.0) -1))
(test "a root of zero is a float, like any other root" (expt 0 1/3) 0.0)

(test "powers and lengths do not depend on the engine's last digit"
      (list (expt 10d0 -4) (expt 10 -5d0) (expt 10000d0 -0.75d0) (abs #c(20d0 99d0)) (sqrt #c(-9401d0 3960d0)) (log 1d-4 10))
      (1d-4 1d-5 1d-3 101d0 #c(20d0 99d0) -4d0))
