;;; -*- lexical-binding: t -*-
(defun map-with (&rest pairs)
  (let ((map (make-sparse-keymap)))
    (while pairs (define-key map (kbd (pop pairs)) (pop pairs)))
    map))

(test "a keymap is a list, with meta as a prefix" (map-with "a" 'one "C-x f" 'two "M-q" 'three "<f1>" 'four)
  (keymap (f1 . four) (27 keymap (113 . three)) (24 keymap (102 . two)) (97 . one)))

(test "looking up a key, a prefix, and a key that is too long"
  (let ((map (map-with "C-x f" 'two)))
    (list (lookup-key map "\C-xf") (lookup-key map [?\C-x]) (lookup-key map "\C-xfg") (lookup-key map "z")
          (lookup-key map [(control ?x) ?f])))
  (two (keymap (102 . two)) 2 nil two))

(test "prefixes of a parent and a child are merged, and nil hides"
  (let ((child (map-with "C-c a" 'own "b" nil)))
    (set-keymap-parent child (map-with "C-c b" 'inherited "b" 'hidden))
    (mapcar (lambda (key) (lookup-key child (kbd key))) '("C-c a" "C-c b" "b")))
  (own inherited nil))

(test "a full keymap takes ranges"
  (let ((map (make-keymap)) found)
    (define-key map [(?a . ?c)] 'letter)
    (map-keymap (lambda (key definition) (push (list (car key) (cdr key) definition) found)) map)
    (list found (lookup-key map "b") (lookup-key map "d")))
  (((97 99 letter)) letter nil))

(test "a copy shares no inner keymap"
  (let* ((map (map-with "C-x f" 'two)) (copy (copy-keymap map)))
    (define-key copy "\C-xf" 'changed)
    (lookup-key map "\C-xf"))
  two)

(test "a menu item stands for its command"
  (lookup-key (map-with "<a>" '(menu-item "A" run :enable t)) [a])
  run)

(test-error "a key under a command" (map-with "a" 'one "a b" 'two) error)

(test "describing keys"
  (mapcar (lambda (keys) (key-description (kbd keys))) '("C-x C-f" "ESC x" "C-M-<left> RET" "C-% SPC TAB" "<C-f5>"))
  ("C-x C-f" "M-x" "C-M-<left> RET" "C-% SPC TAB" "C-<f5>"))

(define-minor-mode keyed-mode "A mode." :lighter " K" :keymap (map-with "C-c k" 'from-mode "<remap> <old>" 'new))

(test "the keymap of a minor mode comes before the buffer's"
  (with-temp-buffer
    (use-local-map (map-with "C-c k" 'local "C-c o" 'old))
    (list (key-binding "\C-ck") (progn (keyed-mode) (key-binding "\C-ck")) (key-binding "\C-co")
          (where-is-internal 'new nil t) (assq 'keyed-mode minor-mode-alist)))
  (local from-mode new [3 111] (keyed-mode " K")))

(test "a keyboard macro runs commands by their keys"
  (with-temp-buffer
    (use-local-map (map-with "a" #'self-insert-command "C-c d" (lambda () (interactive) (insert (this-command-keys)))))
    (execute-kbd-macro (kbd "a C-c d") 2)
    (buffer-string))
  "a\C-cda\C-cd")

(defvar commands-before nil)
(defun note-last-command () (interactive) (push last-command commands-before))
(test "a keyboard macro does not go on from the last command of the one before"
  (let ((overriding-local-map (make-sparse-keymap)) (this-command nil))
    (define-key overriding-local-map "n" #'note-last-command)
    (execute-kbd-macro "nn")
    (execute-kbd-macro "n")
    (list (reverse commands-before) this-command))
  ((nil note-last-command nil) nil))
