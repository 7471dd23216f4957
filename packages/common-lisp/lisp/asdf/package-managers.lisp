;;;; The folders of Quicklisp, of Qlot, which has Quicklisp's layout, and of ocicl. Nothing is ever downloaded.
(in-package :asdf)

(defun quicklisp-tree (root path)
  (list (subpathname root path) :recurse t :exclude *default-source-registry-exclusions*))

(defun first-line-of (file)
  (and (file-exists-p file) (first (read-file-lines file :count 1))))

(defun quicklisp-dists (root)
  "The most preferred first."
  (flet ((preference (dist)
           (or (parse-integer (or (first-line-of (subpathname dist "preference.txt")) "") :junk-allowed t) 0)))
    (stable-sort (subdirectories (subpathname root "dists/")) #'> :key #'preference)))

(defun installed-definition (record root)
  "RECORD is a file of installed/systems, which holds a path from ROOT."
  (let ((path (first-line-of record)))
    (and (not (emptyp path)) (file-exists-p (merge-pathnames* (parse-native-namestring path) root)))))

(defun quicklisp-definition (name root)
  "Older releases stay in software/ after an update, so that is searched only for a system that has no record."
  (or (definition-in-places name (list (quicklisp-tree root "local-projects/")))
      (loop for dist in (quicklisp-dists root)
              thereis (installed-definition (subpathname dist (strcat "installed/systems/" name) :type "txt") root))
      (definition-in-places name (list (quicklisp-tree root "dists/")))))

(defun quicklisp-definitions (root)
  (append (loop for name being the hash-keys of (place-index (quicklisp-tree root "local-projects/"))
                  using (hash-value file)
                when (stringp name) collect file)
          (loop for dist in (quicklisp-dists root)
                append (loop for record in (directory-files (subpathname dist "installed/systems/") "*.txt")
                             when (installed-definition record root) collect it))))

(defun ocicl-definitions (directory)
  "The table beside DIRECTORY has a line for each system: its name, its origin and its file, with commas between them."
  (let ((table (make-pathname :name (first (last (pathname-directory directory))) :type "csv"
                              :defaults (pathname-parent-directory-pathname directory))))
    (loop for line in (read-file-lines table :external-format '(:utf-8 :replacement #\?))
          for path = (string-trim " " (or (third (split-string line :separator ",")) ""))
          when (string-suffix-p path ".asd") collect (subpathname directory path))))

(defun manager-index (manager directory)
  (index-files (ecase manager
                 (:quicklisp (quicklisp-definitions directory))
                 (:ocicl (ocicl-definitions directory)))))
