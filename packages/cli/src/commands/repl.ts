import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { resolve } from "../host/paths.ts";
import { Repl } from "../repl/repl.ts";
import { ReplHost } from "../repl/repl-host.ts";
import { addImageOptions, createImage, finishing, type ImageOptions, type Session } from "../session.ts";

export function addReplCommand(program: Command, session: Session): void {
  const command = program
    .command("repl")
    .description("load any files, then read, evaluate and print; also what situ alone does")
    .argument("[files...]", "source or compiled files to load first")
    .addHelpText("after", "\nExample:\n  situ repl library.lisp");
  addImageOptions(command).action(async (files: string[], options: ImageOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, files[0]);
    const host = new ReplHost(session.host);
    const image = createImage(language, host, options);
    finishing(session, language, image, () => new Repl(language, image, host).run(files.map(resolve)));
  });
}
