// From what `analyse` finds to the index of a file.
import type { Analysis, DefinitionKind, GlobalDefinition, Mention, NameKind, Occurrence } from "@situ-lisp/expander";
import type { Diagnostic } from "@situ-lisp/reader";
import type { Definition, FileIndex, Namespace, Problem, Span, Use } from "../messages.ts";

const namespaces: Readonly<Record<DefinitionKind | NameKind, Namespace>> = {
  function: "function",
  macro: "function",
  "special-operator": "function",
  "generic-function": "function",
  method: "function",
  accessor: "function",
  variable: "variable",
  lexical: "variable",
  special: "variable",
  undeclared: "variable",
  constant: "variable",
  "symbol-macro": "variable",
  class: "type",
  structure: "type",
  type: "type",
  package: "package",
};

function withoutSetf(name: string): string {
  return /^\(SETF (.*)\)$/s.exec(name)?.[1] ?? name;
}

/** `path` is that of the text. A diagnostic may lie in a library that the text loads, and is then shown at the start. */
export function indexOf(
  { occurrences, mentions, definitions, forms, diagnostics }: Analysis,
  text: string,
  path: string,
): FileIndex {
  // A form that is never closed ends past the text.
  const spanOf = ({ start, end }: Span): Span => ({
    start: Math.min(start, text.length),
    end: Math.min(end, text.length),
  });
  const nameSpan = (name: string, range: Span): Span => {
    const inner = name.startsWith("(") ? /[^\s()]+(?=\s*\)$)/.exec(text.slice(range.start, range.end)) : null;
    return inner === null
      ? spanOf(range)
      : { start: range.start + inner.index, end: range.start + inner.index + inner[0].length };
  };
  // A file has thousands of uses, and spreading would take longer than all else here.
  const ofOccurrence = ({ name, package: home, range, kind, role, binding, sure }: Occurrence): Use => {
    const { start, end } = nameSpan(name, range);
    const isLocal = binding?.global === false;
    return {
      start,
      end,
      name: withoutSetf(name),
      package: home,
      namespace: namespaces[kind],
      role,
      kind,
      sure,
      local: isLocal ? nameSpan(name, binding.range) : undefined,
      captured: isLocal ? binding.captured : undefined,
    };
  };
  const ofMention = ({ name, package: home, range, role }: Mention): Use => {
    const { start, end } = spanOf(range);
    const isName = role === "type" || role === "slot";
    return {
      start,
      end,
      name,
      package: home,
      namespace: isName ? role : undefined,
      role: isName ? "reference" : role,
      sure: role !== "data",
    };
  };
  const ofDefinition = ({ range, form, ...rest }: GlobalDefinition): Definition => ({
    ...rest,
    ...(rest.madeUp ? spanOf(range) : nameSpan(rest.name, range)),
    name: withoutSetf(rest.name),
    namespace: namespaces[rest.kind],
    form: spanOf(form),
  });
  const ofDiagnostic = ({ severity, code, message, hint, origin: { range } }: Diagnostic): Problem => {
    const isHere = range !== undefined && path.endsWith(range.source.name);
    const told = [isHere || range === undefined ? message : `In ${range.source.name}: ${message}`, hint ?? []].flat();
    return { ...spanOf(isHere ? range : { start: 0, end: 0 }), severity, code, message: told.join("\n") };
  };
  return {
    uses: [...occurrences.map(ofOccurrence), ...mentions.map(ofMention)].sort((a: Use, b: Use) => a.start - b.start),
    definitions: definitions.map(ofDefinition),
    forms: forms.map(({ range, ...rest }) => ({ ...rest, ...spanOf(range) })),
    problems: diagnostics.map(ofDiagnostic),
  };
}
