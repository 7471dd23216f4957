import { errorOf } from "./faults.ts";
import { commonLispPackage, keywordPackage, situPackage, systemPackage } from "./shared-symbols.ts";
import type { LispSymbol, Package } from "./symbols.ts";

/** The packages of one image, by name and nickname. */
export class PackageTable {
  private readonly byName = new Map<string, Package>();

  constructor() {
    for (const shared of [commonLispPackage, keywordPackage, situPackage, systemPackage]) this.enter(shared);
  }

  /** `current` is the package whose local nicknames apply. */
  find(name: string, current?: Package): Package | undefined {
    return current?.localNicknames.get(name) ?? this.byName.get(name);
  }

  all(): Package[] {
    return [...new Set(this.byName.values())];
  }

  /** The caller has made sure that the package's names are free. */
  add(added: Package): void {
    this.enter(added);
  }

  remove(removed: Package): void {
    for (const name of [removed.name, ...removed.nicknames]) this.byName.delete(name);
  }

  private enter(added: Package): void {
    for (const name of [added.name, ...added.nicknames]) this.byName.set(name, added);
  }
}

/** Finds a symbol or makes it. The two shared packages that programs use take no new symbols. */
export function intern(name: string, home: Package): LispSymbol {
  const found = home.find(name);
  if (found !== undefined) return found;
  if (home === commonLispPackage || home === situPackage) {
    throw errorOf("package-error", { package: home })`The package ${home.name} is locked and has no symbol ${name}.`;
  }
  return home.add(name, home === keywordPackage);
}
