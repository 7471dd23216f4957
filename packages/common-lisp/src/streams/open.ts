import { parseBody } from "@situ-lisp/expander/internal";
import { gensym, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { destructure, errorOf } from "@situ-lisp/reader/internal";
import { type FileHandle, type FileSystem, type Image, imageState } from "@situ-lisp/runtime/internal";
import { mergePathnames } from "../filenames/designators.ts";
import { nativePath } from "../filenames/native-paths.ts";
import type { Pathname } from "../filenames/pathname.ts";
import { attemptOnFile } from "../files/file-errors.ts";
import { missingFile } from "../files/truenames.ts";
import { asChoice } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { BufferedFile } from "./buffered-file.ts";
import { parseElementType } from "./byte-formats.ts";
import { parseExternalFormat, settleByteOrder } from "./external-formats.ts";
import { FileStream, type Outcome, ProbeStream } from "./file-stream.ts";

export const opening = new Section();

const unfinishedStreams = imageState(() => new Set<FileStream>());

/**
 * Makes files hold all that has been written to the streams that are still open. For when the process ends.
 * If the program was cut short, a file that it had begun to replace stays as it was.
 */
export function flushOpenFiles(image: Image, isCutShort: boolean = false): void {
  const failures: unknown[] = [];
  for (const stream of unfinishedStreams(image)) {
    // One file that cannot be written must not cost the others their contents.
    try {
      if (isCutShort && stream.replacesFile) stream.close(true);
      else stream.save();
    } catch (thrown: unknown) {
      failures.push(thrown);
    }
  }
  if (failures.length > 0) image.recover(failures[0]);
}

interface Access {
  readonly handle: FileHandle;
  readonly outcome?: Outcome;
}

/** An outcome that is reached once, whichever way, and whose failures are file errors. */
function outcomeOf(pathname: Pathname, commit: () => void, abandon: () => void, replaces: boolean = false): Outcome {
  let settled = false;
  const settle = (action: string, operation: () => void): void => {
    if (!settled) attemptOnFile(action, pathname, operation);
    settled = true;
  };
  return { replaces, commit: () => settle("replace", commit), abandon: () => settle("restore", abandon) };
}

function removeIfPresent(files: FileSystem, path: string): void {
  if (files.status(path) !== undefined) files.remove(path);
}

function create(files: FileSystem, path: string, pathname: Pathname): Access {
  return {
    handle: files.open(path, "create"),
    outcome: outcomeOf(
      pathname,
      () => {},
      () => removeIfPresent(files, path),
    ),
  };
}

/** Writes beside the old file, which stays as it is until the stream is closed. */
function supersede(files: FileSystem, path: string, pathname: Pathname): Access {
  // Opening it shows that the file may be written, which a rename would not ask.
  const old = files.open(path, "update");
  // An empty file has nothing to lose, and may be a device or a pipe, which must be written and not replaced.
  if (old.size() === 0) {
    const empty = (): void => {
      if (files.status(path)?.size) files.open(path, "create").close();
    };
    return { handle: old, outcome: outcomeOf(pathname, () => {}, empty) };
  }
  old.close();
  const target = files.realPath(path);
  const temporary = `${target.slice(0, target.lastIndexOf("/"))}/.situ-${Math.random().toString(36).slice(2)}.tmp`;
  const outcome = outcomeOf(
    pathname,
    () => files.rename(temporary, target),
    () => removeIfPresent(files, temporary),
    true,
  );
  return { handle: files.open(temporary, "create", target), outcome };
}

function keepBackup(files: FileSystem, path: string, pathname: Pathname): Access {
  const backup = `${path}.bak`;
  files.rename(path, backup);
  return {
    handle: files.open(path, "create", backup),
    outcome: outcomeOf(
      pathname,
      () => {},
      () => files.rename(backup, path),
      true,
    ),
  };
}

const replacers = {
  "new-version": supersede,
  supersede,
  "rename-and-delete": supersede,
  rename: keepBackup,
} as const;

opening.defineFunction(
  "open",
  "filespec &key direction element-type if-exists if-does-not-exist external-format",
  (image, filespec, keys) => {
    const direction = asChoice(keys.direction ?? symbol(":input"), ["input", "output", "io", "probe"]);
    const isOutput = direction === "output" || direction === "io";
    // Files have no versions, so even one whose pathname says :NEWEST is replaced only on request.
    const ifExists = asChoice((isOutput ? keys.ifExists : undefined) ?? symbol(":error"), [
      "error",
      "new-version",
      "rename",
      "rename-and-delete",
      "overwrite",
      "append",
      "supersede",
      "nil",
    ]);
    const inPlace = ifExists === "overwrite" || ifExists === "append";
    const usualIfMissing = direction === "probe" ? NIL : symbol(isOutput && !inPlace ? ":create" : ":error");
    const ifMissing = asChoice(keys.ifDoesNotExist ?? usualIfMissing, ["error", "create", "nil"]);
    const elements = parseElementType(image, keys.elementType ?? symbol("character"));
    const format = parseExternalFormat(image, keys.externalFormat ?? symbol(":default"));
    const pathname = mergePathnames(image, filespec);
    const path = nativePath(image, pathname);
    const { files } = image.host;

    const status = files.status(path);
    if (status === undefined) {
      if (ifMissing === "nil") return NIL;
      if (ifMissing === "error") throw missingFile(pathname);
      if (!isOutput || inPlace) attemptOnFile("create", pathname, () => files.open(path, "create").close());
    } else if (isOutput && ifExists === "nil") return NIL;
    else if (isOutput && ifExists === "error") {
      throw errorOf("file-error", {
        pathname,
      })`The file ${pathname} exists already. To replace it, give :IF-EXISTS :SUPERSEDE.`;
    }

    const options = { pathname, isInput: direction !== "output", isOutput, elements, format };
    if (direction === "probe") {
      const stream = new ProbeStream(options);
      stream.close(false);
      return stream;
    }
    if (status?.kind === "directory")
      throw errorOf("file-error", { pathname })`Cannot open ${pathname}: it is a directory.`;
    const { handle, outcome } = attemptOnFile("open", pathname, (): Access => {
      if (!isOutput || inPlace) return { handle: files.open(path, isOutput ? "update" : "read") };
      const isNew = status === undefined || ifExists === "error" || ifExists === "nil";
      return (isNew ? create : replacers[ifExists])(files, path, pathname);
    });
    const file = new BufferedFile(handle, pathname);
    const settled = elements.characters ? settleByteOrder(format, file, isOutput) : format;
    if (ifExists === "append") {
      file.seek(file.size());
      file.appending = direction === "output";
    }
    return new FileStream({ ...options, format: settled }, file, outcome, unfinishedStreams(image));
  },
);

/** Binds a stream around a body, and closes it after, aborting if the body is left abnormally. */
function withStream(variable: Value, form: Value, body: readonly Value[]): Value {
  const { declarations, forms } = parseBody(body);
  const [stream, abort] = [gensym("STREAM"), gensym("ABORT")];
  return lisp`(let ((${stream} ${form}) (${abort} t))
                (unwind-protect
                    (multiple-value-prog1
                        (let ((${variable} ${stream})) (declare (ignorable ${variable})) ${declarations} ${forms})
                      (setq ${abort} nil))
                  (if ${stream} (close ${stream} :abort ${abort}))))`;
}

opening.defineMacro("with-open-stream", "binding &body body", (_, binding, body) => {
  const [variable, stream] = destructure("var stream", binding);
  return withStream(variable, stream, body);
});

opening.defineMacro("with-open-file", "binding &body body", (_, binding, body) => {
  const [variable, filespec, options] = destructure("stream filespec &rest options", binding);
  return withStream(variable, lisp`(open ${filespec} ${options})`, body);
});
