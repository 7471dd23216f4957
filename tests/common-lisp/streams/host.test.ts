import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSource, flushOpenFiles } from "@situ-lisp/common-lisp/internal";
import { NIL, Source } from "@situ-lisp/reader";
import { FileSystemError } from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BufferedFile } from "../../../packages/common-lisp/src/streams/buffered-file.ts";

function start() {
  const host = new MemoryHost();
  const image = createImage(host);
  return {
    host,
    image,
    run: (text: string) => evaluateSource(image, new Source("test", text)),
    contents: (path: string) => new TextDecoder().decode(host.files.readFile(path)),
  };
}

test("the standard streams are the host's", () => {
  const { host, run } = start();
  host.input = "one\ntwo";
  run(`(write-string (read-line)) (fresh-line *trace-output*) (fresh-line t)
       (write-string (read-line *query-io*) *error-output*)`);
  expect([host.output, host.errorOutput]).toEqual(["one\n", "two"]);
});

test("streams that are left open lose nothing, and can still be used", () => {
  const { host, image, run, contents } = start();
  host.files.writeFile("/old", Uint8Array.of(1));
  run(`(write-string "a" (open "/new" :direction :output))
       (defvar *old* (open "/old" :direction :output :if-exists :supersede))
       (write-string "b" *old*)`);
  flushOpenFiles(image);
  expect([contents("/new"), contents("/old")]).toEqual(["a", "b"]);
  run(`(write-string "c" *old*) (close *old*)`);
  expect([contents("/old"), host.files.list("/").sort()]).toEqual(["bc", ["new", "old"]]);
});

test("a full disk is a file error, and the superseded file survives", () => {
  const { host, run, contents } = start();
  host.files.writeFile("/old", new TextEncoder().encode("old"));
  const open = host.files.open.bind(host.files);
  host.files.open = (path, mode) => ({
    ...open(path, mode),
    write() {
      throw new FileSystemError("no space left on device");
    },
  });
  run(`(handler-case (with-open-file (s "/old" :direction :output :if-exists :supersede) (write-string "new" s))
         (file-error (e) (princ e)))`);
  expect(host.output).toBe('Cannot write to #P"/old": no space left on device.');
  expect([contents("/old"), host.files.list("/")]).toEqual(["old", ["old"]]);
});

test("a buffered file behaves like an array of octets", () => {
  const step = fc.tuple(fc.constantFrom("read", "write", "seek"), fc.oneof(fc.nat(3), fc.nat(70_000)), fc.nat(255));
  const property = fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
    const { files } = new MemoryHost();
    const file = new BufferedFile(files.open("/file", "create"), NIL);
    const model = Buffer.alloc(20 * 70_000);
    let position = 0;
    let size = 0;
    for (const [action, count, octet] of steps) {
      const octets = Buffer.alloc(count, Uint8Array.of(octet, 1, 2));
      if (action === "seek") {
        position = Math.min(count, size);
        file.seek(position);
      } else if (action === "write") {
        file.writeOctets(octets, 0, count);
        position += octets.copy(model, position);
        size = Math.max(size, position);
      } else {
        const expected = model.subarray(position, Math.min(size, position + count));
        expect(expected.equals(octets.subarray(0, file.readOctets(octets, 0, count)))).toBe(true);
        position += expected.length;
      }
      expect(file.position).toBe(position);
    }
    file.flush();
    expect(model.subarray(0, size).equals(files.readFile("/file"))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
