/** The base of every Lisp value that is not a number, character, symbol, cons or function. */
export abstract class LispObject {
  declare private readonly lispObjectBrand: undefined;

  /** @internal The name of the object's built-in class, spelled as for `symbol`: "hash-table", "%box". */
  abstract get typeName(): string;
}

/** A name and a home package. Values, functions and property lists are cells of an image. */
export class LispSymbol {
  /** @internal The companion that stands for `(setf name)`, so that every function name is a symbol. */
  setter: LispSymbol | undefined = undefined;
  /** A function name `(setf x)` is a symbol too. For that symbol, this is `x`. */
  setterOf: LispSymbol | undefined = undefined;
  /** @internal What the function of this name keeps. Nothing changes these codes. */
  nameCodes: Uint8Array | Int32Array | number[] | undefined = undefined;
  /** @internal Its cell in the image that has made one last, unless it is shared and would keep that image alive. */
  lastCell: object | undefined = undefined;
  /** @internal See `symbolSerial`. */
  serial = 0;

  constructor(
    readonly name: string,
    public home: Package | undefined,
    /** @internal Symbols of the standard are numbered, so that an image finds their cells without hashing. */
    readonly standardIndex: number = -1,
  ) {}
}

const serials = { last: 0 };

/** A number to hash a symbol by, which it gets when it first needs one. It differs from run to run. */
export function symbolSerial(hashed: LispSymbol): number {
  if (hashed.serial === 0) {
    serials.last = (serials.last % 2 ** 30) + 1;
    hashed.serial = serials.last;
  }
  return hashed.serial;
}

export type Accessibility = "internal" | "external" | "inherited";

/** A table of symbols by name. A `ReaderClient` finds one. */
export class Package extends LispObject {
  nicknames: string[] = [];
  /** @internal */
  readonly internals = new Map<string, LispSymbol>();
  /** @internal */
  readonly externals = new Map<string, LispSymbol>();
  /** @internal */
  readonly shadowing = new Set<LispSymbol>();
  /** @internal */
  readonly localNicknames = new Map<string, Package>();
  /** @internal */
  uses: Package[] = [];
  deleted = false;
  documentation: string | undefined = undefined;

  constructor(
    public name: string,
    /** @internal A shared package belongs to all images, so Lisp code may not change it. */
    readonly shared: boolean = false,
  ) {
    super();
  }

  /** @internal */
  get typeName(): string {
    return "package";
  }

  /** The symbol of this name that is accessible here. */
  find(name: string): LispSymbol | undefined {
    const present = this.internals.get(name) ?? this.externals.get(name);
    if (present !== undefined) return present;
    const { uses } = this;
    for (let index = 0; index < uses.length; index++) {
      const inherited = uses[index].externals.get(name);
      if (inherited !== undefined) return inherited;
    }
    return undefined;
  }

  /** @internal How the symbol that `find` gives for this name is accessible. */
  accessibility(name: string): Accessibility {
    if (this.internals.has(name)) return "internal";
    return this.externals.has(name) ? "external" : "inherited";
  }

  /** @internal Makes a symbol whose home is this package. No symbol of that name may be present. */
  add(name: string, external: boolean): LispSymbol {
    const created = new LispSymbol(name, this);
    (external ? this.externals : this.internals).set(name, created);
    return created;
  }
}

export function setterSymbol(name: LispSymbol): LispSymbol {
  if (name.setter === undefined) {
    name.setter = new LispSymbol(`(SETF ${name.name})`, undefined);
    name.setter.setterOf = name;
  }
  return name.setter;
}

/** A fresh uninterned symbol. It takes no counter, so that the same source gives the same expansion. */
export function gensym(name: string = "G"): LispSymbol {
  return new LispSymbol(name, undefined);
}
