import { match } from "ts-pattern";

export type Reason =
  /** A package of another Lisp, or one of which Situ has only a part. */
  | { readonly kind: "package"; readonly name: string }
  /** A function or variable that the dialect's own implementation has. */
  | { readonly kind: "name"; readonly name: string }
  /** A system or library that the project asks for. */
  | { readonly kind: "not-installed"; readonly name: string }
  /** A system that the project depends on, of which some part is missing on Situ. */
  | { readonly kind: "dependency"; readonly name: string }
  /** One that is there, and could not be loaded. */
  | { readonly kind: "not-loaded"; readonly name: string }
  /** A file of a library in which a form failed in every build, so that Situ is as likely at fault as the form. */
  | { readonly kind: "library-code"; readonly name: string }
  /** A library's macro, of which Situ's own version has refused a call. */
  | { readonly kind: "imitation"; readonly name: string }
  /** Behind a reader conditional that SBCL would take. */
  | { readonly kind: "sbcl-branch" }
  /** Behind one for a feature that SBCL has, and that Situ lacks even when it reads as SBCL. */
  | { readonly kind: "sbcl-feature" }
  /** Behind one that only other Lisps would take. */
  | { readonly kind: "other-branch" }
  | { readonly kind: "unsupported"; readonly message: string };

/** Completes "The form ...". */
export function describeReason(reason: Reason): string {
  return match(reason)
    .with({ kind: "package" }, ({ name }) => `needs a part of the package ${name} that Situ lacks`)
    .with({ kind: "name" }, ({ name }) => `needs ${name}, which Situ lacks`)
    .with({ kind: "not-installed" }, ({ name }) => `needs ${name}, which is not installed`)
    .with({ kind: "dependency" }, ({ name }) => `needs a part of the system ${name} that does not work on Situ`)
    .with({ kind: "not-loaded" }, ({ name }) => `needs ${name}, which does not load on Situ`)
    .with({ kind: "library-code" }, ({ name }) => `fails inside ${name}, perhaps only on Situ`)
    .with({ kind: "imitation" }, ({ name }) => `has a call of ${name} that is refused, perhaps only by Situ`)
    .with({ kind: "sbcl-branch" }, () => "is or needs code for SBCL, which --as sbcl reads")
    .with({ kind: "sbcl-feature" }, () => "is or needs code for SBCL's threads or a processor")
    .with({ kind: "other-branch" }, () => "needs code that is there only for other Lisps")
    .with(
      { kind: "unsupported" },
      ({ message }) => `needs what Situ cannot do: ${message.trim().split("\n")[0].replace(/\.$/, "")}`,
    )
    .exhaustive();
}

/** Nothing is known of what such a library defines, so any name may be its own. */
export function isWholeLibrary(
  reason: Reason | undefined,
): reason is Extract<Reason, { kind: "not-installed" | "not-loaded" }> {
  return reason?.kind === "not-installed" || reason?.kind === "not-loaded";
}
