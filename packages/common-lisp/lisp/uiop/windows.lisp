;;;; Windows' folders and shortcut files. The layout of those is Microsoft's [MS-SHLLINK].
(in-package :uiop)

(defun get-folder-path (folder)
  (and (os-windows-p)
       (getenv-absolute-directory
        (ecase folder (:local-appdata "LOCALAPPDATA") (:appdata "APPDATA") (:common-appdata "ALLUSERSPROFILE")))))

(defun read-little-endian (stream &optional (bytes 4))
  (loop for index below bytes sum (ash (read-byte stream) (* 8 index))))

(defun read-null-terminated-string (stream)
  (map 'string #'code-char (loop for code = (read-byte stream) until (zerop code) collect code)))

(defun parse-file-location-info (stream)
  "The path in the LinkInfo structure at which STREAM stands."
  (let ((start (file-position stream)))
    (flet ((field (offset) (file-position stream (+ start offset)) (read-little-endian stream))
           (text (offset) (file-position stream (+ start offset)) (read-null-terminated-string stream)))
      (let ((flags (field 8)) (local (field 16)) (network (field 20)) (suffix (field 24)))
        (cond ((logbitp 0 flags) (strcat (text local) (text suffix)))
              ((logbitp 1 flags) (strcat (text (+ network (field (+ network 8)))) "\\" (text suffix))))))))

(defun parse-windows-shortcut (pathname)
  (with-input-file (stream pathname :element-type '(unsigned-byte 8))
    (handler-case
        (let* ((header-size (read-little-endian stream))
               (class (read-little-endian stream 16))
               (flags (read-little-endian stream)))
          (when (and (= header-size 76) (= class #x46000000000000c00000000000021401) (logbitp 1 flags))
            (file-position stream header-size)
            (when (logbitp 0 flags) (file-position stream (+ header-size 2 (read-little-endian stream 2))))
            (parse-file-location-info stream)))
      (end-of-file () nil))))
