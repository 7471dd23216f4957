// The output of the three times, and the verdict above them.
import { type Report, type Time, times } from "../report.ts";
import { differences, type Line, Transcript } from "../transcript.ts";
import { byId, element } from "./dom.ts";
import { mark, timeTitles } from "./marks.ts";

type Verdict = readonly [tone: "good" | "bad" | "neutral", text: string];

function freshTranscripts(): Record<Time, Transcript> {
  return { compile: new Transcript(), loadCompiled: new Transcript(), loadSource: new Transcript() };
}

/** In milliseconds. The last output stays for so long, so that a quick run does not flicker. */
const drawingDelay = 150;

export class Panes {
  private readonly verdict = byId("verdict", HTMLElement);
  private readonly outputs = times.map((time: Time) =>
    element("div", {
      class: "output",
      id: `output-${time}`,
      role: "log",
      "aria-live": "off",
      "aria-label": timeTitles[time],
      tabindex: "0",
    }),
  );
  private transcripts = freshTranscripts();
  /** Why the run ended early, if it did. */
  private cutShort: string | undefined = undefined;
  private drawing: number | undefined = undefined;

  constructor() {
    const panes = times.map((time: Time, index: number) =>
      element(
        "div",
        { class: "card pane", "data-time": time },
        element("h2", {}, mark(time), timeTitles[time]),
        this.outputs[index],
      ),
    );
    byId("panes", HTMLElement).append(...panes);
  }

  start(): void {
    this.transcripts = freshTranscripts();
    this.cutShort = undefined;
    this.drawSoon();
  }

  receive(report: Report): void {
    if (report.kind === "wrote") this.transcripts[report.time].add(report.as, report.text);
    if (report.kind === "ended") this.transcripts[report.time].digest = report.digest;
    if (report.kind === "started" || report.kind === "ended")
      this.transcripts[report.time].state = report.kind === "started" ? "running" : "ended";
    this.drawSoon();
  }

  end(cutShort?: string): void {
    this.cutShort = cutShort;
    this.draw();
  }

  private drawSoon(): void {
    this.drawing ??= window.setTimeout(() => this.draw(), drawingDelay);
  }

  private draw(): void {
    window.clearTimeout(this.drawing);
    this.drawing = undefined;
    const { loadCompiled, loadSource } = this.transcripts;
    const comparable = loadCompiled.state === "ended" && loadSource.state === "ended";
    const different = comparable ? differences(loadCompiled, loadSource) : new Set<Line>();
    for (const [index, time] of times.entries()) {
      const transcript = this.transcripts[time];
      const lines = [...transcript.lines, ...this.closingNote(transcript)].map((line: Line) =>
        element(different.has(line) ? "mark" : "div", { class: `line ${line.as}-line` }, line.text),
      );
      this.outputs[index].replaceChildren(...lines);
    }
    const [tone, text] = this.judge(different.size > 0);
    this.verdict.className = tone;
    if (this.verdict.textContent !== text) this.verdict.textContent = text;
  }

  private closingNote({ state, lines }: Transcript): Line[] {
    const note = (text: string): Line[] => [{ as: "note", text }];
    if (state === "running") return note(this.cutShort === undefined ? "Running…" : "Stopped here.");
    return lines.length > 0 ? [] : note(state === "ended" ? "No output." : "Not run.");
  }

  private judge(differ: boolean): Verdict {
    const { compile, loadCompiled, loadSource } = this.transcripts;
    if (this.cutShort !== undefined) return ["neutral", this.cutShort];
    if (loadSource.state !== "ended") return ["neutral", "Running…"];
    if (loadCompiled.state !== "ended" || compile.failed)
      return [
        "bad",
        loadSource.failed ? "It neither compiles nor loads." : "The source loads, but it does not compile.",
      ];
    if (differ) return ["bad", "The compiled file and the source behave differently."];
    return loadSource.failed
      ? ["bad", "Both loads end in the same error."]
      : ["good", "The compiled file and the source print the same."];
  }
}
