// Between the operating system's paths and those of a `FileSystem`, which start with `/` and have no other separator.
// On Windows C:\work\a.lisp is /C:/work/a.lisp, as in a file URL, and \\server\share\a.lisp is /UNC:/server/share/a.lisp.
import { posix, win32 } from "node:path";

export interface PathStyle {
  /** Makes a path of the system's absolute, and gives it as a `FileSystem` has it. */
  fromNative(path: string): string;
  toNative(path: string): string;
}

const posixStyle: PathStyle = { fromNative: (path) => posix.resolve(path), toNative: (path) => path };

function toWindowsPath(path: string): string {
  // No name has a colon there, so a later drive was merged with a directory by mistake, and starts the path anew.
  return path
    .replaceAll("\\", "/")
    .replace(/^.*\/([a-z]:|UNC:)(?:\/|$)/is, (_, root: string) => (root.length === 2 ? `${root}/` : "//"));
}

export function windowsStyle(currentDirectory: () => string): PathStyle {
  return {
    fromNative(path: string): string {
      // This also removes the prefix of a long path, \\?\, before a drive.
      const absolute = win32.resolve(currentDirectory(), toWindowsPath(path.replace("\\\\?\\UNC\\", "\\\\")));
      return `/${absolute.replaceAll("\\", "/").replace(/^\/\//, "UNC:/")}`;
    },
    toNative: toWindowsPath,
  };
}

let style: PathStyle | undefined;

function isWindowsDirectory(): boolean {
  try {
    return !posix.isAbsolute(process.cwd());
  } catch {
    // Windows does not let the current directory be removed.
    return false;
  }
}

export function pathStyle(): PathStyle {
  style ??= isWindowsDirectory() ? windowsStyle(() => process.cwd()) : posixStyle;
  return style;
}

/** The path by which the host's file system knows a file that the user has named. */
export function resolve(file: string): string {
  return pathStyle().fromNative(file);
}
