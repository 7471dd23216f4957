import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import { harmless, isList, listItems, stringText } from "@situ-lisp/reader/internal";
import type { Image, Interactive } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { addImageOptions, exitStatus, fail, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem } from "../systems.ts";

interface TestOptions extends ImageOptions {
  readonly ignoreResult?: boolean;
  readonly selector?: string;
}

function testSystem(session: Session, system: string, options: TestOptions): void {
  withImage(session, commonLisp, options, (image: Image): void => {
    const failed = callOnSystem(image, "%run-tests", system);
    image.call("fresh-line");
    if (!isList(failed)) session.host.writeError(harmless(`situ: warning: the system ${system} defines no tests\n`));
    else if (!options.ignoreResult)
      for (const name of listItems(failed))
        fail(
          session,
          `the tests of ${stringText(name)} failed: their runner returned NIL. If that is no verdict, add --ignore-result.`,
        );
  });
}

function testFiles(
  session: Session,
  language: Language & Interactive,
  files: readonly string[],
  options: TestOptions,
): void {
  withImage(session, language, options, (image: Image): void => {
    for (const file of files) language.loadFile(image, resolve(file));
    const outcome = language.runTests?.(image, options.selector);
    const which = options.selector === undefined ? "is defined" : `fits the selector ${options.selector}`;
    if (outcome?.ran === 0) fail(session, `no test ${which} in ${files.join(" or ")}`);
    else if (outcome?.unexpected !== 0) session.status = exitStatus.failure;
  });
}

export function addTestCommand(program: Command, session: Session): void {
  const command = program
    .command("test")
    .description("build an ASDF system and run its tests, or load Emacs Lisp files and run their ERT tests")
    .argument("<system-or-files...>", "the name of one system, or .el files")
    .option("--ignore-result", "fail only on an error, for a system's test runner that returns NIL when all is well")
    .option(
      "--selector <selector>",
      "run the ERT tests that it chooses: a name, a regexp in double quotes, (tag NAME)...",
    )
    .addHelpText("after", "\nExamples:\n  situ test alexandria\n  situ test -L . test/parser-test.el");
  addImageOptions(command).action(async (names: string[], options: TestOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, names[0]);
    if (language.runTests !== undefined) testFiles(session, language, names, options);
    else if (options.selector !== undefined) command.error("error: --selector is for Emacs Lisp files");
    else if (names.length > 1) command.error("error: give one system, or Emacs Lisp files");
    else testSystem(session, names[0], options);
  });
}
