// Random Common Lisp programs, made of what the passes rewrite. Each part has an effect that shows when it ran, and
// some signal errors. Names are few, so that they often shadow each other.
import fc from "fast-check";

export const prelude = `
(defvar *trace*)
(defvar *dynamic* 0)
(defconstant +seven+ 7)
(defun note (x) (push x *trace*) x)
(defun call (f) (funcall f))
(declaim (inline add pick countdown))
(defun add (a b) (note :add) (+ a b 1))
(defun pick (a &optional (b (note :default)) &key (k a)) (setq a (list a b k)) (car a))
(defun countdown (n) (if (and (integerp n) (< 0 n 4)) (countdown (note (- n 1))) n))
(defmacro twice (form) (let ((x (gensym))) \`(let ((,x ,form)) (if ,x ,form ,x))))
(defun observe (f)
  (let ((*trace* '()))
    (list (handler-case (multiple-value-list (catch 'a (catch 'b (funcall f))))
            (type-error (e) (list :type-error (type-error-datum e)))
            (error (e) (list :error (type-of e))))
          (reverse *trace*))))`;

/** Each $ is an expression. */
const templates = [
  "(note $)",
  "(note $)",
  "(setq x $)",
  "(setq y $)",
  "(if $ $ $)",
  "(progn $ $)",
  "(when (numberp $) $)",
  "(twice $)",
  "(+ $ $ $)",
  "(- $ $ $)",
  "(* $ 2)",
  "(mod (* $ 2) $)",
  "(logand (* $ 3) 255)",
  "(logand $ $ $)",
  "(max $ $ $)",
  "(if (< $ $ $) 1 2)",
  "(ldb (byte 2 1) $)",
  "(expt $ 2)",
  "(add $ $)",
  "(add 1 $)",
  "(pick $)",
  "(pick 1 $ :k $)",
  "(countdown $)",
  "(values $ $)",
  "(the fixnum $)",
  "(car (mapcar #'add (list $) (list $)))",
  "(car (mapcar (lambda (x) $) (list $ $)))",
  "(if (every (lambda (y) $) (list $ $)) 1 2)",
  "(let ((x $) (y $)) $)",
  "(let* ((y $) (x $)) $)",
  "(let ((*dynamic* $)) $)",
  "(let ((x $)) (declare (fixnum x)) $)",
  "(let ((x $)) (declare (special x)) $)",
  "(symbol-macrolet ((y (note *dynamic*))) (list y) 1)",
  "(multiple-value-bind (x y) $ $)",
  "(multiple-value-prog1 $ $)",
  "(call (lambda () $))",
  "((lambda (x y) $) $ $)",
  "(funcall (lambda (x &optional (y $ p) &rest r) (note (list p r)) $) $ $ $)",
  "((lambda (&key (x $) (y $)) $) :y $ :y $)",
  "((lambda (x) $) $ $)",
  "(f $)",
  "(f $)",
  "(flet ((f (x) $)) $)",
  "(flet ((f (y) $)) (let ((x $)) (f $)))",
  "(flet ((add (a b) (note (list a b)) $)) $)",
  "(flet ((out (x) (return-from out x))) (out $))",
  "(let ((g (lambda () $))) (let ((*dynamic* $) (x 0)) (catch 'a (funcall g))))",
  "(labels ((again (n x) (if (> n 0) (again (- n 1) $) x))) (again 2 $))",
  "(labels ((again (n *dynamic*) (if (> n 0) (again (- n 1) $) $))) (again 2 $))",
  "(labels ((again (n) (if (> n 0) (let ((*dynamic* $)) (again (- n 1))) $))) (again 2))",
  "(labels ((again (n g) (if (> n 0) (again (- n 1) (lambda () (note n) $)) (funcall g)))) (again 2 #'list))",
  "(labels ((again (n g) (if (> n 0) (again (- n 1) (lambda () (return-from again $))) (note (funcall g))))) (again 2 nil))",
  "(catch 'a $)",
  "(catch 'b $)",
  "(catch (note 'a) $)",
  "(throw 'a $)",
  "(throw 'b $)",
  "(block out $)",
  "(return-from out $)",
  "(unwind-protect $ $)",
  "(dotimes (i 2 x) (progn $))",
  "(progv '(*dynamic*) (list $) $)",
  "(load-time-value +seven+)",
];

const leaves = ["x", "y", "x", "0", "1", "2", "3", "(note 4)", "(note 5)", "*dynamic*", "+seven+", "-1.5", "'bad"];

const expression: fc.Memo<string> = fc.memo((depth) => {
  if (depth <= 1) return fc.constantFrom(...leaves);
  const compound = fc
    .tuple(fc.constantFrom(...templates), fc.array(expression(), { minLength: 5, maxLength: 5 }))
    .map(([template, parts]) => {
      let next = 0;
      return template.replaceAll("$", () => parts[next++]);
    });
  return fc.oneof({ weight: 1, arbitrary: fc.constantFrom(...leaves) }, { weight: 3, arbitrary: compound });
});

/** A form whose value tells all that the program did. */
export const program = fc
  .tuple(fc.constantFrom(...templates), fc.array(expression(3), { minLength: 5, maxLength: 5 }))
  .map(([template, parts]) => {
    let next = 0;
    const body = template.replaceAll("$", () => parts[next++]);
    return `(observe (lambda () (let ((x 1) (y 2)) (flet ((f (y) (note (list x y)) y)) (block out ${body})))))`;
  });

export const settings = (runs: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? runs),
});
