// The part of a file system that not every host has: links, permissions and times.

export interface FileAttributes {
  readonly kind: "file" | "directory";
  /** Set for a symbolic link. */
  readonly linkTarget?: string | undefined;
  readonly size: number;
  /** The bits of its permissions. */
  readonly mode: number;
  /** Milliseconds since 1970. */
  readonly accessed: number;
  readonly modified: number;
  readonly changed: number;
  readonly links: number;
  readonly user: number;
  readonly group: number;
  readonly inode: number;
  readonly device: number;
}

/** An operation that fails throws a FileSystemError. */
export interface FileDetails {
  /** Of a link itself, and not of what it leads to. Nothing if there is no such file. */
  attributes(path: string): FileAttributes | undefined;
  /** `wanted` has the bits 4 to read, 2 to write and 1 to execute. */
  mayAccess(path: string, wanted: number): boolean;
  makeLink(target: string, path: string): void;
  setMode(path: string, mode: number): void;
  /** Of the last access and of the last modification. */
  setTime(path: string, milliseconds: number): void;
}
