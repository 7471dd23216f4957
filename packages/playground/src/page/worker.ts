import { analyse } from "../lisp/analyse.ts";
import type { Program, Report } from "../report.ts";

addEventListener("message", ({ data }: MessageEvent<Program>) =>
  analyse(data, (report: Report) => postMessage(report)),
);
