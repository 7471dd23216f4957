;;; Regular expressions with cl-ppcre: scanning, groups, splitting and replacing.
(defparameter *text*
  (coerce (with-output-to-string (out)
            (dotimes (i 3000)
              (format out "2024-~2,'0D-~2,'0D user~D@host~D.example GET /page/~36R?id=~D ~D~%"
                      (1+ (mod i 12)) (1+ (mod i 28)) i (mod i 7) (* i 7919) (* i i) (if (zerop (mod i 9)) 404 200))))
          '(simple-array character (*))))
(defun work ()
  (+ (length (cl-ppcre:all-matches "\\b\\w+@\\w+\\.[a-z]+\\b" *text*))
     (let ((sum 0))
       (cl-ppcre:do-register-groups (month day) ("\\d{4}-(\\d\\d)-(\\d\\d)" *text* sum)
         (incf sum (+ (parse-integer month) (parse-integer day)))))
     (length (cl-ppcre:all-matches "(?i)(get|post|put) /page/.*?404" *text*))
     (length (cl-ppcre:split "\\s+" *text*))
     (length (cl-ppcre:regex-replace-all "id=(\\d+)" *text* "key[\\1]"))))
