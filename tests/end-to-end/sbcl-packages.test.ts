// The parts of SBCL's packages that need a real process and real files.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

function runAsSbcl(text: string) {
  return scratch({ "main.lisp": text }).situ("run", "--as", "sbcl", "main.lisp");
}

test("SB-POSIX works on files, in the directory and environment that the program has set", () => {
  const { stdout, stderr } = runAsSbcl(`
    (sb-posix:mkdir "inner" #o700)
    (sb-posix:chdir "inner")
    (with-open-file (out (format nil "~A/a" (sb-posix:getcwd)) :direction :output) (princ "four" out))
    (sb-posix:chmod "a" #o640)
    (sb-posix:symlink "a" "b")
    (sb-posix:setenv "GREETING" "hello" 1)
    (let ((status (sb-posix:stat "b")))
      (format t "~O ~D ~A ~A ~A " (logand (sb-posix:stat-mode status) #o777) (sb-posix:stat-size status)
              (sb-posix:s-islnk (sb-posix:stat-mode (sb-posix:lstat "b"))) (sb-posix:readlink "b")
              (handler-case (sb-posix:rmdir "none")
                (sb-posix:syscall-error (condition) (= (sb-posix:syscall-errno condition) sb-posix:enoent)))))
    (print (sb-ext:process-exit-code
            (sb-ext:run-program "sh" '("-c" "echo $GREETING *; exit 3") :search t :output *standard-output*)))`);
  expect(stderr).toBe("");
  expect(stdout).toBe("640 4 T a T hello a b\n\n3 ");
});

test("a script finds SB-EXT in its own package, and its exit runs the hooks", () => {
  const text = `(push (lambda () (princ "bye")) *exit-hooks*) (princ (length *posix-argv*)) (exit :code 7)`;
  expect(runAsSbcl(text)).toMatchObject({ status: 7, stdout: "1bye" });
});

test("a timeout interrupts a loop that has been translated", () => {
  const text = `(princ (handler-case (with-timeout 0.1 (let ((n 0)) (loop (setf n (logand (1+ n) 255))))) (timeout () :late)))`;
  expect(runAsSbcl(text)).toMatchObject({ status: 0, stdout: "LATE" });
});

test("GC collects what is only weakly held", () => {
  const { stdout, stderr } = runAsSbcl(`
    (defvar *live* (list :live))
    (defvar *tables* (mapcar (lambda (kind) (make-hash-table :weakness kind)) '(:key :value :key-and-value :key-or-value)))
    (defun fill-up (table)
      (let ((self (list :self)))
        (setf (gethash *live* table) (list 1) (gethash (list 2) table) *live* (gethash self table) (list self) (gethash 3 table) 4))
      nil)
    (mapc #'fill-up *tables*)
    (defvar *pointers* (list (make-weak-pointer *live*) (make-weak-pointer (finalize (list 1) (lambda () (princ "gone "))))))
    (progn (cancel-finalization (finalize (list 2) (lambda () (princ "cancelled ")))) nil)
    (gc)
    (prin1 (list (mapcar #'hash-table-count *tables*) (mapcar #'weak-pointer-value *pointers*) (gethash *live* (first *tables*))))`);
  expect(stderr).toBe("");
  expect(stdout).toBe("gone ((2 2 1 3) ((:LIVE) NIL) (1))");
});

test("check makes no system call", () => {
  const { situ, path } = scratch({ "main.lisp": `(sb-posix:mkdir "made" #o700)` });
  expect(situ("check", "--as", "sbcl", "main.lisp").stderr).not.toContain("unknown option");
  expect(existsSync(path("made"))).toBe(false);
});
