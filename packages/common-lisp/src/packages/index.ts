import type { Section } from "../support/section.ts";
import { accessibility } from "./accessibility.ts";
import { defpackage } from "./defpackage.ts";
import { packageIteration } from "./iteration.ts";
import { localNicknames } from "./local-nicknames.ts";
import { packageLocks } from "./locks.ts";
import { readingAs } from "./reading-as.ts";
import { registry } from "./registry.ts";
import { variables } from "./variables.ts";

export const packagesChapter: readonly Section[] = [
  variables,
  registry,
  accessibility,
  localNicknames,
  packageIteration,
  defpackage,
  packageLocks,
  readingAs,
];
