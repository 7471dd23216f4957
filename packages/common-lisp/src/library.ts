import type { Definitions } from "@situ-lisp/reader/internal";
import { assembleLibrary } from "@situ-lisp/runtime/internal";
import { arraysChapter } from "./arrays/index.ts";
import { charactersChapter } from "./characters/index.ts";
import { conditionsChapter } from "./conditions/index.ts";
import { consesChapter } from "./conses/index.ts";
import { dataAndControlFlowChapter } from "./data-and-control-flow/index.ts";
import { environmentChapter } from "./environment/index.ts";
import { evaluationChapter } from "./evaluation/index.ts";
import { filenamesChapter } from "./filenames/index.ts";
import { filesChapter } from "./files/index.ts";
import { hashTablesChapter } from "./hash-tables/index.ts";
import { iterationChapter } from "./iteration/index.ts";
import { numbersChapter } from "./numbers/index.ts";
import { objectsChapter } from "./objects/index.ts";
import { packagesChapter } from "./packages/index.ts";
import { printerChapter } from "./printer/index.ts";
import { readerChapter } from "./reader/index.ts";
import { sequencesChapter } from "./sequences/index.ts";
import { streamsChapter } from "./streams/index.ts";
import { stringsChapter } from "./strings/index.ts";
import { structuresChapter } from "./structures/index.ts";
import { symbolsChapter } from "./symbols/index.ts";
import { systemConstructionChapter } from "./system-construction/index.ts";
import { typesChapter } from "./types/index.ts";

/** The definitions that every Common Lisp image starts with, in the order of the standard's chapters. */
export const commonLispLibrary: Definitions = assembleLibrary([
  ...evaluationChapter,
  ...typesChapter,
  ...dataAndControlFlowChapter,
  ...iterationChapter,
  ...objectsChapter,
  ...structuresChapter,
  ...conditionsChapter,
  ...symbolsChapter,
  ...packagesChapter,
  ...numbersChapter,
  ...charactersChapter,
  ...consesChapter,
  ...arraysChapter,
  ...stringsChapter,
  ...sequencesChapter,
  ...hashTablesChapter,
  ...filenamesChapter,
  ...filesChapter,
  ...streamsChapter,
  ...printerChapter,
  ...readerChapter,
  ...systemConstructionChapter,
  ...environmentChapter,
]);
