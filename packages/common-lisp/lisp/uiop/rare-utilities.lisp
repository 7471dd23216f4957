;;;; The utilities that building a system does not need.
(in-package :uiop)

(always-loaded
  (defvar +non-base-chars-exist-p+ (not (subtypep 'character 'base-char)))
  (defvar +character-types+ (if +non-base-chars-exist-p+ #(base-char character) #(character)))
  (defvar +max-character-type-index+ (1- (length +character-types+)))
  (defvar *uiop-debug-utility* nil "A form that gives the file for UIOP-DEBUG to load. Situ comes with none."))

(defmacro compatfmt (control) control)

(defmacro loop* (&rest clauses) `(loop ,@clauses))
(defmacro defun* (name &rest definition) `(defun ,(name-without-options name) ,@definition))
(defmacro defgeneric* (name &rest definition) `(defgeneric ,(name-without-options name) ,@definition))

(defun name-without-options (name)
  (if (typep name '(cons (not (eql setf)))) (first name) name))

(defmacro uiop-debug (&rest options)
  `(eval-when (:compile-toplevel :load-toplevel :execute) (load-uiop-debug-utility ,@options)))

(define-modify-macro latest-timestamp-f (&rest timestamps) latest-timestamp)

(defun load-uiop-debug-utility (&key package (utility-file *uiop-debug-utility*))
  (let ((*package* (if package (find-package* package) *package*)))
    (load (or (eval utility-file)
              (not-implemented-error 'uiop-debug "Name a file of debugging tools with :UTILITY-FILE.")))))

(defun parse-body (body &key documentation whole)
  "Returns the forms, the declarations and the documentation string of BODY."
  (declare (ignore whole))
  (let ((declarations '()) (text nil))
    (loop (cond ((and documentation (not text) (stringp (first body)) (rest body)) (setf text (pop body)))
                ((typep (first body) '(cons (eql declare))) (push (pop body) declarations))
                (t (return (values body (nreverse declarations) text)))))))

(defun lexicographic< (element< first second)
  (loop (cond ((or (null first) (null second)) (return (and second t)))
              ((funcall element< (first first) (first second)) (return t))
              ((funcall element< (pop second) (pop first)) (return nil)))))

(defun lexicographic<= (element< first second)
  (not (lexicographic< element< second first)))

(defun base-string-p (object)
  (typep object 'base-string))

(defun frob-substrings (string substrings &optional replacement)
  "Replaces each of SUBSTRINGS, the earlier first. REPLACEMENT is a string, NIL, or a function of the match and a writer."
  (with-output-to-string (out)
    (labels ((emit (text) (write-string text out))
             (walk (substrings start end)
               (let* ((wanted (first substrings))
                      (found (and (not (emptyp wanted)) (search wanted string :start2 start :end2 end))))
                 (cond ((null substrings) (write-string string out :start start :end end))
                       (t (walk (rest substrings) start (or found end))
                          (when found
                            (if (functionp replacement) (funcall replacement wanted #'emit) (emit (or replacement "")))
                            (walk substrings (+ found (length wanted)) end)))))))
      (walk substrings 0 (length string)))))

(defun standard-case-symbol-name (name)
  (if (stringp name) (string-upcase name) (string name)))

(defun find-standard-case-symbol (name package &optional (error t))
  (find-symbol* (standard-case-symbol-name name) (if (packagep package) package (standard-case-symbol-name package))
                error))

(defun character-type-index (subject)
  "The position in +CHARACTER-TYPES+ of the narrowest type that holds a character, or a type of characters."
  (position subject +character-types+ :test (if (characterp subject) #'typep #'subtypep)))

(defun strings-common-element-type (strings)
  (if (every (lambda (character) (typep character 'base-char)) (reduce/strcat strings)) 'base-char 'character))

(defun boolean-to-feature-expression (value)
  (list (if value :and :or)))

(defun symbol-test-to-feature-expression (name package)
  (boolean-to-feature-expression (find-symbol* name package nil)))

(defun coerce-class (designator &key (package :common-lisp) (super t) (error 'error))
  "The subclass of SUPER that a class, its name, a keyword or a string stands for. Those two are looked up in PACKAGE."
  (flet ((candidate (name)
           (let ((class (and (typep name '(or class symbol)) (find-class* name nil))))
             (and class (subtypep class (or super t)) class))))
    (or (typecase designator
          (keyword (or (candidate (find-symbol* designator package nil))
                       (candidate (find-symbol* designator *package* nil))))
          (string (candidate (safe-read-from-string designator :package package)))
          (t (candidate designator)))
        (call-function error "~S does not name a subclass of ~S." designator super))))

;;; A timestamp is a real number, T for the infinite past, or NIL for the infinite future.
(defun timestamp< (first second)
  (cond ((or (null first) (eq second t)) nil)
        ((or (null second) (eq first t)) t)
        (t (< first second))))

(defun timestamp<= (first second) (not (timestamp< second first)))
(defun timestamps< (timestamps) (every #'timestamp< timestamps (rest timestamps)))
(defun timestamp*< (&rest timestamps) (timestamps< timestamps))
(defun earlier-timestamp (first second) (if (timestamp< first second) first second))
(defun later-timestamp (first second) (if (timestamp< first second) second first))
(defun timestamps-earliest (timestamps) (reduce #'earlier-timestamp timestamps :initial-value nil))
(defun timestamps-latest (timestamps) (reduce #'later-timestamp timestamps :initial-value t))
(defun earliest-timestamp (&rest timestamps) (timestamps-earliest timestamps))
(defun latest-timestamp (&rest timestamps) (timestamps-latest timestamps))
