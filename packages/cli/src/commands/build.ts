import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Command } from "commander";
import { addImageOptions, type ImageOptions, type Session, withImage } from "../session.ts";
import { callOnSystem } from "../systems.ts";

export function addBuildCommand(program: Command, session: Session): void {
  const command = program
    .command("build")
    .description("compile and load an ASDF system, rebuilding only what has changed")
    .argument("<system>")
    .addHelpText("after", "\nExample:\n  situ build alexandria");
  addImageOptions(command).action((system: string, options: ImageOptions): void => {
    withImage(session, commonLisp, options, (image) => void callOnSystem(image, "load-system", system));
  });
}
