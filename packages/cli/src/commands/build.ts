import { resolve } from "node:path";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { addImageOptions, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem, requireCommonLisp } from "../systems.ts";

interface BuildOptions extends ImageOptions {
  readonly bundle?: string;
}

export function addBuildCommand(program: Command, session: Session): void {
  const command = program
    .command("build")
    .description("compile and load an ASDF system, rebuilding only what has changed")
    .argument("<system>", "the name of the system")
    .option("--bundle <file>", "also write one compiled file that holds the system and all that it depends on")
    .addHelpText("after", "\nExamples:\n  situ build alexandria\n  situ build cl-ppcre --bundle cl-ppcre.sfasl");
  addImageOptions(command).action(async (system: string, options: BuildOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, undefined);
    requireCommonLisp(command, language);
    if (/\.(lisp|asd|cl|lsp)$/i.test(options.bundle ?? ""))
      command.error("error: a bundle is a compiled file, and must not take the name of a source file");
    const bundle = options.bundle === undefined ? [] : [resolve(options.bundle)];
    withImage(session, language, options, (image) => void callOnSystem(image, "%build", system, ...bundle));
  });
}
