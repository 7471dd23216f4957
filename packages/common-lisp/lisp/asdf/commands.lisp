;;;; What `situ build` calls.
(in-package :asdf)

(defun %build (name &optional bundle)
  "Loads a system, and writes it to the file BUNDLE. Unlike LOAD-SYSTEM, it fails on the warnings that wait for the end of
the compilation unit, if they are about the system's own files."
  (let* ((*strict-system* (primary-system-name name))
         (*announcing-readings* t)
         (plan (nth-value 1 (operate 'load-op name)))
         (warned (find-if #'rejected-p plan)))
    (when warned
      (error 'compile-file-error :operation (action-operation warned) :component (action-component warned)))
    (when bundle (write-standalone-file plan (parse-native-namestring bundle)))))
