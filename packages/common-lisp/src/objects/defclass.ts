// `defclass`. While compiling it only makes the names of the class and of its accessors known.
import { car, cdr, isKeyword, isString, lisp, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, parseFunctionName, programError, startsWith } from "@situ-lisp/reader/internal";
import { nameIn, noteWhileCompiling } from "../support/forms.ts";
import { Section } from "../support/section.ts";

export const classMacros = new Section();

export interface ParsedSlot {
  readonly name: Value;
  /** Evaluates to the slot's canonical specification. */
  readonly form: Value;
  readonly accessors: readonly Value[];
}

function pairsOf(items: readonly Value[], whole: Value): [Value, Value][] {
  if (items.length % 2 !== 0) throw programError`${whole} should alternate names and values.`;
  return Array.from({ length: items.length / 2 }, (_, index: number) => [items[2 * index], items[2 * index + 1]]);
}

function assertDistinct(names: readonly Value[], role: string): void {
  const repeated = names.find((name: Value, index: number) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw programError`The ${role} ${repeated} appears more than once.`;
}

function readerName(name: Value): Value {
  if (name === NIL) throw programError`NIL cannot be the name of a reader.`;
  return nameIn(name, "the name of a reader");
}

function writerName(name: Value): Value {
  if (name === NIL || parseFunctionName(name) === undefined)
    throw programError`${name} cannot be the name of a writer.`;
  return name;
}

function documentationIn(text: Value): Value {
  if (!isString(text)) throw programError`The documentation ${text} is not a string.`;
  return text;
}

const closedMetaclasses: readonly Value[] = ["standard-class", "situ:condition-class"].map(symbol);
const singleOptions: readonly Value[] = [":initform", ":type", ":allocation", ":documentation"].map(symbol);

function initfunction(form: Value): Value {
  return lisp`#'(lambda () (values ${form}))`;
}

/** `isOpen` admits any option and allocation, which are then for the metaclass to judge. */
function parseSlotSpecifier(specifier: Value, isOpen: boolean): ParsedSlot {
  const [name, ...options] = specifier instanceof Cons ? formItems(specifier) : [specifier];
  const [initargs, readers, writers, properties, single]: Value[][] = [[], [], [], [], []];
  const others = new Map<Value, Value[]>();
  for (const [key, value] of pairsOf(options, specifier)) {
    if (key === symbol(":initarg")) initargs.push(nameIn(value, "an initarg"));
    else if (key === symbol(":reader")) readers.push(readerName(value));
    else if (key === symbol(":writer")) writers.push(writerName(value));
    else if (key === symbol(":accessor")) {
      readers.push(readerName(value));
      writers.push(lisp`(setf ${value})`);
    } else if (!singleOptions.includes(key)) {
      if (!isOpen) throw programError`${key} is not a slot option, in ${specifier}.`;
      others.set(key, [...(others.get(key) ?? []), value]);
    } else {
      if (key === symbol(":initform")) properties.push(symbol(":initfunction"), initfunction(value));
      else if (key === symbol(":documentation")) documentationIn(value);
      else if (key === symbol(":allocation")) {
        if (!isOpen && value !== symbol(":instance") && value !== symbol(":class"))
          throw programError`The allocation of the slot ${name} is ${value}, but must be :INSTANCE or :CLASS.`;
      }
      single.push(key);
      properties.push(key, lisp`'${value}`);
    }
  }
  assertDistinct(single, "slot option");
  for (const [key, values] of others)
    properties.push(lisp`'${key}`, lisp`'${values.length > 1 ? listOf(values) : values[0]}`);
  const form = lisp`(list :name '${nameIn(name, "the name of a slot")} :initargs '(${initargs})
                          :readers '(${readers}) :writers '(${writers}) ${properties})`;
  return { name, form, accessors: [...readers, ...writers] };
}

function defaultInitargsForm(items: readonly Value[]): Value {
  const pairs = pairsOf(items, listOf(items));
  assertDistinct(
    pairs.map(([name]) => nameIn(name, "an initarg")),
    "default initarg",
  );
  return lisp`(list ${pairs.map(([name, form]) => lisp`(list '${name} '${form} ${initfunction(form)})`)})`;
}

/** The compile-time note and the load-time definition of a class, from the parts of a `defclass` form. */
export function classDefinitionForms(
  name: Value,
  superclasses: Value,
  slotSpecifiers: Value,
  options: readonly Value[],
): [note: Value, definition: Value] {
  nameIn(name, "the name of a class");
  assertDistinct(
    formItems(superclasses).map((each: Value) => nameIn(each, "the name of a class")),
    "superclass",
  );
  const metaclass = options.find((option: Value) => startsWith(option, symbol(":metaclass")));
  const isOpen = metaclass !== undefined && !closedMetaclasses.includes(car(cdr(metaclass)));
  const slots = formItems(slotSpecifiers).map((specifier: Value) => parseSlotSpecifier(specifier, isOpen));
  assertDistinct(
    slots.map((slot: ParsedSlot) => slot.name),
    "slot",
  );
  const parsed = options.map((option: Value): [key: Value, values: Value] => {
    if (option instanceof Cons) return [option.car, option.cdr];
    throw programError`${option} is not a class option.`;
  });
  assertDistinct(
    parsed.map(([key]) => key),
    "class option",
  );
  // A redefinition resets the options that it leaves out.
  const initargs = new Map<Value, Value>([
    [symbol(":direct-default-initargs"), NIL],
    [symbol(":documentation"), NIL],
  ]);
  parsed.forEach(([key, values], index: number): void => {
    const only = (): Value => destructure("option value", options[index])[1];
    if (key === symbol(":default-initargs"))
      initargs.set(symbol(":direct-default-initargs"), defaultInitargsForm(formItems(values)));
    else if (key === symbol(":documentation")) initargs.set(key, documentationIn(only()));
    else if (key === symbol(":metaclass")) initargs.set(key, lisp`'${nameIn(only(), "the name of a metaclass")}`);
    // Any other option is an initarg of the metaclass.
    else if (metaclass !== undefined) initargs.set(key, lisp`'${values}`);
    else throw programError`${options[index]} is not a class option.`;
  });
  const accessors = slots.flatMap((slot: ParsedSlot) => slot.accessors).map((accessor: Value) => lisp`'${accessor}`);
  return [
    noteWhileCompiling(lisp`(%note-class '${name} ${accessors})`),
    lisp`(%define-class '${name} :direct-superclasses '${superclasses}
           :direct-slots (list ${slots.map((slot: ParsedSlot) => slot.form)})
           ${[...initargs].flatMap(([key, form]) => [isKeyword(key) ? key : lisp`'${key}`, form])})`,
  ];
}

classMacros.defineMacro(
  "defclass",
  "name superclasses slots &rest options",
  (_, name, superclasses, slots, options) => {
    return lisp`(progn ${classDefinitionForms(name, superclasses, slots, options)})`;
  },
);
