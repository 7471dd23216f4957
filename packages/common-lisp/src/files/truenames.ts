import type { Value } from "@situ-lisp/reader";
import { errorOf, type Fault } from "@situ-lisp/reader/internal";
import type { FileStatus, Image } from "@situ-lisp/runtime/internal";
import { withFinalSlash } from "@situ-lisp/runtime/internal";
import { mergePathnames } from "../filenames/designators.ts";
import { nativePath, pathnameOfNativePath } from "../filenames/native-paths.ts";
import type { Pathname } from "../filenames/pathname.ts";
import { attemptOnFile } from "./file-errors.ts";

export function missingFile(pathname: Pathname): Fault {
  return errorOf("file-error", { pathname })`The file ${pathname} does not exist.`;
}

/** The truename of what is at a path, if anything is. That of a directory has no name or type. */
export function truenameOfPath(image: Image, path: string): Pathname | undefined {
  const { files } = image.host;
  const status = files.status(path);
  if (status === undefined) return undefined;
  const real = attemptOnFile("resolve", pathnameOfNativePath(path), () => files.realPath(path));
  return pathnameOfNativePath(status.kind === "directory" ? withFinalSlash(real) : real);
}

export function probeFile(image: Image, designator: Value): Pathname | undefined {
  return truenameOfPath(image, nativePath(image, designator));
}

export function truename(image: Image, designator: Value): Pathname {
  const found = probeFile(image, designator);
  if (found === undefined) throw missingFile(mergePathnames(image, designator));
  return found;
}

/** The status of a file that has to exist. */
export function fileStatus(image: Image, designator: Value): FileStatus {
  const status = image.host.files.status(nativePath(image, designator));
  if (status === undefined) throw missingFile(mergePathnames(image, designator));
  return status;
}
