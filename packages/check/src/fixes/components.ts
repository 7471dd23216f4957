// Repairs of a system's definition: a further dependency, or another order of its components.

import { descendants, isForm, parse, type Range, type Source, type SyntaxNode } from "@situ-lisp/reader";
import type { Graph } from "../causes/graph.ts";
import type { FixPlan } from "../findings/problem.ts";
import type { Consult, Run } from "../observation/events.ts";
import { firstResult } from "../support.ts";
import { readOriginal } from "./draft.ts";
import type { Repair } from "./repairs.ts";

type List = Extract<SyntaxNode, { readonly children: readonly SyntaxNode[] }>;

function formsOfList(node: SyntaxNode | undefined): SyntaxNode[] {
  return node?.kind === "list" ? node.children.filter(isForm) : [];
}

/** What a string or a symbol names, as ASDF takes it. */
function designatedName(node: SyntaxNode | undefined): string | undefined {
  return node?.kind === "string" ? node.value : node?.kind === "symbol" ? node.name.toLowerCase() : undefined;
}

function optionOf(list: SyntaxNode, keyword: string): SyntaxNode | undefined {
  const forms = formsOfList(list);
  const index = forms.findIndex(
    (each) => each.kind === "symbol" && each.qualifier === "keyword" && each.name === keyword,
  );
  return index < 0 ? undefined : forms[index + 1];
}

export interface WrittenSystem {
  readonly source: Source;
  readonly form: List;
  /** Where the name stands. */
  readonly range: Range;
}

/** The definition of the system that has a file. */
export function writtenSystem({ project }: Graph, file: number): WrittenSystem | undefined {
  const component = project.system?.components[file];
  if (component === undefined) return undefined;
  const { source } = readOriginal(project.fileSystem, component.definition);
  return firstResult(parse(source).children, (form: SyntaxNode): WrittenSystem | undefined => {
    const [head, name] = formsOfList(form);
    if (form.kind !== "list" || designatedName(head) !== "defsystem" || designatedName(name) !== component.system)
      return undefined;
    return { source, form, range: { source, start: form.start, end: name.end } };
  });
}

/** Adds a name to the :depends-on of a system or a component. `separator` goes before a new option. */
function dependencyRepair(source: Source, list: SyntaxNode, name: string, separator: string): Repair | undefined {
  const insert = (at: number, text: string): Repair => ({
    kind: "replace",
    range: { source, start: at, end: at },
    text,
  });
  const declared = optionOf(list, "DEPENDS-ON");
  const written = JSON.stringify(name);
  if (declared === undefined) return insert(formsOfList(list)[1].end, `${separator}:depends-on (${written})`);
  if (declared.kind !== "list") return undefined;
  return insert(declared.start + 1, formsOfList(declared).length === 0 ? written : `${written} `);
}

export function addSystemDependency({ source, form }: WrittenSystem, name: string): FixPlan | undefined {
  const [, own, next] = formsOfList(form);
  const separator = /\n[ \t]*$/.exec(source.text.slice(own.end, next?.start))?.[0] ?? " ";
  const repair = dependencyRepair(source, form, name, separator);
  return repair && { title: `Add "${name}" to :depends-on`, repairs: [repair] };
}

/** Whether the files from `from` up to that of `late` make nothing that the latter's file needs. */
function needsNothingSince({ source }: Graph, from: number, { form: { file } }: Run): boolean {
  const isBetween = ({ write }: Consult): boolean =>
    write !== undefined && write.subject.kind !== "symbol" && from <= write.run.form.file && write.run.form.file < file;
  return !source.runs.some(({ form, consults }: Run) => form.file === file && consults.some(isBetween));
}

/** Has the file of one form built before that of another, if they are components of one module. */
export function buildEarlier(graph: Graph, late: Run, user: Run): FixPlan | undefined {
  const [early, needed] = [user, late].map(({ form }: Run) => graph.project.system?.components[form.file]);
  const system = writtenSystem(graph, user.form.file);
  if (!system || !early || !needed || early === needed || early.system !== needed.system) return undefined;
  if (!needsNothingSince(graph, user.form.file, late)) return undefined;
  const { source } = system;
  return firstResult([system.form, ...descendants(system.form)], (parent: SyntaxNode): FixPlan | undefined => {
    const siblings = formsOfList(optionOf(parent, "COMPONENTS"));
    const [first, second] = [early, needed].map(({ name }) =>
      siblings.find((each: SyntaxNode) => designatedName(formsOfList(each)[1]) === name),
    );
    if (first === undefined || second === undefined) return undefined;
    if (designatedName(optionOf(parent, "SERIAL")) !== "t") {
      const repair = dependencyRepair(source, first, needed.name, " ");
      return repair && { title: `Make "${early.name}" depend on "${needed.name}"`, repairs: [repair] };
    }
    const before = siblings[siblings.indexOf(second) - 1];
    const gap = source.text.slice(before?.end, second.start);
    // A comment between them would be lost, or be left beside the wrong file.
    if (before === undefined || gap.trim() !== "") return undefined;
    const moved = source.text.slice(second.start, second.end);
    return {
      title: `Put "${needed.name}" before "${early.name}"`,
      repairs: [
        { kind: "replace", range: { source, start: first.start, end: first.start }, text: moved + gap },
        { kind: "replace", range: { source, start: before.end, end: second.end }, text: "" },
      ],
    };
  });
}
