;;; Text to UTF-8 to Base64, and back.
;;; Needs: babel cl-base64
(defparameter *text*
  (map 'string #'code-char
       (loop for i below 200000 collect (if (zerop (mod i 9)) (+ 945 (mod i 20)) (+ 97 (mod i 26))))))
(defun work ()
  (let ((coded (base64:usb8-array-to-base64-string (babel:string-to-octets *text* :encoding :utf-8))))
    (+ (length coded) (length (babel:octets-to-string (base64:base64-string-to-usb8-array coded) :encoding :utf-8)))))
