import { type FileSystem, FileSystemError, type Host } from "../image/host.ts";

function refuse(): never {
  throw new FileSystemError("this image has no files");
}

const noFiles: FileSystem = {
  currentDirectory: () => "/",
  status: () => undefined,
  realPath: refuse,
  list: refuse,
  readFile: refuse,
  writeFile: refuse,
  open: refuse,
  rename: refuse,
  remove: refuse,
  makeDirectory: refuse,
};

/** A host with no files, input or environment. Both outputs go to `output`. */
export function closedHost(output: (text: string) => void = () => undefined): Host {
  return {
    files: noFiles,
    writeOutput: (text: string) => output(text),
    writeError: (text: string) => output(text),
    flush: () => undefined,
    readInput: () => undefined,
    interactive: false,
    arguments: [],
    environmentVariable: () => undefined,
  };
}
