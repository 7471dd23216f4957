// Generic functions: their methods, and how a call finds its effective method (CLHS 7.6.6).

import {
  eql,
  isString,
  type LispFunction,
  listItems,
  listOf,
  NIL,
  stringText,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  arityError,
  errorOf,
  isTrue,
  LispSymbol,
  maximumArguments,
  parseFunctionName,
  typeError,
} from "@situ-lisp/reader/internal";
import {
  type Case,
  type Cell,
  type Image,
  type Input,
  imageState,
  inlineCaches,
  redirectCalls,
  type Site,
} from "@situ-lisp/runtime/internal";
import { asMethod } from "./arguments.ts";
import { classOf, type LayoutFinder, layoutFinder, libraryClass } from "./classes.ts";
import {
  argumentTest,
  CompiledDispatch,
  type DispatchCase,
  type DispatchPosition,
  mostCompiledCases,
} from "./compiled-dispatch.ts";
import { CacheNode, EqlObjects } from "./dispatch-cache.ts";
import { acceptedKeywords, checkingKeywords, combinationTypeOf, compileEffectiveMethod } from "./effective-methods.ts";
import { type Dispatcher, generalEntryPoint, quickPositions, specialEntryPoint } from "./entry-points.ts";
import { FuncallableInstance } from "./funcallable-instances.ts";
import { addedMethods, isHooked, slotHooks } from "./hooks.ts";
import { updateHookedSlots } from "./inheritance.ts";
import { type SlotPlace, slotCases } from "./inline-slots.ts";
import { hasFixedArity, impliedLambdaList, incongruence, type LambdaList } from "./lambda-lists.ts";
import { EqlSpecializer, type Method, MethodCombination, type Specializer } from "./methods.ts";
import { Instance, isSubclass, type Layout, type LispClass } from "./model.ts";
import { currentLayout } from "./slots.ts";

/** What to call when a class is redefined: each empties a cache. */
export const cacheOwners = imageState(() => new Set<{ forget(): void }>());

export function forgetCaches(image: Image): void {
  const owners = [...cacheOwners(image)];
  cacheOwners(image).clear();
  for (const owner of owners) owner.forget();
}

const APPLICABLE = symbol("compute-applicable-methods");
const APPLICABLE_TO_CLASSES = symbol("situ:compute-applicable-methods-using-classes");
const EFFECTIVE = symbol("situ:compute-effective-method");
const selectionHooks = [APPLICABLE, APPLICABLE_TO_CLASSES];

const callsUntilCompiled = 500;
/** More cases may yet come, and V8 does not inline a dispatcher that has replaced another. */
const callsForEachCase = 300;

/** In place of infinity, which would make the engine keep the field as a float. */
const largestSmallInteger = 2 ** 30 - 1;

export class GenericFunction extends FuncallableInstance implements Dispatcher {
  name: Value = NIL;
  /** Set if it is one of the library's, whose added methods are hooks. */
  libraryName: LispSymbol | undefined = undefined;
  /** What the standard method of `compute-discriminating-function` gives. */
  readonly standardDiscriminator: LispFunction = (...args: Value[]): Value =>
    (this.cached(args) ?? this.missed(args))(...args);
  /** Absent until it is given, or the first method implies it. */
  lambdaList: LambdaList | undefined = undefined;
  /** The indices of the required parameters, in their order of precedence. */
  precedenceOrder: readonly number[] = [];
  methods: readonly Method[] = [];
  /** Those that the last `defgeneric` defined, which the next removes. */
  initialMethods: readonly Method[] = [];
  combination = new MethodCombination(symbol("standard"), []);
  methodClass: LispClass;
  documentation: Value = NIL;
  declarations: Value = NIL;
  /** Caches elsewhere that rest on which methods there are. */
  readonly dependents = new Set<{ forget(): void }>();
  readonly layouts: LayoutFinder;
  quickCache: CacheNode | undefined = undefined;
  levels = 0;
  fewestArguments = 0;
  mostArguments = 0;
  callsUntilHot = callsUntilCompiled;
  argumentCounts = 0;
  /** What the cache holds, for as long as that is little enough to compile, and how much of it has been. */
  private cases: DispatchCase[] = [];
  private compiledCount = 0;
  private heat = 0;
  private compiled: CompiledDispatch | undefined = undefined;
  /** The `argumentCounts` that the translation is for. */
  private translatedCounts = 0;
  private cache = new CacheNode(undefined);
  /** The cell whose calls have been sent to a special entry point. */
  private linkedCell: Cell | undefined = undefined;
  /** Found by the first call after a change. */
  private positions: readonly DispatchPosition[] | undefined = undefined;
  /** By the numbers of their methods, since many classes have the same applicable methods. */
  private readonly effectiveMethods = new Map<string, LispFunction>();

  constructor(image: Image, layout: Layout) {
    super(image, layout);
    this.methodClass = libraryClass(image, "standard-method");
    this.layouts = layoutFinder(image);
    this.callable = generalEntryPoint(this);
    this.callable.translation = null;
    this.callable.instance = this;
    inlineCaches(image).set(this.callable, (site, cell, args) => this.accessorCases(site, cell, args));
  }

  /** The number of arguments, if every call has the same. */
  get arity(): number | undefined {
    return this.lambdaList && hasFixedArity(this.lambdaList) ? this.lambdaList.required : undefined;
  }

  forget(): void {
    this.cache = new CacheNode(undefined);
    this.positions = undefined;
    this.quickCache = undefined;
    this.cases = [];
    this.compiledCount = this.heat = 0;
    this.useCompiled(undefined);
    if (this.linkedCell?.function === this.callable) this.linkedCell.version++;
    this.link(this.callable);
    this.effectiveMethods.clear();
    for (const dependent of this.dependents) dependent.forget();
  }

  setName(name: Value): void {
    this.name = name;
    const documentation = isString(this.documentation) ? stringText(this.documentation) : undefined;
    const words = this.lambdaList?.items.map((item: Value) => (item instanceof LispSymbol ? item.name : "key"));
    this.callable.description = {
      name,
      lambdaList: words?.join(" ").toLowerCase() ?? "&rest arguments",
      documentation,
    };
  }

  setLambdaList(lambdaList: LambdaList): void {
    for (const method of this.methods) this.assertCongruent(lambdaList, method);
    this.lambdaList = lambdaList;
    this.precedenceOrder = Array.from({ length: lambdaList.required }, (_, index: number) => index);
    this.setName(this.name);
    this.forget();
  }

  /** Throws unless the method's lambda list fits. The first method may imply the generic function's. */
  admit(method: Method): void {
    if (this.lambdaList === undefined) this.setLambdaList(impliedLambdaList(method.lambdaList));
    else this.assertCongruent(this.lambdaList, method);
  }

  /** The method has been admitted, and any that it replaces has been removed. */
  addMethod(method: Method): void {
    this.methods = [method, ...this.methods];
    method.owner = this.callable;
    this.methodChanged(method);
    const name = method.isFromLibrary ? undefined : parseFunctionName(this.name);
    if (name !== undefined) this.image.observer?.change("function", name, this.callable);
  }

  removeMethod(method: Method): void {
    if (method.owner !== this.callable) return;
    this.methods = this.methods.filter((other: Method) => other !== method);
    method.owner = undefined;
    this.methodChanged(method);
  }

  private methodChanged({ isFromLibrary }: Method): void {
    const { image, libraryName } = this;
    this.forget();
    if (libraryName === undefined || isFromLibrary) return;
    addedMethods(image).set(
      libraryName,
      this.methods.filter((method: Method) => !method.isFromLibrary),
    );
    if (slotHooks.includes(libraryName)) updateHookedSlots(image, libraryClass(image, "t"));
    if ([...slotHooks, ...selectionHooks, EFFECTIVE].includes(libraryName)) forgetCaches(image);
  }

  /** The library's own functions never are, or calling a hook would call for that hook. */
  isHooked(hooks: readonly LispSymbol[]): boolean {
    return this.libraryName === undefined && isHooked(this.image, hooks, { class: this.class, object: this.callable });
  }

  /** The methods for a call, and whether the classes of the arguments, and eql specializers, decide them. */
  private selectMethods(args: readonly Value[]): [methods: Method[], isCacheable: boolean] {
    const { image, callable } = this;
    if (!this.isHooked(selectionHooks)) return [this.applicableMethods(args), true];
    const classes = listOf(this.precedenceOrder.map((_, index: number) => classOf(image, args[index])));
    const [methods, isDecided] = image.valuesOf(image.call(APPLICABLE_TO_CLASSES, callable, classes));
    const selected = isTrue(isDecided) ? methods : image.call(APPLICABLE, callable, listOf(args));
    return [listItems(selected).map(asMethod), isTrue(isDecided)];
  }

  /** Most specific first. */
  applicableMethods(args: readonly Value[]): Method[] {
    const classes = this.precedenceOrder.map((_, index: number) => classOf(this.image, args[index]));
    return this.methodsFor(classes, args);
  }

  /** The methods for arguments of these classes. An eql method applies only to an argument that is given. */
  methodsFor(classes: readonly LispClass[], args: readonly (Value | undefined)[]): Method[] {
    const applies = (specializer: Specializer, index: number): boolean => {
      if (!(specializer instanceof EqlSpecializer)) return isSubclass(classes[index], specializer);
      const argument = args[index];
      return argument !== undefined && eql(specializer.object, argument);
    };
    const rank = ({ specializers }: Method, index: number): number => {
      const specializer = specializers[index];
      return specializer instanceof EqlSpecializer ? -1 : classes[index].precedenceList.indexOf(specializer);
    };
    const compare = (a: Method, b: Method): number => {
      const index = this.precedenceOrder.find((each: number) => rank(a, each) !== rank(b, each));
      return index === undefined ? 0 : rank(a, index) - rank(b, index);
    };
    return this.methods.filter(({ specializers }) => specializers.every(applies)).sort(compare);
  }

  /** The effective method for these arguments, if the cache has it. */
  private cached(args: readonly Value[]): LispFunction | undefined {
    const { positions, lambdaList } = this;
    if (positions === undefined || lambdaList === undefined) return undefined;
    if (args.length < lambdaList.required || args.length > maximumArguments(lambdaList)) return undefined;
    let node: CacheNode | undefined = this.cache;
    for (let level = 0; level < positions.length && node !== undefined; level++) {
      const argument = args[positions[level].index];
      node = node.branch(argument).child(this.layouts.of(argument));
    }
    return node?.run;
  }

  override invoke(args: Value[]): Value {
    return (this.behaviour ?? this.cached(args) ?? this.missed(args))(...args);
  }

  private assertCongruent(lambdaList: LambdaList, method: Method): void {
    const reason = incongruence(lambdaList, method.lambdaList);
    if (reason === undefined) return;
    const [own, other] = [lambdaList.written, method.lambdaList.written];
    throw errorOf(
      "program-error",
    )`The generic function ${this.name} takes ${own}, but a method that takes ${other} ${reason}.`;
  }

  private missed(args: readonly Value[]): LispFunction {
    try {
      return this.remember(args);
    } catch (thrown: unknown) {
      return this.image.recover(thrown);
    }
  }

  private remember(args: readonly Value[]): LispFunction {
    const { image, lambdaList } = this;
    if (lambdaList === undefined) return this.effectiveMethod([]);
    if (args.length < lambdaList.required || args.length > maximumArguments(lambdaList))
      throw arityError(this.name, lambdaList, args.length);
    const positions = this.positions ?? this.findPositions(lambdaList);
    const layouts = positions.map(({ index }) => currentLayout(image, args[index]));
    // Updating an instance runs Lisp code, which may have changed this function.
    if (positions !== this.positions) return this.remember(args);
    const [methods, isCacheable] = this.selectMethods(args);
    const numbers = methods.map((method: Method) => this.methods.indexOf(method));
    const run = this.effectiveMethods.get(numbers.join()) ?? this.effectiveMethod(methods);
    // So may the hooks have.
    if (positions !== this.positions) return run;
    if (!numbers.includes(-1)) this.effectiveMethods.set(numbers.join(), run);
    if (!isCacheable) return run;
    let node = this.cache;
    positions.forEach(({ index, eqlObjects }: DispatchPosition, level: number): void => {
      node.eqlObjects = eqlObjects;
      const parent = node.branch(args[index]);
      node = parent.child(layouts[level]) ?? parent.addChild(layouts[level]);
    });
    const isStandard = this.combination.name === symbol("standard") && !this.isHooked([EFFECTIVE]);
    node.run = run;
    const access = methods.every(({ qualifiers }) => qualifiers.length === 0) ? methods[0]?.access : undefined;
    if (access !== undefined && isStandard) node.slotIndex = layouts.at(-1)?.directIndex(access.slot.name) ?? -1;
    if (this.cases.length <= mostCompiledCases && !numbers.includes(-1)) {
      const tests = positions.map((position: DispatchPosition) =>
        argumentTest(this.layouts, position, args[position.index]),
      );
      const slotIndex = args.at(-1) instanceof Instance ? node.slotIndex : -1;
      this.cases.push({ tests, run, slotIndex });
    }
    return run;
  }

  private findPositions(lambdaList: LambdaList): readonly DispatchPosition[] {
    const any = libraryClass(this.image, "t");
    const positions: DispatchPosition[] = [];
    const usesAll = this.isHooked(selectionHooks);
    for (let index = 0; index < this.precedenceOrder.length; index++) {
      const specializers = this.methods.map((method: Method) => method.specializers[index]);
      if (!usesAll && specializers.every((specializer: Specializer) => specializer === any)) continue;
      const objects = specializers.filter((each: Specializer) => each instanceof EqlSpecializer);
      const eqlObjects = objects.length === 0 ? undefined : new EqlObjects();
      for (const { object } of objects) eqlObjects?.add(object);
      positions.push({ index, eqlObjects });
    }
    if (this.behaviour === undefined && positions.every(({ index }) => index < quickPositions))
      this.openQuickPaths(positions, lambdaList);
    this.positions = positions;
    cacheOwners(this.image).add(this);
    return positions;
  }

  private openQuickPaths(positions: readonly DispatchPosition[], lambdaList: LambdaList): void {
    this.quickCache = this.cache;
    this.levels = positions.reduce((mask: number, { index }) => mask | (1 << index), 0);
    this.fewestArguments = lambdaList.required;
    this.mostArguments = Math.min(maximumArguments(lambdaList), largestSmallInteger);
    const name = parseFunctionName(this.name);
    this.linkedCell = name && this.image.cell(name);
    this.link(specialEntryPoint(this, this.callable));
  }

  /** Sends the calls by name to an entry point. */
  private link(entry: LispFunction): void {
    if (this.linkedCell?.function === this.callable) redirectCalls(this.linkedCell, entry, this.compiled?.linker);
  }

  /** The calls so far that have only read or written a slot, provided that nothing but the instance decides that. */
  private accessorCases(site: Site, cell: Cell | undefined, args: readonly Input[]): Case[] {
    const [position, another] = this.positions ?? [];
    const goesByInstance = position?.index === args.length - 1 && position.eqlObjects === undefined && !another;
    if (this.quickCache === undefined || args.length !== this.arity || !goesByInstance) return [];
    if (cell === undefined || cell !== this.linkedCell) return [];
    const places = this.cases.flatMap(({ tests: [test], slotIndex }): SlotPlace[] =>
      test.kind === "field" && slotIndex >= 0 ? [{ layout: test.layout, slotIndex }] : [],
    );
    return slotCases(site, places, args, `${site.refer(cell)}.version === ${cell.version}`);
  }

  private useCompiled(compiled: CompiledDispatch | undefined): void {
    if (this.compiled !== undefined) this.compiled.isCurrent = false;
    this.compiled = compiled;
    this.translatedCounts = 0;
    this.callable.translation = null;
  }

  /** Translated calls get their dispatchers first. If others still come in after that, they get an entry to those. */
  heated(): void {
    const { lambdaList: signature, positions, cases, image, callable } = this;
    this.callsUntilHot = callsUntilCompiled;
    if (signature === undefined || positions === undefined || this.quickCache === undefined || image.observer) return;
    if (cases.length !== this.compiledCount) {
      this.heat += callsUntilCompiled;
      if (this.heat < Math.min(cases.length, mostCompiledCases) * callsForEachCase) return;
      this.compiledCount = cases.length;
      const request = { signature, positions, cases: [...cases], otherwise: callable };
      this.useCompiled(cases.length > mostCompiledCases ? undefined : new CompiledDispatch(image, request));
      this.link(specialEntryPoint(this, callable));
      return;
    }
    const counts = this.arity === undefined ? this.argumentCounts : 1 << (this.arity & 15);
    if (this.compiled === undefined || counts === this.translatedCounts) return;
    this.translatedCounts = counts;
    const seen = [...new Array(16).keys()].filter((count: number) => (counts & (1 << count)) !== 0);
    callable.translation = this.compiled.entry(seen) ?? null;
    this.link(callable.translation ?? specialEntryPoint(this, callable));
  }

  private effectiveMethod(methods: readonly Method[]): LispFunction {
    const { image, callable, lambdaList, combination, arity } = this;
    if (methods.length === 0 || lambdaList === undefined)
      return (...args: Value[]): Value => image.call("no-applicable-method", callable, ...args);
    const type = combinationTypeOf(image, combination);
    const request = { generic: callable, methods, options: combination.options, arity };
    const run = this.isHooked([EFFECTIVE])
      ? compileEffectiveMethod(image, image.call(EFFECTIVE, callable, combination, listOf(methods)), arity)
      : (type.combine?.(image, request) ?? compileEffectiveMethod(image, type.form(image, request), arity));
    const accepted = acceptedKeywords(lambdaList, methods);
    return accepted === undefined ? run : checkingKeywords(image, this.name, accepted, run);
  }
}

export function genericFunctionOf(value: Value | undefined): GenericFunction | undefined {
  return typeof value === "function" && value.instance instanceof GenericFunction ? value.instance : undefined;
}

export function asGenericFunction(value: Value): GenericFunction {
  const generic = genericFunctionOf(value);
  if (generic === undefined) throw typeError(value, "generic-function");
  return generic;
}
