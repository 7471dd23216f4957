;;;; Strings, and the versions that they spell.
(in-package :uiop)

(defvar +cr+ (string #\Return))
(defvar +lf+ (string #\Linefeed))
(defvar +crlf+ (concatenate 'string +cr+ +lf+))

(defun emptyp (object)
  (or (null object) (and (vectorp object) (zerop (length object)))))

(defun first-char (string)
  (and (stringp string) (plusp (length string)) (char string 0)))

(defun last-char (string)
  (and (stringp string) (plusp (length string)) (char string (1- (length string)))))

(defun reduce/strcat (parts &key key (start 0) end)
  "Joins strings and characters. NIL counts as the empty string."
  (with-output-to-string (out)
    (map nil (lambda (part)
               (let ((part (if key (funcall key part) part)))
                 (when part (write-string (string part) out))))
         (subseq parts start end))))

(defun strcat (&rest parts)
  (reduce/strcat parts))

(defun split-string (string &key max (separator '(#\Space #\Tab)))
  "Splits at each character of SEPARATOR. With MAX, it is the first part that keeps its separators."
  (let ((parts '()) (end (length string)))
    (loop for count from 1
          for position = (and (or (null max) (< count max))
                              (position-if (lambda (character) (find character separator)) string :end end :from-end t))
          while position
          do (push (subseq string (1+ position) end) parts)
             (setf end position))
    (and (plusp (length string)) (cons (subseq string 0 end) parts))))

(defun string-prefix-p (prefix string)
  (let ((prefix (string prefix)) (string (string string)))
    (and (<= (length prefix) (length string)) (string= prefix string :end2 (length prefix)))))

(defun string-suffix-p (string suffix)
  (let ((start (- (length (string string)) (length (string suffix)))))
    (and (>= start 0) (string= string suffix :start1 start))))

(defun string-enclosed-p (prefix string suffix)
  (and (string-prefix-p prefix string) (string-suffix-p string suffix)))

(defun stripln (string)
  "Returns STRING without its line ending, and the ending."
  (let ((ending (find string (list +crlf+ +lf+ +cr+) :test #'string-suffix-p)))
    (values (subseq string 0 (- (length string) (length ending))) ending)))

(defvar *uiop-version* "3.3.6")

(defun parse-version (version &optional on-error)
  "The integers of a version such as \"1.2.3\", or NIL if it is not one."
  (let ((parts (and (stringp version) (split-string version :separator "."))))
    (cond ((and parts (every (lambda (part) (and (plusp (length part)) (every #'digit-char-p part))) parts))
           (mapcar #'parse-integer parts))
          (t (call-function on-error "~S is not a version: integers with dots between them." version)
             nil))))

(defun unparse-version (integers)
  (format nil "~{~D~^.~}" integers))

(defun next-version (version)
  (let ((parts (parse-version version)))
    (and parts (unparse-version (append (butlast parts) (list (1+ (first (last parts)))))))))

(defun version< (first second)
  (let* ((first (parse-version first))
         (second (parse-version second))
         (index (mismatch first second)))
    (and index (< (or (nth index first) -1) (or (nth index second) -1)))))

(defun version<= (first second)
  (not (version< second first)))

(defun version= (first second)
  (and (version<= first second) (version<= second first)))
