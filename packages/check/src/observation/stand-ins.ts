// Lets an image read code for packages that it lacks, by making the packages and their symbols on demand.

import type { LispSymbol } from "@situ-lisp/reader";
import { commonLispPackage, intern, Package } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { DialectDescription } from "../dialects/dialect.ts";
import type { KnownGaps } from "../project/project.ts";
import { isWholeLibrary, type Reason } from "../project/reasons.ts";
import type { ConditionSummary } from "./events.ts";

export class StandIns {
  /** By name. */
  readonly packages = new Map<string, Reason>();
  private missingLibrary: Reason | undefined;

  /** A package for which `isOwn` holds is never made up: if it is missing, that is the project's doing. */
  constructor(
    private readonly dialect: DialectDescription,
    private readonly gaps: KnownGaps | undefined,
    private readonly isOwn: (packageName: string) => boolean,
  ) {
    this.missingLibrary = gaps?.libraries[0];
  }

  /** Once a library has failed to load, any package might be its own. */
  note({ lack }: Pick<ConditionSummary, "lack">): void {
    if (isWholeLibrary(lack)) this.missingLibrary ??= lack;
  }

  supplyPackage(image: Image, name: string): Package | undefined {
    const reason = this.dialect.lacksPackage?.(name) ?? this.missingLibrary;
    if (reason === undefined || this.isOwn(name)) return undefined;
    this.note({ lack: reason });
    const real = this.dialect.loadPackage?.(image, name);
    if (real !== undefined) return real;
    const made = new Package(name);
    made.uses = [commonLispPackage];
    image.packages.add(made);
    this.packages.set(name, reason);
    return made;
  }

  supplySymbol(name: string, home: Package): LispSymbol | undefined {
    const reason =
      this.packages.get(home.name) ?? this.gaps?.packages.get(home.name) ?? this.dialect.lacksPackage?.(home.name);
    return reason === undefined || home.shared || this.isOwn(home.name) ? undefined : intern(name, home);
  }
}
