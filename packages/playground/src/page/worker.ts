import { analyse } from "../lisp/analyse.ts";
import type { Report, Request } from "../report.ts";

addEventListener("message", ({ data }: MessageEvent<Request>) =>
  analyse(data, (report: Report) => postMessage(report)),
);
