// Whatever is in exports.txt must keep working in every later release. `vitest -u` rewrites it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/command.ts";

const indexOf = (name: string) => join(root, "packages", name, "src", "index.ts");
const libraries = readdirSync(join(root, "packages")).filter((name) => existsSync(indexOf(name)));

/** Types leave nothing at run time, so they are taken from the text. */
function typesIn(text: string) {
  const lists = [...text.matchAll(/^export (type )?\{(.*?)\}/gms)];
  const listed = lists.flatMap(([, all, names]) => names.split(",").filter((name) => all || /^\s*type /.test(name)));
  const declared = text.match(/(?<=^export (?:type|interface) )\w+/gm) ?? [];
  return [...listed.flatMap((name) => name.match(/\w+(?=\s*$)/) ?? []), ...declared];
}

test("the public exports are those that are listed", async () => {
  const lines: string[] = [];
  for (const name of libraries) {
    const text = readFileSync(indexOf(name), "utf8");
    expect(text).not.toMatch(/export (type )?\*/);
    const names = [
      ...Object.keys(await import(indexOf(name))).sort(),
      ...typesIn(text)
        .map((type) => `type ${type}`)
        .sort(),
    ];
    lines.push(...names.map((exported) => `${name}: ${exported}\n`));
  }
  await expect(lines.join("")).toMatchFileSnapshot("exports.txt");
});

test("the root package has a subpath for each library, and installs outside the workspace", () => {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const subpaths = libraries.map((name) => (name === "api" ? "." : `./${name}`));
  expect(
    Object.keys(manifest.exports)
      .filter((subpath) => !subpath.endsWith(".js"))
      .sort(),
  ).toEqual([...subpaths, "./package.json"].sort());
  expect(JSON.stringify(manifest)).not.toContain("workspace:");
  // Installing from Git builds with the root's dependencies alone.
  for (const name of [...libraries, "cli"]) {
    const { dependencies = {} } = JSON.parse(readFileSync(join(root, "packages", name, "package.json"), "utf8"));
    const available = Object.keys({ ...manifest.dependencies, ...(name === "cli" ? manifest.devDependencies : {}) });
    expect(available).toEqual(
      expect.arrayContaining(Object.keys(dependencies).filter((each) => !each.startsWith("@situ-lisp/"))),
    );
  }
});
