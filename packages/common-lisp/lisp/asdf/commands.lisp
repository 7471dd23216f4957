;;;; What the commands that name a system call.
(in-package :asdf)

(defun %prefer-current-directory (name)
  "Who names a system in the folder that defines it means that one, and not a copy that is installed."
  (when (definition-in-places (primary-system-name name) `((,(getcwd))))
    (pushnew (getcwd) *central-registry* :test #'equal)))

(defun %build (name &optional bundle)
  "Loads a system, and writes it to the file BUNDLE. Unlike LOAD-SYSTEM, it fails on the warnings that wait for the end of
the compilation unit, if they are about the system's own files."
  (let* ((*strict-system* (primary-system-name name))
         (*announcing-readings* t)
         (plan (plan-steps (nth-value 1 (operate 'load-op name))))
         (warned (find-if #'rejected-p plan)))
    (when warned
      (error 'component-compile-error :operation (action-operation warned) :component (action-component warned)))
    (when bundle (write-standalone-file plan (parse-native-namestring bundle)))))
