;;;; The part of SBCL's POSIX module that is about files by name, the environment and the process's identity. There are
;;;; no file descriptors, signals or users' records.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (require :sb-ext))

(defpackage :sb-posix
  (:use :common-lisp)
  (:shadow #:time #:truncate)
  (:export #:syscall-error #:syscall-errno #:syscall-name #:filename #:filename-designator #:time
           #:getenv #:setenv #:putenv #:unsetenv #:getcwd #:chdir
           #:getpid #:getppid #:getuid #:geteuid #:getgid #:getegid
           #:access #:chmod #:chown #:mkdir #:rmdir #:unlink #:rename #:link #:symlink #:readlink #:truncate #:utime
           #:utimes #:mkdtemp #:opendir #:readdir #:closedir #:dirent-name
           #:stat #:lstat #:stat-mode #:stat-ino #:stat-dev #:stat-nlink #:stat-uid #:stat-gid #:stat-size #:stat-rdev
           #:stat-atime #:stat-mtime #:stat-ctime
           #:s-isreg #:s-isdir #:s-ischr #:s-isblk #:s-isfifo #:s-islnk #:s-issock
           #:openlog #:syslog #:closelog))

(in-package :sb-posix)

;;; The numbers of errors are Linux's. Those below 35 are the same on macOS and the BSDs.
(macrolet ((define (&rest pairs)
             `(progn ,@(loop for (name value) on pairs by #'cddr
                             collect `(defconstant ,name ,value)
                             collect `(export ',name)))))
  (define f-ok 0 x-ok 1 w-ok 2 r-ok 4
    s-ifmt #o170000 s-ififo #o10000 s-ifchr #o20000 s-ifdir #o40000 s-ifblk #o60000 s-ifreg #o100000 s-iflnk #o120000
    s-ifsock #o140000 s-isuid #o4000 s-isgid #o2000 s-isvtx #o1000 s-iread #o400 s-iwrite #o200 s-iexec #o100
    s-irusr #o400 s-iwusr #o200 s-ixusr #o100 s-irgrp #o40 s-iwgrp #o20 s-ixgrp #o10 s-iroth 4 s-iwoth 2 s-ixoth 1
    eperm 1 enoent 2 esrch 3 eintr 4 eio 5 ebadf 9 eacces 13 ebusy 16 eexist 17 exdev 18 enotdir 20 eisdir 21 einval 22
    enospc 28 erofs 30 epipe 32 enametoolong 36 enotempty 39 eloop 40
    log-emerg 0 log-alert 1 log-crit 2 log-err 3 log-warning 4 log-notice 5 log-info 6 log-debug 7 log-pid 1 log-user 8))

(define-condition syscall-error (error)
  ((name :initarg :name :initform nil :reader syscall-name)
   (errno :initarg :errno :reader syscall-errno)
   (cause :initarg :cause :initform nil :reader syscall-cause)
   (paths :initarg :paths :initform '() :reader syscall-paths))
  (:report (lambda (condition stream)
             (format stream "~S failed~@[ on ~{~S~^ and ~}~]: ~@[~A ~](error ~D)." (syscall-name condition)
                     (syscall-paths condition) (syscall-cause condition) (syscall-errno condition)))))

(deftype filename () 'string)
(deftype filename-designator () '(or string pathname file-stream))

(defun filename (designator)
  (if (stringp designator) designator (sb-ext:native-namestring (pathname designator) :as-file t)))

(defun absolute (designator)
  (let ((name (filename designator)))
    (if (or (string= name "") (char= (char name 0) #\/))
        name
        (concatenate 'string (situ-system::%current-directory) name))))

(defun call-system (name paths &rest integers)
  (multiple-value-bind (results errno cause) (situ-system::%call-posix (string-downcase name) paths integers)
    (when errno
      (error 'syscall-error :name name :errno errno :cause cause :paths paths))
    results))

(macrolet ((define (&rest calls)
             `(progn ,@(loop for (name paths integers) in calls
                             collect `(defun ,name (,@paths ,@integers)
                                        (first (call-system ',name (mapcar #'absolute (list ,@paths)) ,@integers)))))))
  (define (getpid) (getppid) (getuid) (geteuid) (getgid) (getegid)
    (access (path) (mode)) (chmod (path) (mode)) (chown (path) (user group)) (mkdir (path) (mode)) (rmdir (path))
    (unlink (path)) (rename (from to)) (link (from to)) (readlink (path)) (truncate (path) (size))))

(defun symlink (target path)
  (first (call-system 'symlink (list (filename target) (absolute path)))))

(defun time ()
  (values (sb-ext:get-time-of-day)))

(defun utimes (path &optional access-time modification-time)
  (flet ((milliseconds (seconds) (round (* 1000 (rational (or seconds (time)))))))
    (first (call-system 'utimes (list (absolute path)) (milliseconds access-time) (milliseconds modification-time)))))

(defun utime (path &optional access-time modification-time)
  (utimes path access-time modification-time))

(defun mkdtemp (template)
  (let* ((name (absolute template)) (end (max 0 (- (length name) 6))))
    (unless (string= name "XXXXXX" :start1 end)
      (error 'syscall-error :name 'mkdtemp :errno einval :cause "the name must end in XXXXXX" :paths (list name)))
    (first (call-system 'mkdtemp (list (subseq name 0 end))))))

;;; Status

(defstruct (stat (:constructor make-stat (mode ino dev nlink uid gid size rdev atime mtime ctime)) (:copier nil) (:predicate nil))
  mode ino dev nlink uid gid size rdev atime mtime ctime)

(defun stat (path) (apply #'make-stat (call-system 'stat (list (absolute path)))))
(defun lstat (path) (apply #'make-stat (call-system 'lstat (list (absolute path)))))

(macrolet ((define (&rest pairs)
             `(progn ,@(loop for (name kind) on pairs by #'cddr collect `(defun ,name (mode) (= (logand mode s-ifmt) ,kind))))))
  (define s-isreg s-ifreg s-isdir s-ifdir s-ischr s-ifchr s-isblk s-ifblk s-isfifo s-ififo s-islnk s-iflnk s-issock s-ifsock))

;;; Directories. An entry is its name, and READDIR gives NIL after the last.

(defstruct (listing (:copier nil) (:predicate nil))
  names)

(defun opendir (path) (make-listing :names (list* "." ".." (call-system 'readdir (list (absolute path))))))
(defun readdir (listing) (pop (listing-names listing)))
(defun dirent-name (entry) entry)

(defun closedir (listing)
  (setf (listing-names listing) '())
  0)

(defun getcwd ()
  (filename (situ:parse-native-namestring (situ-system::%current-directory))))

(defun chdir (path)
  (unless (s-isdir (stat-mode (stat path)))
    (error 'syscall-error :name 'chdir :errno enotdir :cause "not a directory" :paths (list path)))
  (situ-system::%change-directory (absolute path))
  0)

;;; The environment

(defun getenv (name)
  (situ:environment-variable name))

(defun setenv (name value overwrite)
  (unless (and (eql overwrite 0) (getenv name))
    (situ-system::%set-environment-variable name value))
  0)

(defun unsetenv (name)
  (setenv name nil 1))

(defun putenv (assignment)
  (let ((sign (position #\= assignment)))
    (setenv (subseq assignment 0 sign) (and sign (subseq assignment (1+ sign))) 1)))

(macrolet ((define (&rest names)
             `(progn ,@(loop for name in names
                             collect `(defun ,name (&rest arguments)
                                        (declare (ignore arguments))
                                        (sb-ext::unsupported ',name "the system's log is out of reach"))))))
  (define openlog syslog closelog))
