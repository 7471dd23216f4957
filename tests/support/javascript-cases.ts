// What the package JS does, whether the objects are in Lisp's thread or over the bridge.
const parsed = (json: string) => `(js:call (js:get "JSON") "parse" ${JSON.stringify(json)})`;
const written = (form: string) => `(js:call (js:get "JSON") "stringify" ${form})`;
const data = '{"no":false,"none":null,"empty":[],"yes":true,"__proto__":{"deep":[1.5,"é𝄞"]}}';
const failure = (form: string) => `(handler-case ${form} (situ:host-error (c) (princ-to-string c)))`;

export const javaScriptCases: [text: string, expected: unknown][] = [
  ['(js:call (js:get "Math") "max" 1 5/2)', 2.5],
  [`(js:get ${parsed('{"a":[7]}')} "a" 0)`, 7],
  ['(js:get "abc" "length")', 3],
  [
    `(let ((o ${parsed('{"a":{"n":1}}')})) (incf (js:get o "a" "n")) (setf (js:get o "b") js:false) ${written("o")})`,
    '{"a":{"n":2},"b":false}',
  ],
  ["js:false", false],
  ["js:undefined", undefined],
  ['(eq (js:get (js:new "Object") "missing") js:undefined)', true],
  [
    `(format nil "~{~A~^ ~}" (mapcar #'js:typeof (list js:true js:false js:null js:undefined 1 "" #'car (js:get "NaN") (js:get (js:get "Symbol") "iterator"))))`,
    "boolean boolean object undefined number string function number symbol",
  ],
  ['(eq (js:get "Math") (js:get "Math"))', true],
  ['(js:call (js:new (js:get "Date") 0) "toISOString")', "1970-01-01T00:00:00.000Z"],
  [`(funcall (js:get "parseInt") "ff" 16)`, 255],
  [written(`(js:to-javascript (js:to-lisp ${parsed(data)}))`), data],
  [`(prin1-to-string (js:to-lisp ${parsed("[false,null,[],true]")}))`, "#(JS:FALSE JS:NULL #() T)"],
  [written("(js:to-javascript '(1 (:two) nil))"), '[1,["TWO"],null]'],
  [`(let ((v (vector 0))) (setf (aref v 0) v v (js:to-lisp (js:to-javascript v))) (eq v (aref v 0)))`, true],
  [`(let ((sum 0)) (js:do-iterable (x (js:new "Set" ${parsed("[1,2,2]")}) sum) (incf sum x)))`, 3],
  [
    `(let ((g (funcall (js:new "Function" "return (function* () { yield 1; yield 2; })()")))) (js:do-iterable (x g) (return)) (js:get (js:call g "next") "done"))`,
    true,
  ],
  [written(`(js:call ${parsed("[1,2]")} "map" (lambda (x) (js:call (js:get "Math") "pow" x 2)))`), "[1,4]"],
  [`(block out (js:call ${parsed("[1,2]")} "forEach" (lambda (x) (return-from out x))))`, 1],
  [`(handler-case (js:call ${parsed("[0]")} "map" (lambda (x) (/ 1 x))) (division-by-zero () "handled"))`, "handled"],
  [`(let ((m (js:new "Map")) (l (list 1))) (js:call m "set" l #'car) (eq (js:call m "get" l) #'car))`, true],
  [failure('(js:get js:null "a")'), "Cannot read the property a of null."],
  [failure('(js:call (js:get "Math") "maximum")'), "The property maximum is undefined, and not a function."],
  [failure("(js:do-iterable (x 1))"), "An iterable is needed, and not a number."],
];
