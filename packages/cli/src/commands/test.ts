import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { harmless, isList, listItems, stringText } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { addImageOptions, fail, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem } from "../systems.ts";

interface TestOptions extends ImageOptions {
  readonly ignoreResult?: boolean;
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

export function addTestCommand(program: Command, session: Session): void {
  const command = program
    .command("test")
    .description("build an ASDF system and run its tests")
    .argument("<system>")
    .option("--ignore-result", "fail only on an error, for a test runner that returns NIL when all is well")
    .addHelpText("after", "\nExample:\n  situ test alexandria");
  addImageOptions(command).action((system: string, options: TestOptions) => testSystem(session, system, options));
}
