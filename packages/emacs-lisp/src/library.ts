import { Definitions } from "@situ-lisp/reader/internal";
import { assembleLibrary } from "@situ-lisp/runtime/internal";
import { buffersChapter } from "./buffers/index.ts";
import { charactersChapter } from "./characters/index.ts";
import { clFunctionsChapter } from "./cl-functions/index.ts";
import { clMacrosChapter } from "./cl-macros/index.ts";
import { compilationChapter } from "./compilation/index.ts";
import { controlMacrosChapter } from "./control-macros/index.ts";
import { customizationChapter } from "./customization/index.ts";
import { editorChapter } from "./editor/index.ts";
import { standardVariables } from "./editor/standard-variables.ts";
import { errorsChapter } from "./errors/index.ts";
import { ertChapter } from "./ert/index.ts";
import { evaluationChapter } from "./evaluation/index.ts";
import { filesChapter } from "./files/index.ts";
import { formatsChapter } from "./formats/index.ts";
import { hashTablesChapter } from "./hash-tables/index.ts";
import { keymapsChapter } from "./keymaps/index.ts";
import { listsChapter } from "./lists/index.ts";
import { loadingChapter } from "./loading/index.ts";
import { numbersChapter } from "./numbers/index.ts";
import { patternsChapter } from "./patterns/index.ts";
import { placesChapter } from "./places/index.ts";
import { printerChapter } from "./printer/index.ts";
import { regexpsChapter } from "./regexps/index.ts";
import { rxChapter } from "./rx/index.ts";
import { sequencesChapter } from "./sequences/index.ts";
import { specialFormsChapter } from "./special-forms/index.ts";
import { stringsChapter } from "./strings/index.ts";
import type { Section } from "./support/section.ts";
import { symbolsChapter } from "./symbols/index.ts";
import { syntaxChapter } from "./syntax/index.ts";
import { textPropertiesChapter } from "./text-properties/index.ts";
import { timeChapter } from "./time/index.ts";
import { windowsChapter } from "./windows/index.ts";

const sections: readonly Section[] = [
  ...syntaxChapter,
  ...printerChapter,
  ...specialFormsChapter,
  ...evaluationChapter,
  ...errorsChapter,
  ...symbolsChapter,
  ...loadingChapter,
  ...compilationChapter,
  ...controlMacrosChapter,
  ...placesChapter,
  ...patternsChapter,
  ...numbersChapter,
  ...listsChapter,
  ...sequencesChapter,
  ...stringsChapter,
  ...hashTablesChapter,
  ...regexpsChapter,
  ...rxChapter,
  ...buffersChapter,
  ...timeChapter,
  ...clFunctionsChapter,
  ...clMacrosChapter,
  ...customizationChapter,
  ...ertChapter,
  ...charactersChapter,
  ...formatsChapter,
  ...textPropertiesChapter,
  ...keymapsChapter,
  ...filesChapter,
  ...editorChapter,
  ...windowsChapter,
];

/** The definitions that every Emacs Lisp image starts with. A chapter's own variable hides the standard one. */
export const emacsLispLibrary: Definitions = new Definitions(assembleLibrary([standardVariables]));
for (const section of sections) section.addTo(emacsLispLibrary);
