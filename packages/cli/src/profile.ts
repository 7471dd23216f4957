// Where a run's time went, by Lisp function and by line, from the engine's own samples.
//
// A sample in translated code names a line of a unit, and so an instruction. Any other sample counts for the nearest
// frame above it that is known: a library function that translated code called, translated code, or the interpreter.
import type { Profiler } from "node:inspector";
import { harmless, showForm } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import {
  type CodePoint,
  type Image,
  libraryFunctionAt,
  pointsAtLine,
  positionInCode,
  unitPrefix,
} from "@situ-lisp/runtime/internal";

const microsecondsPerSample = 500;
const mostRows = 15;
/** A function's first line of its own is at most this far below its heading. */
const headingLines = 4;

function placeOf({ code, offset }: CodePoint): string | undefined {
  const line = positionInCode(code, offset)?.line;
  const file = typeof code.source === "string" ? code.source : code.source?.name;
  return line === undefined || file === undefined ? undefined : `${file.slice(file.lastIndexOf("/") + 1)}:${line}`;
}

function nameOf(code: Code): string {
  const place = placeOf({ code, offset: 0 });
  return `${code.name === undefined ? "a lambda" : showForm(code.name)}${place === undefined ? "" : ` at ${place}`}`;
}

class Tally {
  readonly functions = new Map<string, number>();
  readonly lines = new Map<string, number>();
  private readonly nodes: ReadonlyMap<number, Profiler.ProfileNode>;
  /** By script, since a frame that the engine has inlined comes without its URL. */
  private readonly urls: ReadonlyMap<string, string>;

  constructor(
    private readonly image: Image,
    { nodes }: Profiler.Profile,
  ) {
    this.nodes = new Map(nodes.map((node: Profiler.ProfileNode) => [node.id, node]));
    this.urls = new Map(
      nodes.filter(({ callFrame }) => callFrame.url !== "").map(({ callFrame }) => [callFrame.scriptId, callFrame.url]),
    );
    // A recursion can be as deep as the program's was.
    const waiting: [Profiler.ProfileNode, string, string | undefined][] = [
      [nodes[0], "(reading, compiling and loading)", undefined],
    ];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const [owner, caller] = this.count(...next);
      for (const id of next[0].children ?? []) waiting.push([this.nodes.get(id) ?? nodes[0], owner, caller]);
    }
  }

  private static add(table: Map<string, number>, key: string, count: number): void {
    if (count > 0) table.set(key, (table.get(key) ?? 0) + count);
  }

  /** Gives what the frames below this one count for, and the Lisp function that they are called from. */
  private count(
    { callFrame, hitCount = 0, positionTicks = [] }: Profiler.ProfileNode,
    outer: string,
    caller: string | undefined,
  ): [string, string | undefined] {
    const { scriptId, functionName, lineNumber } = callFrame;
    const url = this.urls.get(scriptId) ?? "";
    if (url.startsWith(unitPrefix)) {
      const [first] = Array.from({ length: headingLines }, (_, below) =>
        pointsAtLine(this.image, url, lineNumber + 1 + below),
      ).flat();
      const owner = first === undefined ? outer : nameOf(first.code);
      let remaining = hitCount;
      for (const { line, ticks } of positionTicks) {
        const [point] = pointsAtLine(this.image, url, line);
        const place = point && placeOf(point);
        if (place === undefined) continue;
        Tally.add(this.functions, nameOf(point.code), ticks);
        Tally.add(this.lines, place, ticks);
        remaining -= ticks;
      }
      Tally.add(this.functions, owner, remaining);
      return [owner, owner];
    }
    const library = libraryFunctionAt(this.image, url);
    const engine = {
      "(garbage collector)": functionName,
      interpretFrame: "(code that is not yet hot)",
      build: "(translating)",
    }[functionName];
    const owner =
      library === undefined
        ? (engine ?? outer)
        : `${showForm(library)}${caller === undefined ? "" : `, called by ${caller}`}`;
    Tally.add(this.functions, owner, hitCount);
    return [owner, caller];
  }
}

function table(heading: string, counts: ReadonlyMap<string, number>, total: number, milliseconds: number): string {
  const rows = [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, mostRows)
    .map(
      ([name, count]) =>
        `${((100 * count) / total).toFixed(1).padStart(6)}%${Math.round((milliseconds * count) / total)
          .toString()
          .padStart(8)}  ${name}\n`,
    );
  return rows.length === 0 ? "" : `\n  share      ms  ${heading}\n${rows.join("")}`;
}

function showProfile(image: Image, profile: Profiler.Profile): string {
  const { functions, lines } = new Tally(image, profile);
  const total = [...functions.values()].reduce((sum: number, count: number) => sum + count, 0);
  const milliseconds = (profile.endTime - profile.startTime) / 1000;
  const tables = table("function", functions, total, milliseconds) + table("line", lines, total, milliseconds);
  return harmless(`Profile: ${total} samples in ${Math.round(milliseconds)} ms.\n${tables}`);
}

/** Runs `body`, and reports on it however it ends. */
export function profiling(image: Image, body: () => void): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.setSamplingInterval", { interval: microsecondsPerSample });
  session.post("Profiler.start");
  try {
    body();
  } finally {
    // A session on its own thread answers at once.
    session.post("Profiler.stop", (error: Error | null, result: Profiler.StopReturnType): void => {
      image.host.writeError(
        error === null ? showProfile(image, result.profile) : `situ: no profile was taken: ${error.message}\n`,
      );
    });
    session.disconnect();
  }
}
