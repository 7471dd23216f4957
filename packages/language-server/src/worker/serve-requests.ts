// A worker: the one place where a project's code runs. It answers each line of JSON with one.
import {
  type CheckHost,
  type CheckOptions,
  checkProject,
  type LocatedFinding,
  macrosOfProject,
  type ProjectMacros,
} from "@situ-lisp/check";
import { analyse, expandMacros } from "@situ-lisp/expander";
import { type Diagnostic, type Range, Source } from "@situ-lisp/reader";
import { isLeft } from "fp-ts/lib/Either.js";
import type { Exchanges, Failure, Finding, Opening, Place, Request } from "../messages.ts";
import { indexOf } from "./indexing.ts";

export interface WorkerHost extends CheckHost {
  /** Waits for more of the input. Nothing at its end. */
  readInput(): string | undefined;
  writeOutput(text: string): void;
}

export type DialectLoader = (name: string) => Promise<CheckOptions["dialect"]>;

class Worker {
  private readonly units = new Map<number, ProjectMacros>();

  constructor(
    private readonly host: CheckHost,
    private readonly loadDialect: DialectLoader,
  ) {}

  async answer(request: Request): Promise<Exchanges[keyof Exchanges][1]> {
    switch (request.kind) {
      case "open": {
        const opened = macrosOfProject(this.host, await this.optionsOf(request));
        if (isLeft(opened)) return { failure: this.failureOf(opened.left) };
        this.units.set(request.unit, opened.right);
        return { files: opened.right.files };
      }
      case "close":
        this.units.delete(request.unit);
        return null;
      case "advance":
        this.unit(request).hostFor(request.path);
        return null;
      case "analyse": {
        const { path, text } = request;
        return indexOf(analyse(new Source(path, text), { host: this.unit(request).hostFor(path) }), text, path);
      }
      case "expand": {
        const { path, text, offset } = request;
        const [found] = expandMacros(new Source(path, text), {
          host: this.unit(request).hostFor(path),
          at: offset,
        }).expansions;
        return found === undefined ? null : { once: found.steps[0]?.expansion ?? found.result, fully: found.result };
      }
      case "packages":
        return this.unit(request).packages();
      case "check": {
        const checked = checkProject(this.host, await this.optionsOf(request));
        if (isLeft(checked)) return { failure: this.failureOf(checked.left) };
        return { findings: checked.right.findings.map((finding: LocatedFinding) => this.findingOf(finding)) };
      }
    }
  }

  private unit({ unit }: { readonly unit: number }): ProjectMacros {
    const found = this.units.get(unit);
    if (found === undefined) throw new RangeError(`The unit ${unit} is not open.`);
    return found;
  }

  private async optionsOf({ settings, unsaved }: Opening): Promise<CheckOptions> {
    // The mark overrides whatever encoding a text declares for its file.
    const texts = new Map(unsaved.map(([path, text]) => [path, `\ufeff${text}`]));
    return { ...settings, dialect: await this.loadDialect(settings.dialect ?? "common-lisp"), unsaved: texts };
  }

  private placeOf({ source: { name }, start, end }: Range): Place {
    return { path: name.startsWith("/") ? name : this.host.files.currentDirectory() + name, start, end };
  }

  private failureOf({ message, origin: { range } }: Diagnostic): Failure {
    return { message, place: range && this.placeOf(range) };
  }

  private findingOf({ range, severity, code, message, cure, related, fix }: LocatedFinding): Finding {
    return {
      ...this.placeOf(range),
      severity,
      code,
      message: `${message}\n${cure}`,
      related: related.map((remark) => ({ ...this.placeOf(remark.range), message: remark.message })),
      fix: fix && {
        title: fix.title,
        edits: fix.edits.map((edit) => ({ ...this.placeOf(edit.range), text: edit.text })),
      },
    };
  }
}

/** Ends with its input, and so with the server. */
export async function serveRequests(host: WorkerHost, loadDialect: DialectLoader): Promise<void> {
  const worker = new Worker(host, loadDialect);
  let unfinished = "";
  for (let input = host.readInput(); input !== undefined; input = host.readInput()) {
    const lines = (unfinished + input).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) host.writeOutput(`${JSON.stringify(await worker.answer(JSON.parse(line)))}\n`);
  }
}
