import { commonLispPackage } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const variables = new Section();

variables.defineVariable("*package*", () => commonLispPackage);
