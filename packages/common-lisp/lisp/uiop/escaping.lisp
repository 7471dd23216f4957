;;;; Quoting words for a shell. Each function writes to a destination as FORMAT takes it.
(in-package :uiop)

(defun escape-token (token &key stream quote good-chars bad-chars escaper)
  "Writes TOKEN through ESCAPER if it needs that. The two sets of characters are sequences or predicates."
  (flet ((in (set) (if (functionp set) set (lambda (character) (find character set)))))
    (if (or (emptyp token) (and good-chars (notevery (in good-chars) token)) (and bad-chars (some (in bad-chars) token)))
        (with-output (stream) (apply escaper token stream (and quote (list :quote quote))))
        (output-string token stream))))

(defun escape-command (command &optional stream (escaper 'escape-shell-token))
  (if (stringp command)
      (output-string command stream)
      (with-output (stream)
        (loop for (token . more) on command
              do (funcall escaper token stream)
                 (when more (write-char #\Space stream))))))

(defun easy-sh-character-p (character)
  (or (alphanumericp character) (find character "+-_.,%@:/=")))

(defun escape-sh-token (token &optional stream)
  (escape-token token :stream stream :good-chars #'easy-sh-character-p
                      :escaper (lambda (token stream)
                                 (format stream "\"~{~:[~;\\~]~C~}\""
                                         (loop for character across token
                                               collect (find character "$`\\\"") collect character)))))

(defun quote-for-windows (token stream)
  "Backslashes are special only before a double quote, where each must be doubled."
  (write-char #\" stream)
  (loop with backslashes = 0
        for character across token
        do (when (char= character #\") (loop repeat (1+ backslashes) do (write-char #\\ stream)))
           (write-char character stream)
           (setf backslashes (if (char= character #\\) (1+ backslashes) 0))
        finally (loop repeat backslashes do (write-char #\\ stream)))
  (write-char #\" stream))

(defun escape-windows-token (token &optional stream)
  (escape-token token :stream stream :bad-chars '(#\Space #\Tab #\") :escaper #'quote-for-windows))

(defun escape-shell-token (token &optional stream)
  (if (os-windows-p) (escape-windows-token token stream) (escape-sh-token token stream)))

(defun escape-sh-command (command &optional stream) (escape-command command stream 'escape-sh-token))
(defun escape-windows-command (command &optional stream) (escape-command command stream 'escape-windows-token))
(defun escape-shell-command (command &optional stream) (escape-command command stream 'escape-shell-token))
