import { NIL, T } from "@situ-lisp/reader";
import { isTrue } from "@situ-lisp/reader/internal";
import { mergePathnames } from "../filenames/designators.ts";
import { nativeNamestring, nativePath, physicalPathname } from "../filenames/native-paths.ts";
import { asOutputStream } from "../streams/designators.ts";
import { Section } from "../support/section.ts";
import { attemptOnFile } from "./file-errors.ts";
import { fileStatus, probeFile, truename } from "./truenames.ts";

export const operations = new Section();

/** The universal time at the start of 1970, which the host counts from. */
const hostEpoch = 2208988800;

operations.defineFunction("probe-file", "pathspec", (image, file) => probeFile(image, file) ?? NIL);
operations.defineFunction("truename", "filespec", (image, file) => truename(image, file));

operations.defineFunction("file-write-date", "pathspec", (image, file) => {
  return hostEpoch + Math.floor(fileStatus(image, file).modified / 1000);
});

// A host does not say who owns a file, and NIL is the standard's answer for that.
operations.defineFunction("file-author", "pathspec", (image, file) => {
  fileStatus(image, file);
  return NIL;
});

operations.defineFunction("delete-file", "filespec", (image, file) => {
  const path = nativePath(image, file);
  attemptOnFile("delete", mergePathnames(image, file), () => image.host.files.remove(path));
  return T;
});

operations.defineFunction("rename-file", "filespec new-name", (image, file, newName) => {
  const original = mergePathnames(image, file);
  const renamed = mergePathnames(image, newName, original);
  const oldTruename = truename(image, original);
  const [from, to] = [nativePath(image, original), nativePath(image, renamed)];
  attemptOnFile("rename", original, () => image.host.files.rename(from, to));
  return [renamed, oldTruename, truename(image, renamed)];
});

operations.defineFunction("ensure-directories-exist", "pathspec &key verbose", (image, designator, { verbose }) => {
  const pathname = physicalPathname(image, designator).with({ name: NIL, type: NIL, version: NIL });
  const path = nativeNamestring(image, pathname);
  const { files } = image.host;
  if (files.status(path)?.kind === "directory") return [designator, NIL];
  if (isTrue(verbose)) {
    const stream = asOutputStream(image);
    stream.freshLine();
    stream.writeText(`Creating the directory ${path}\n`);
  }
  attemptOnFile("create the directory", pathname, () => files.makeDirectory(path));
  return [designator, T];
});
