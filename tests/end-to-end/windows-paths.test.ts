// Windows is not at hand, so its paths are tested against Node's account of them.
import { win32 } from "node:path";
import { MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { Source } from "@situ-lisp/reader";
import { expect, test } from "vitest";
import { windowsStyle } from "../../packages/cli/src/host/paths.ts";

const current = "C:\\work\\app";
const style = windowsStyle(() => current);

test.each([
  ["a.lisp", "/C:/work/app/a.lisp"],
  ["..\\lib\\a.lisp", "/C:/work/lib/a.lisp"],
  ["D:\\a b\\c.lisp", "/D:/a b/c.lisp"],
  ["d:/mixed\\a.lisp", "/d:/mixed/a.lisp"],
  ["\\top.lisp", "/C:/top.lisp"],
  ["C:\\", "/C:/"],
  ["\\\\server\\share\\a.lisp", "/UNC:/server/share/a.lisp"],
])("%s is %s to a file system, and the same file to Windows", (native, inside) => {
  expect(style.fromNative(native)).toBe(inside);
  expect(win32.normalize(style.toNative(inside))).toBe(win32.resolve(current, native));
});

test("the prefix of a long path is dropped", () => {
  expect(style.fromNative("\\\\?\\C:\\a.lisp")).toBe("/C:/a.lisp");
  expect(style.fromNative("\\\\?\\UNC\\server\\share\\a.lisp")).toBe("/UNC:/server/share/a.lisp");
});

test("Lisp takes a path with a drive as absolute, and has Windows among its features", () => {
  const image = commonLisp.createImage(Object.assign(new MemoryHost(), { operatingSystem: "win32" }));
  const text = String.raw`(list (pathname-directory (merge-pathnames "D:\\lib\\a.lisp" "/C:/work/")) #+win32 1 #+unix 2)`;
  expect(
    commonLisp.run(image, () => commonLisp.print(image, commonLisp.evaluate(image, new Source("test", text))[0])),
  ).toBe('((:ABSOLUTE "D:" "lib") 1)');
});
