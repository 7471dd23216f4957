import type { Language } from "@situ-lisp/compiler/internal";
import type { Image, Interactive } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { addImageOptions, exitStatus, fail, type ImageOptions, type Session, withImage } from "../session.ts";
import { testSystem } from "./test-system.ts";

interface TestOptions extends ImageOptions {
  readonly ignoreResult?: boolean;
  readonly selector?: string;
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
    .option("--ignore-result", "fail only on an error, whatever a system's framework or test runner says")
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
    else
      withImage(session, language, options, (image) =>
        testSystem(session, image, names[0], options.ignoreResult === true),
      );
  });
}
