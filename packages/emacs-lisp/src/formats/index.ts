import type { Section } from "../support/section.ts";
import { base64 } from "./base64.ts";
import { hashes } from "./hashes.ts";
import { json } from "./json.ts";

export const formatsChapter: readonly Section[] = [base64, hashes, json];
