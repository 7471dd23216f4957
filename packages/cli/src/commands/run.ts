import { Source } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { profiling } from "../profile.ts";
import { addImageOptions, collect, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem, requireCommonLisp } from "../systems.ts";

interface RunOptions extends ImageOptions {
  readonly system?: readonly string[];
  readonly eval?: readonly string[];
  readonly profile?: boolean;
}

export function addRunCommand(program: Command, session: Session): void {
  const command = program
    .command("run")
    .description("load source or compiled files, then evaluate forms, all in one image")
    .usage("[options] [files...] [-- arguments...]")
    .argument("[files...]", "source or compiled files, in the order in which they are loaded")
    .option("--system <name>", "an ASDF system to load before the files; may be repeated", collect)
    .option("-e, --eval <form>", "a form to evaluate after the files; may be repeated", collect)
    .option("--profile", "print where the time went, by function and by line, on standard error")
    .addHelpText("after", `\nExample:\n  situ run library.sfasl script.lisp -e '(print (main))' -- input.txt`);
  addImageOptions(command).action(async (files: string[], options: RunOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, files[0]);
    if (files.length === 0 && options.eval === undefined && options.system === undefined)
      command.error("error: give a file to load, or a form with -e");
    if (options.system !== undefined) requireCommonLisp(command, language);
    const run = (image: Image): void => {
      for (const system of options.system ?? []) callOnSystem(image, "load-system", system);
      for (const file of files) language.loadFile(image, resolve(file));
      for (const form of options.eval ?? []) language.evaluate(image, new Source("-e", form));
    };
    withImage(session, language, options, options.profile ? (image: Image) => profiling(image, () => run(image)) : run);
  });
}
