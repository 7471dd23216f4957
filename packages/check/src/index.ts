// What applications may rely on. Every name here keeps working in every later release.
export type { PublicFinding as Finding } from "./finding.ts";
