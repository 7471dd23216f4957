// Parses the options and slot descriptions of a `defstruct` (CLHS 8.1).
import type { Environment } from "@situ-lisp/expander";
import { isString, type LispSymbol, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, isTrue, programError, startsWith } from "@situ-lisp/reader/internal";
import { asDesignatedText } from "../support/arguments.ts";
import { literalValue, nameIn } from "../support/forms.ts";
import { type Constructor, type StructureDefinition, type StructureSlot, structureDefinitions } from "./definition.ts";

/** How many arguments each option takes. */
const optionArities: ReadonlyMap<Value, readonly [fewest: number, most: number]> = new Map([
  [symbol(":conc-name"), [0, 1]],
  [symbol(":constructor"), [0, 2]],
  [symbol(":copier"), [0, 1]],
  [symbol(":predicate"), [0, 1]],
  [symbol(":include"), [1, Infinity]],
  [symbol(":initial-offset"), [1, 1]],
  [symbol(":named"), [0, 0]],
  [symbol(":print-function"), [0, 1]],
  [symbol(":print-object"), [0, 1]],
  [symbol(":type"), [1, 1]],
]);

class Options {
  private readonly given = new Map<Value, Value[][]>();

  constructor(options: readonly Value[]) {
    for (const option of options) {
      const [key, ...args] = option instanceof Cons ? formItems(option) : [option];
      const arity = optionArities.get(key);
      if (arity === undefined) throw programError`${key} is not an option of DEFSTRUCT.`;
      if (args.length < arity[0] || args.length > arity[1])
        throw programError`The option ${option} has the wrong number of arguments.`;
      const earlier = this.given.get(key) ?? [];
      if (earlier.length > 0 && key !== symbol(":constructor")) throw programError`The option ${key} is given twice.`;
      this.given.set(key, [...earlier, args]);
    }
  }

  all(key: string): readonly Value[][] {
    return this.given.get(symbol(key)) ?? [];
  }

  /** The arguments of an option, if it is given. */
  get(key: string): Value[] | undefined {
    return this.all(key)[0];
  }
}

export interface Printer {
  /** A function name or a lambda expression. Absent to print in the default way. */
  readonly function: Value | undefined;
  readonly takesDepth: boolean;
}

export interface ParsedStructure {
  readonly definition: StructureDefinition;
  /** The initial forms that may refer to the lexical environment, as they were written. */
  readonly enclosedForms: ReadonlyMap<LispSymbol, Value>;
  readonly printer: Printer | undefined;
}

function parseRepresentation([type]: readonly Value[] = []): Value {
  if (type === undefined || type === symbol("list")) return type ?? NIL;
  if (type === symbol("vector")) return lisp`(vector t)`;
  if (!startsWith(type, symbol("vector"))) throw programError`The :TYPE of a structure cannot be ${type}.`;
  return lisp`(vector ${destructure("vector &optional element-type", type)[1] ?? T})`;
}

function findParent(
  name: LispSymbol,
  written: Value,
  representation: Value,
  environment: Environment,
): StructureDefinition {
  const definitionOf = (each: LispSymbol | undefined): StructureDefinition | undefined =>
    each && environment.definitions.get(structureDefinitions, each);
  const parent = definitionOf(nameIn(written, "included in a structure"));
  if (parent === undefined) throw programError`${written} cannot be included, because it is not a defined structure.`;
  for (let ancestor: typeof parent | undefined = parent; ancestor; ancestor = definitionOf(ancestor.parent))
    if (ancestor.name === name) throw programError`The structure ${name} cannot include itself.`;
  const kind = (type: Value): Value => (type instanceof Cons ? type.car : type);
  if (kind(parent.representation) !== kind(representation))
    throw programError`${name} must have the same :TYPE option as ${written}, which it includes.`;
  return parent;
}

function parsePrinter(options: Options, representation: Value): Printer | undefined {
  const [withDepth, plain] = [options.get(":print-function"), options.get(":print-object")];
  if (withDepth && plain) throw programError`A structure cannot have both :PRINT-FUNCTION and :PRINT-OBJECT.`;
  const args = withDepth ?? plain;
  if (args && representation !== NIL) throw programError`A structure with a :TYPE cannot have a function to print it.`;
  return args && { function: args[0] === NIL ? undefined : args[0], takesDepth: withDepth !== undefined };
}

interface SlotDescription {
  readonly name: LispSymbol;
  readonly form: Value | undefined;
  readonly type: Value | undefined;
  readonly readOnly: Value | undefined;
}

function parseSlots(descriptions: readonly Value[]): SlotDescription[] {
  return descriptions.map((description: Value): SlotDescription => {
    const [name, form, { type, readOnly }] = destructure(
      "name &optional initial-form &key type read-only",
      description instanceof Cons ? description : lisp`(${description})`,
    );
    return { name: nameIn(name, "a slot's name"), form, type, readOnly };
  });
}

/** Slots are told apart by their names as strings, since their keywords would be the same. */
function assertDistinct(slots: readonly { readonly name: LispSymbol }[]): void {
  const seen = new Set<string>();
  for (const { name } of slots) {
    if (seen.has(name.name)) throw programError`The slot ${name} is described twice.`;
    seen.add(name.name);
  }
}

export function parseStructure(header: Value, body: readonly Value[], environment: Environment): ParsedStructure {
  const [written, ...optionForms] = header instanceof Cons ? formItems(header) : [header];
  const name = nameIn(written, "a structure's name");
  const options = new Options(optionForms);
  const intern = (text: string): LispSymbol => environment.host.intern(text);
  const functionName = (given: Value | undefined, usual: string): LispSymbol | undefined =>
    given === NIL ? undefined : given === undefined ? intern(usual) : nameIn(given, "a function's name");

  const representation = parseRepresentation(options.get(":type"));
  const [included, ...overrideForms] = options.get(":include") ?? [];
  const parent =
    included === undefined || included === symbol("structure-object")
      ? undefined
      : findParent(name, included, representation, environment);
  const [offset = 0] = options.get(":initial-offset") ?? [];
  if (typeof offset !== "number" || offset < 0) throw programError`The :INITIAL-OFFSET ${offset} is not a count.`;
  if (options.get(":initial-offset") && representation === NIL) throw programError`:INITIAL-OFFSET needs a :TYPE.`;
  const start = (parent?.size ?? 0) + offset;
  const nameCells = representation !== NIL && options.get(":named") ? [{ index: start, name }] : [];
  const recognisable = representation === NIL || nameCells.length > 0;
  const [predicate] = options.get(":predicate") ?? [];

  const [prefix = NIL] = options.get(":conc-name") ?? [lisp`${`${name.name}-`}`];
  const accessorOf = (slot: LispSymbol): LispSymbol =>
    prefix === NIL ? slot : intern(asDesignatedText(prefix) + slot.name);
  const enclosed = !environment.bindsNothing;
  const enclosedForms = new Map<LispSymbol, Value>();
  const portable = (slot: LispSymbol, form: Value): Value => {
    if (!enclosed || literalValue(form) !== undefined) return form;
    enclosedForms.set(slot, form);
    return lisp`(%initial-slot-value '${name} '${slot})`;
  };

  const overrides = parseSlots(overrideForms);
  assertDistinct(overrides);
  const stray = overrides.find((each) => !parent?.slots.some((slot) => slot.name.name === each.name.name));
  if (stray !== undefined) throw programError`${included} has no slot named ${stray.name}.`;
  const inherited = (parent?.slots ?? []).map((slot: StructureSlot): StructureSlot => {
    const { form, type, readOnly } = overrides.find((each) => each.name.name === slot.name.name) ?? {};
    if (slot.readOnly && readOnly === NIL) throw programError`The slot ${slot.name} is read-only in ${included}.`;
    return {
      ...slot,
      accessor: accessorOf(slot.name),
      initialForm: form === undefined ? slot.initialForm : portable(slot.name, form),
      type: type === undefined ? slot.type : slot.type === T ? type : lisp`(and ${slot.type} ${type})`,
      readOnly: slot.readOnly || isTrue(readOnly),
    };
  });
  const documented = body.length > 0 && isString(body[0]);
  const own = parseSlots(body.slice(documented ? 1 : 0)).map(
    ({ name, form = NIL, type = T, readOnly }, position: number): StructureSlot => ({
      name,
      index: start + nameCells.length + position,
      accessor: accessorOf(name),
      initialForm: portable(name, form),
      type,
      readOnly: isTrue(readOnly),
    }),
  );
  const slots = [...inherited, ...own];
  assertDistinct(slots);

  const requested = options.get(":constructor") ? options.all(":constructor") : [[]];
  const constructors = requested.flatMap(([given, lambdaList]): Constructor[] => {
    const made = functionName(given, `MAKE-${name.name}`);
    return made === undefined ? [] : [{ name: made, lambdaList }];
  });
  const definition: StructureDefinition = {
    name,
    parent: parent?.name,
    representation,
    size: start + nameCells.length + own.length,
    nameCells: [...(parent?.nameCells ?? []), ...nameCells],
    slots,
    constructors,
    predicate: recognisable || isTrue(predicate) ? functionName(predicate, `${name.name}-P`) : undefined,
    copier: functionName(options.get(":copier")?.[0], `COPY-${name.name}`),
    enclosed,
    documentation: documented ? body[0] : NIL,
  };
  return { definition, enclosedForms, printer: parsePrinter(options, representation) };
}
