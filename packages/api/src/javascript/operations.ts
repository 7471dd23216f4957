// All that the `js` package does to JavaScript values. It is carried out here, or by the same code on the thread that
// holds the objects, at the other end of the bridge.

export type AnyFunction = (...args: unknown[]) => unknown;

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === "function";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && "then" in value && isFunction(value.then);
}

function keyOf(key: unknown): PropertyKey {
  return typeof key === "symbol" ? key : String(key);
}

/** For messages. It runs none of the value's own code. */
function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

function get(object: unknown, key: unknown): unknown {
  if (object === null || object === undefined)
    throw new TypeError(`Cannot read the property ${String(key)} of ${object}.`);
  return Reflect.get(Object(object), keyOf(key), object);
}

function set(object: unknown, key: unknown, value: unknown): void {
  if (Object(object) !== object || !Reflect.set(Object(object), keyOf(key), value))
    throw new TypeError(`Cannot set the property ${String(key)} of ${kindOf(object)}.`);
}

function call(object: unknown, key: unknown, ...args: unknown[]): unknown {
  const method = get(object, key);
  if (isFunction(method)) return Reflect.apply(method, object, args);
  throw new TypeError(`The property ${String(key)} is ${kindOf(method)}, and not a function.`);
}

function asFunction(value: unknown): AnyFunction {
  if (isFunction(value)) return value;
  throw new TypeError(`A function is needed, and not ${kindOf(value)}.`);
}

function iterate(iterable: unknown): { readonly iterator: unknown; readonly isAsync: boolean } {
  const key = [Symbol.iterator, Symbol.asyncIterator].find((each: symbol) => isFunction(Object(iterable)[each]));
  if (key === undefined) throw new TypeError(`An iterable is needed, and not ${kindOf(iterable)}.`);
  return { iterator: call(iterable, key), isAsync: key === Symbol.asyncIterator };
}

export const directOperations = {
  global: (name: unknown): unknown => get(globalThis, name),
  get,
  set,
  call,
  apply: (callee: unknown, ...args: unknown[]): unknown => asFunction(callee)(...args),
  construct: (callee: unknown, ...args: unknown[]): unknown => Reflect.construct(asFunction(callee), args),
  typeOf: (value: unknown): unknown => typeof value,
  iterate,
  // These two move plain data to the thread that has the objects and back, which on one thread takes nothing.
  adopt: (data: unknown): unknown => data,
  contents: (value: unknown): unknown => value,
  await(value: unknown): unknown {
    if (!isThenable(value)) return value;
    throw new Error("Only Lisp in a worker can wait for a promise: use createLispWorker.");
  },
  import(_specifier: unknown, _importer: unknown): unknown {
    throw new Error("Only the situ command can import modules. An application passes them to Lisp.");
  },
} satisfies Record<string, AnyFunction>;

export type Operation = keyof typeof directOperations;

export interface JavaScriptAccess {
  perform(operation: Operation, ...args: unknown[]): unknown;
  /** Told of each function that stands for a Lisp function, before JavaScript gets it. */
  noteCallback?(callback: AnyFunction): void;
}

export const directAccess: JavaScriptAccess = {
  perform: (operation, ...args) => Reflect.apply(directOperations[operation], undefined, args),
};
