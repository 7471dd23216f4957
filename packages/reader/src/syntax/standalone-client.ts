import { errorOf } from "../data/faults.ts";
import { intern, PackageTable } from "../data/package-table.ts";
import { commonLispPackage, keywordPackage } from "../data/shared-symbols.ts";
import { type LispSymbol, Package } from "../data/symbols.ts";
import type { Value } from "../data/values.ts";
import type { FloatFormatName } from "./number-tokens.ts";
import type { ReaderHost, Readtable } from "./readtable.ts";
import { standardReadtable } from "./standard-readtable.ts";

export function makeUserPackage(): Package {
  const user = new Package("COMMON-LISP-USER");
  user.nicknames = ["CL-USER"];
  user.uses = [commonLispPackage];
  return user;
}

/** Reads standard syntax with no image, into packages of its own. What needs an image is a reader error. */
export class StandaloneClient implements ReaderHost {
  readonly packages = new PackageTable();
  private readonly table = standardReadtable();
  current = makeUserPackage();
  private skipping = false;

  /** `features` holds the names of keywords. */
  constructor(private readonly features: readonly string[] = []) {
    this.packages.add(this.current);
  }

  readtable(): Readtable {
    return this.table;
  }

  radix(): number {
    return 10;
  }

  floatFormat(): FloatFormatName {
    return "single";
  }

  suppressed(): boolean {
    return this.skipping;
  }

  currentPackage(): Package {
    return this.current;
  }

  findPackage(name: string): Package | undefined {
    return this.packages.find(name);
  }

  intern(name: string, home: Package): LispSymbol {
    return intern(name, home);
  }

  hasFeature(feature: LispSymbol): boolean {
    return feature.home === keywordPackage && this.features.includes(feature.name);
  }

  suppressing(read: () => Value): Value {
    return this.reading(this.current, true, read);
  }

  readingFeatures(read: () => Value): Value {
    return this.reading(keywordPackage, false, read);
  }

  evaluate(_form: Value): Value {
    throw errorOf("reader-error")`#. needs an image.`;
  }

  makeStructure(_description: Value): Value {
    throw errorOf("reader-error")`#S needs an image.`;
  }

  makePathname(_namestring: Value): Value {
    throw errorOf("reader-error")`#P needs an image.`;
  }

  /** This client makes no objects, so there are no parts to replace. */
  replaceParts(): void {}

  private reading(current: Package, skipping: boolean, read: () => Value): Value {
    const [outerPackage, outerSkipping] = [this.current, this.skipping];
    [this.current, this.skipping] = [current, skipping];
    try {
      return read();
    } finally {
      [this.current, this.skipping] = [outerPackage, outerSkipping];
    }
  }
}
