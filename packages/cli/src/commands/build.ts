import type { Command } from "commander";
import { chooseLanguage } from "../dialects.ts";
import { addImageOptions, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem, requireCommonLisp } from "../systems.ts";

export function addBuildCommand(program: Command, session: Session): void {
  const command = program
    .command("build")
    .description("compile and load an ASDF system, rebuilding only what has changed")
    .argument("<system>", "the name of the system")
    .addHelpText("after", "\nExample:\n  situ build alexandria");
  addImageOptions(command).action(async (system: string, options: ImageOptions): Promise<void> => {
    const language = await chooseLanguage(session.host.files, options, undefined);
    requireCommonLisp(command, language);
    withImage(session, language, options, (image) => void callOnSystem(image, "load-system", system));
  });
}
