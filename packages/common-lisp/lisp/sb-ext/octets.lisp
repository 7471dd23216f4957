(in-package :sb-ext)

(defun chosen-format (external-format)
  (if (eq external-format :default) *default-external-format* external-format))

(defun string-to-octets (string &key (external-format :default) (start 0) end null-terminate)
  (situ-system::%encode-string (concatenate 'string (subseq string start end) (and null-terminate (list (code-char 0))))
                               (chosen-format external-format)))

(defun octets-to-string (vector &key (external-format :default) (start 0) end)
  (situ-system::%decode-octets (coerce (subseq vector start end) '(simple-array (unsigned-byte 8) (*)))
                               (chosen-format external-format)))
