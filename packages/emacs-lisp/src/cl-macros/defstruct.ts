// `cl-defstruct`. The type itself is known from compile time on, so that later forms can include it and assign its slots.

import { car, cdr, gensym, type LispSymbol, list, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { patternMacros } from "../patterns/matcher.ts";
import { asNatural, asSymbol, asText } from "../support/arguments.ts";
import { imageOf } from "../support/environments.ts";
import { error, signal } from "../support/errors.ts";
import { always, mentions } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";
import { keywordAndPattern, parameterParts, parseLambdaList } from "./lambda-lists.ts";
import { type StructureType, slotAccess, slotIndex, structureNamed, TAG_SLOT } from "./structure-types.ts";

export const defstruct = new Section();

const SKIPPED_SLOT = el("cl-skip-slot");
const builtinTypes: readonly Value[] =
  "nil integer float number symbol null cons list string vector array sequence atom hash-table char-table bool-vector buffer marker overlay window frame process subr"
    .split(" ")
    .map(el);
const optionNames =
  ":conc-name :constructor :copier :predicate :include :type :named :initial-offset :print-function :noinline";

/** The arguments of each occurrence of an option. */
type Options = (name: string) => Value[][];

function parseOptions(written: readonly Value[]): Options {
  const options = written.map((option: Value) => (option instanceof Cons ? formItems(option) : [option]));
  const unknown = options.find(([name]) => !optionNames.split(" ").map(el).includes(asSymbol(name)));
  if (unknown !== undefined) throw error`Structure option ${unknown[0]} unrecognized`;
  return (name: string) => options.filter(([head]) => head === el(name)).map((option: Value[]) => option.slice(1));
}

function withDefault(slot: Value): Value {
  return slot instanceof Cons && slot.cdr !== NIL ? slot : list(slot instanceof Cons ? slot.car : slot, NIL);
}

function isOwnSlot(slot: Value): boolean {
  return car(slot) !== TAG_SLOT && car(slot) !== SKIPPED_SLOT;
}

function layOut(image: Image, name: LispSymbol, options: Options, written: readonly Value[]): StructureType {
  const [parentName, ...overrides] = options(":include")[0] ?? [];
  const parent = parentName === undefined ? undefined : structureNamed(image, parentName);
  const representation = options(":type")[0]?.[0] ?? parent?.representation ?? NIL;
  if (![NIL, el("list"), el("vector")].includes(asSymbol(representation)))
    throw error`Invalid :type specifier: ${representation}`;
  if (parent !== undefined && parent.representation !== representation)
    throw error`:type disagrees with :include for ${name}`;
  const inherited = [...(parent?.slots ?? [])];
  for (const override of overrides.map(withDefault)) {
    const index = inherited.findIndex((slot: Value) => car(slot) === car(override));
    if (index < 0) throw error`No slot ${car(override)} in included struct ${parentName}`;
    inherited[index] = override;
  }
  const isNamed = representation === NIL || options(":named").length > 0;
  const tag = isNamed && !inherited.some((slot: Value) => car(slot) === TAG_SLOT) ? [list(TAG_SLOT)] : [];
  const skipped = Array.from({ length: asNatural(options(":initial-offset")[0]?.[0] ?? 0) }, () =>
    list(SKIPPED_SLOT, NIL),
  );
  const slots = [...inherited, ...skipped, ...tag, ...written.map(withDefault)];
  const names = slots.filter(isOwnSlot).map((slot: Value) => asSymbol(car(slot)));
  const repeated = names.find((slot: LispSymbol, index: number) => names.indexOf(slot) !== index);
  if (repeated !== undefined) throw error`Duplicate slots named ${repeated} in ${name}`;
  return { lineage: [name, ...(parent?.lineage ?? [])], representation, slots };
}

/** A slot that is no parameter gets its default, and so does an optional or keyword parameter without one of its own. */
function constructorDefinition(type: StructureType, [name, lambdaList, ...documentation]: readonly Value[]): Value {
  const parts = parseLambdaList(lambdaList);
  const variableOf = (parameter: Value): Value => {
    const { pattern } = parameterParts(parameter);
    return pattern instanceof Cons && parts["&key"]?.includes(parameter) ? keywordAndPattern(pattern)[1] : pattern;
  };
  const patterns = listOf(Object.values(parts).flat().map(variableOf));
  const defaulted = [...(parts["&optional"] ?? []), ...(parts["&key"] ?? [])];
  const parameters = formItems(lambdaList).map((parameter: Value): Value => {
    const { pattern, fallback } = parameterParts(parameter);
    const slotDefault = car(cdr(type.slots[slotIndex(type, variableOf(parameter))] ?? NIL));
    return defaulted.includes(parameter) && fallback === undefined && slotDefault !== NIL
      ? list(pattern, slotDefault)
      : parameter;
  });
  const elements = type.slots.map((slot: Value): Value => {
    if (car(slot) === TAG_SLOT) return elisp`'${type.lineage[0]}`;
    return mentions(patterns, (atom: Value) => atom === car(slot)) > 0 ? car(slot) : car(cdr(slot));
  });
  return elisp`(cl-defsubst ${name} (${parameters}) ${documentation} (${type.representation === NIL ? el("record") : type.representation} ${elements}))`;
}

defstruct.defineMacro("cl-defstruct", "name-and-options &rest slots", (environment, head, written) => {
  const [nameForm, ...optionForms] = head instanceof Cons ? formItems(head) : [head];
  const name = asSymbol(nameForm);
  if (builtinTypes.includes(name)) throw signal("wrong-type-argument", el("cl-struct-name-p"), name, el("name"));
  const options = parseOptions(optionForms);
  const type = layOut(
    imageOf(environment),
    name,
    options,
    written[0] instanceof SimpleString ? written.slice(1) : written,
  );
  const text = symbolName(name);
  const object = gensym("structure");

  const [prefix = internName(`${text}-`)] = options(":conc-name")[0] ?? [];
  const prefixText =
    prefix === NIL ? "" : prefix instanceof SimpleString ? asText(prefix) : symbolName(asSymbol(prefix));
  const accessors = type.slots.map((slot: Value) =>
    isOwnSlot(slot) ? internName(prefixText + symbolName(asSymbol(car(slot)))) : NIL,
  );
  const readers = accessors.flatMap((accessor: Value, index: number) =>
    accessor === NIL ? [] : [elisp`(defsubst ${accessor} (${object}) ${slotAccess(type, index, object)})`],
  );

  const [predicate = internName(`${text}-p`)] = options(":predicate")[0] ?? [];
  const hasPredicate = predicate !== NIL && slotIndex(type, TAG_SLOT) >= 0;
  const [copier = internName(`copy-${text}`)] = options(":copier")[0] ?? [];

  const positional = options(":constructor").filter((args: Value[]) => args.length > 1);
  const [maker = internName(`make-${text}`)] =
    options(":constructor").findLast((args: Value[]) => args.length === 1) ?? [];
  const hasMaker = maker !== NIL && !positional.some(([other]) => other === maker);
  const constructors = [
    ...(hasMaker ? [[maker, elisp`(&key ${type.slots.filter(isOwnSlot).map(car)})`]] : []),
    ...positional,
  ];

  return elisp`(progn
    ${always(elisp`(%define-structure-type '(${type.lineage}) '${type.representation} '(${type.slots}) '(${accessors}))`)}
    ${hasPredicate ? elisp`(defsubst ${predicate} (${object}) (%structure-of-p ${object} '${name}))` : []}
    ${readers}
    ${copier === NIL ? [] : elisp`(defun ${copier} (${object}) (copy-sequence ${object}))`}
    ${constructors.map((each: Value[]) => constructorDefinition(type, each))}
    '${name})`;
});

defstruct.define(patternMacros, "cl-struct", ([name = NIL, ...fields]) => {
  const patterns = fields.map((field: Value): Value => {
    const [slot, pattern] = field instanceof Cons ? formItems(field) : [field, field];
    return elisp`(app (cl-struct-slot-value '${name} '${slot}) ${pattern})`;
  });
  return elisp`(and (cl-type ${name}) ${patterns})`;
});
