import { commonLispPackage } from "../data/shared-symbols.ts";
import { type LispSymbol, Package } from "../data/symbols.ts";
import { StandaloneClient } from "../syntax/standalone-client.ts";

/** Takes any package that a text names to exist, to use COMMON-LISP, and to export what is asked of it. */
export class TolerantClient extends StandaloneClient {
  override findPackage(name: string): Package {
    const known = this.packages.find(name, this.current);
    if (known !== undefined) return known;
    const made = new Package(name);
    made.uses = [commonLispPackage];
    this.packages.add(made);
    return made;
  }

  findExternal(name: string, home: Package): LispSymbol {
    return this.intern(name, home);
  }
}
