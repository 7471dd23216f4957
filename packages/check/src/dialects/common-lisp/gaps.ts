// What other Common Lisps have and Situ lacks, and the code that is written for them.

import { FaultCondition, isCondition, type LispClass } from "@situ-lisp/common-lisp/internal";
import { isForm, NIL, type Package, parse, type Source, type SyntaxNode, symbol, type Value } from "@situ-lisp/reader";
import { featureHolds, LispSymbol, objectsOfFault } from "@situ-lisp/reader/internal";
import type { ConditionSummary, Consult, Run } from "../../observation/events.ts";
import { namesAmong, objectsWithin } from "../../observation/failures.ts";
import { bareName } from "../../observation/trace.ts";
import type { Reason } from "../../project/reasons.ts";
import { firstResult, textOf } from "../../support.ts";
import type { SkippedBranch } from "../dialect.ts";

/** Those of the implementations, and of the tools that a developer's image has loaded. */
const foreignPackages =
  /^(SB-.+|CCL|EXCL(\..+)?|EXT|EXTENSIONS|FFI|HCL|JAVA|LISPWORKS|LW|MP|SI|SYS|SYSTEM|CLOS|MOP|PCL|GRAY|SWANK(\/.+|-.+)?|SLYNK)$/;
const quicklispPackages = /^(QL|QL-.+|QUICKLISP|QUICKLISP-CLIENT)$/;

const otherLisps =
  /\b(abcl|allegro|armedbear|ccl|clasp|clisp|clozure|cmu|cmucl|corman|cormanlisp|ecl|gcl|genera|lispworks\d*|mcl|mezzano|mkcl|openmcl|scl)\b/i;

/** As on a usual Linux machine. */
const sbclFeatures =
  `SBCL SB-THREAD SB-UNICODE SB-PACKAGE-LOCKS X86-64 64-BIT LITTLE-ENDIAN UNIX LINUX ANSI-CL COMMON-LISP
  IEEE-FLOATING-POINT PACKAGE-LOCAL-NICKNAMES`.split(/\s+/);

export function lacksPackage(name: string): Reason | undefined {
  if (quicklispPackages.test(name)) return { kind: "not-installed", name: "Quicklisp" };
  return foreignPackages.test(name) ? { kind: "package", name } : undefined;
}

/** A package that uses one of SBCL's might inherit any name from the real one. */
export function lackOfSymbol(name: LispSymbol): Reason | undefined {
  const { home } = name.setterOf ?? name;
  if (home === undefined || home.shared) return undefined;
  return firstResult([home, ...home.uses], (each: Package) => (each.shared ? undefined : lacksPackage(each.name)));
}

function slotsOf(object: Value): Value[] {
  if (!isCondition(object)) return [];
  const slots = Array.from({ length: object.layout.localSlotCount }, (_, index: number) => object.get(index) ?? NIL);
  return object instanceof FaultCondition ? [...objectsOfFault(object.fault), ...slots] : slots;
}

function lackOfCondition(condition: Value, message: string): Reason | undefined {
  if (!isCondition(condition)) return undefined;
  const { name: type } = condition.class;
  if (condition.class.precedenceList.some(({ name }: LispClass) => name === symbol("%unsupported")))
    return { kind: "unsupported", message };
  const isOfAsdf = type instanceof LispSymbol && type.home?.name === "ASDF" && /^MISSING-(COMP|DEP)/.test(type.name);
  if (type !== symbol("%missing-module") && !isOfAsdf) return undefined;
  const [name = "a library"] = namesAmong(slotsOf(condition).filter((slot: Value) => slot !== NIL));
  return { kind: "not-installed", name: name.toLowerCase() };
}

export function summariseCondition(roots: readonly Value[], message: string): ConditionSummary {
  const objects = objectsWithin(roots, slotsOf);
  return { names: namesAmong(objects), lack: firstResult(objects, (each: Value) => lackOfCondition(each, message)) };
}

export function namesIn(text: string): string[] {
  const tokens = text.replace(/#\\.|;.*|"(?:[^"\\]|\\[\s\S])*"/g, " ").match(/[^\s()'`,#@]+/g) ?? [];
  return tokens.map((token: string) => token.replace(/^.*:/, "").toUpperCase());
}

export function packagesDefinedIn({ text }: Source): string[] {
  const definitions = text.matchAll(
    /\((?:[\w/-]+::?)?(?:defpackage|define-package|make-package)\s+['#:"]*([^\s()"]+)/gi,
  );
  return Array.from(definitions, ([, name]) => name.toUpperCase());
}

/** Whether a conditional would take its form, given these features. */
function isTaken([opener, ...rest]: readonly SyntaxNode[], features: ReadonlySet<string>): boolean {
  const expression = rest.find(isForm);
  return expression !== undefined && featureHolds(expression, features) === ("text" in opener && opener.text === "#+");
}

export function skippedBranches(source: Source, runs: readonly Run[]): SkippedBranch[] {
  if (!/#[+-]/.test(source.text)) return [];
  const features = runs
    .flatMap(({ consults }: Run) => consults)
    .flatMap(({ subject, state }: Consult) =>
      subject.kind === "feature" && state !== undefined ? bareName(subject.name) : [],
    );
  const isAsSbcl = features.includes("SBCL");
  const onSbcl = new Set([...sbclFeatures, ...features.filter((name: string) => name !== "SITU")]);
  const branches: SkippedBranch[] = [];
  const { children } = parse(source, { features });
  const pending = children.map((node: SyntaxNode) => ({ node, isTopLevel: true })).reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node, isTopLevel } = next;
    if (!("children" in node)) continue;
    if (node.kind === "conditional") {
      const range = { source, start: node.start, end: node.end };
      const expression = node.children.find(isForm);
      const isTakenBySbcl = isTaken(node.children, onSbcl);
      const reason: Reason = { kind: isAsSbcl ? "sbcl-feature" : "sbcl-branch" };
      if (isTakenBySbcl !== node.active) branches.push({ range, reason, isTopLevel, isPassedOver: isTakenBySbcl });
      else if (!node.active && !isAsSbcl && expression && otherLisps.test(textOf({ ...expression, source })))
        branches.push({ range, reason: { kind: "other-branch" }, isTopLevel, isPassedOver: false });
      if (!node.active) continue;
    }
    const staysAtTop = isTopLevel && node.kind === "conditional";
    for (const child of node.children.toReversed()) pending.push({ node: child, isTopLevel: staysAtTop });
  }
  return branches;
}
