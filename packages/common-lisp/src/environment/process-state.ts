// The environment's variables and the current directory. Images share their process, so what one changes is its own,
// and reaches only the programs that it starts.
import { listOf, NIL, stringText } from "@situ-lisp/reader";
import { errorOf, makeString, simpleError } from "@situ-lisp/reader/internal";
import { type Image, imageState, withFinalSlash } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const processState = new Section();

interface Changes {
  /** A variable that has been removed has no value here. */
  readonly variables: Map<string, string | undefined>;
  directory: string | undefined;
}

const changes = imageState((): Changes => ({ variables: new Map(), directory: undefined }));

export function environmentVariable(image: Image, name: string): string | undefined {
  const { variables } = changes(image);
  return variables.has(name) ? variables.get(name) : image.host.environmentVariable(name);
}

/** Ends in `/`. */
export function currentDirectory(image: Image): string {
  return changes(image).directory ?? image.host.files.currentDirectory();
}

processState.defineFunction("%set-environment-variable", "name value", (image, name, value) => {
  if (!/^[^=\0]+$/.test(stringText(name))) throw simpleError`${name} cannot be the name of an environment variable.`;
  changes(image).variables.set(stringText(name), value === NIL ? undefined : stringText(value));
  return value;
});

/** A list of strings NAME=VALUE. A host that starts no processes does not list its own. */
processState.defineFunction("%environment", "", (image) => {
  const variables = new Map([...(image.host.processes?.environment() ?? []), ...changes(image).variables]);
  return listOf([...variables].flatMap(([name, value]) => (value === undefined ? [] : makeString(`${name}=${value}`))));
});

processState.defineFunction("%current-directory", "", (image) => makeString(currentDirectory(image)));

processState.defineFunction("%change-directory", "native-path", (image, designator) => {
  const { files } = image.host;
  const given = stringText(designator);
  const path = given.startsWith("/") ? given : currentDirectory(image) + given;
  if (files.status(path)?.kind !== "directory")
    throw errorOf("file-error", { pathname: designator })`There is no directory ${designator} to change to.`;
  changes(image).directory = withFinalSlash(files.realPath(path));
  return true;
});
