// What UIOP's LAUNCH-PROGRAM is made of (../../lisp/uiop/launch-program.lisp). Lisp knows a process by a number.
import { isList, listItems, listOf, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import { isTrue, simpleError } from "@situ-lisp/reader/internal";
import {
  FileSystemError,
  type Image,
  imageState,
  type ProcessRequest,
  type Redirection,
  type Subprocess,
} from "@situ-lisp/runtime/internal";
import { nativePath, pathnameOfNativePath } from "../filenames/native-paths.ts";
import { parseElementType } from "../streams/byte-formats.ts";
import { parseExternalFormat } from "../streams/external-formats.ts";
import { ProcessOutputStream, processInputStream } from "../streams/process-streams.ts";
import { hostStreams } from "../streams/standard-streams.ts";
import { asChoice } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const subprocesses = new Section();

/** A process is forgotten once Lisp has been told how it ended. */
const table = imageState(() => ({ count: 0, running: new Map<Value, Subprocess>() }));

function runningProcess(image: Image, number: Value): Subprocess {
  const found = table(image).running.get(number);
  if (found === undefined) throw simpleError`No process has the number ${number}.`;
  return found;
}

function redirectionOf(image: Image, designator: Value): Redirection {
  if (designator === NIL) return "nothing";
  if (designator === symbol(":interactive")) return "inherit";
  return designator === symbol(":stream") ? "pipe" : { path: nativePath(image, designator) };
}

function parseVariable(text: string): [string, string] {
  // On Windows a name may start with the sign.
  const sign = text.indexOf("=", 1);
  return sign < 0 ? [text, ""] : [text.slice(0, sign), text.slice(sign + 1)];
}

function start(image: Image, command: Value, request: ProcessRequest): Subprocess {
  const { host } = image;
  if (host.processes === undefined) throw simpleError`This image cannot start a process.`;
  // The program may write to the same terminal.
  host.showProgress?.("");
  host.flush();
  try {
    return host.processes.start(request, () => image.poll());
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    throw simpleError`Cannot run ${command}: ${thrown.message}.`;
  }
}

subprocesses.defineFunction("%has-processes", "", ({ host }) => host.processes !== undefined);

/** Returns a list of the process's number, its pid, and a stream or NIL for each of its three channels. */
subprocesses.defineFunction(
  "%start-process",
  "command directory environment input output error-output element-type external-format",
  (image, command, directory, environment, input, output, errorOutput, elementType, externalFormat) => {
    const elements = parseElementType(image, elementType);
    const format = parseExternalFormat(image, externalFormat);
    const words = isList(command) ? listItems(command).map(stringText) : stringText(command);
    const child = start(image, command, {
      command: words,
      directory: nativePath(image, directory),
      environment: new Map(listItems(environment).map(stringText).map(parseVariable)),
      input: input instanceof ProcessOutputStream ? input.pipe : redirectionOf(image, input),
      output: redirectionOf(image, output),
      errorOutput: errorOutput === symbol(":output") ? "output" : redirectionOf(image, errorOutput),
    });
    const number = ++table(image).count;
    table(image).running.set(number, child);
    const options = { pathname: pathnameOfNativePath(`pipe of process ${child.pid}`), elements, format };
    const outputs = [child.output, child.errorOutput].map((pipe) => pipe && new ProcessOutputStream(options, pipe));
    const streams = [child.input && processInputStream(options, child.input), ...outputs];
    return listOf([number, child.pid, ...streams.map((stream) => stream ?? NIL)]);
  },
);

subprocesses.defineFunction("%process-output-p", "object", (_, object) => object instanceof ProcessOutputStream);

subprocesses.defineFunction("%process-ending", "number wait", (image, number, wait) => {
  const ending = runningProcess(image, number).ending(isTrue(wait));
  if (ending === undefined) return [NIL, NIL];
  table(image).running.delete(number);
  return [ending.status, ending.signal ?? NIL];
});

subprocesses.defineFunction("%signal-process", "number signal", (image, number, signal) => {
  if (typeof signal !== "number") throw simpleError`${signal} is not the number of a signal.`;
  runningProcess(image, number).signal(signal);
  return NIL;
});

subprocesses.defineFunction("%host-stream", "channel", (image, channel) => {
  const { input, output, errorOutput } = hostStreams(image);
  return { input, output, error: errorOutput }[asChoice(channel, ["input", "output", "error"])];
});
