import { evaluateSource, loadFile } from "@situ-lisp/common-lisp/internal";
import { Source } from "@situ-lisp/reader/internal";
import type { Command } from "commander";
import {
  addImageOptions,
  collect,
  type ImageOptions,
  pathnameOfArgument,
  type Session,
  withImage,
} from "../session.ts";

interface RunOptions extends ImageOptions {
  readonly eval?: readonly string[];
}

export function addRunCommand(program: Command, session: Session): void {
  const command = program
    .command("run")
    .description("load source or compiled files, then evaluate forms, all in one image")
    .usage("[options] [files...] [-- arguments...]")
    .argument("[files...]")
    .option("-e, --eval <form>", "a form to evaluate after the files; may be repeated", collect)
    .addHelpText("after", `\nExample:\n  situ run library.sfasl script.lisp -e '(print (main))' -- input.txt`);
  addImageOptions(command).action((files: string[], options: RunOptions): void => {
    if (files.length === 0 && options.eval === undefined)
      command.error("error: give a file to load, or a form with -e");
    withImage(session, options, (image) => {
      for (const file of files) loadFile(image, pathnameOfArgument(file));
      for (const form of options.eval ?? []) evaluateSource(image, new Source("-e", form));
    });
  });
}
