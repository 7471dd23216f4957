;;;; The features by which portable programs know the platform. None names a processor: Lisp code cannot tell them apart.

(let ((system (situ-system::%operating-system)))
  (dolist (feature (list* :little-endian :64-bit
                          (cond ((null system) '())
                                ((string= system "win32") '(:windows))
                                ((string= system "linux") '(:unix :linux))
                                ((member system '("darwin" "freebsd" "netbsd" "openbsd") :test #'string=)
                                 (list :unix :bsd (intern (string-upcase system) :keyword)))
                                (t '(:unix)))))
    (pushnew feature *features*)))
