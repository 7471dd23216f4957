import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, test } from "vitest";

const root = join(import.meta.dirname, "..", "packages");
const core = ["reader", "expander", "runtime", "compiler"];
const dialects = ["common-lisp", "emacs-lisp"];

const mayImport: Record<string, string[]> = {
  reader: [],
  expander: ["reader"],
  runtime: ["reader"],
  compiler: ["reader", "expander", "runtime"],
  "common-lisp": core,
  "emacs-lisp": core,
  check: [...core, ...dialects],
  api: [...core, ...dialects, "check"],
  worker: [...core, ...dialects, "api"],
  unplugin: [],
  "language-server": ["reader", "expander", "check"],
  cli: [...core, ...dialects, "check", "api", "worker", "language-server"],
  playground: [...core, ...dialects, "check", "api"],
};

const imports = new Map<string, string[]>();
for (const name of readdirSync(root)) {
  for (const file of readdirSync(join(root, name, "src"), { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".ts")) continue;
    const text = readFileSync(join(root, name, "src", file), "utf8");
    imports.set(
      join(name, "src", file),
      [
        ...text.matchAll(
          /(?:^import |^export \* as "[^"]+" from |^(?:import|export|\})[^"\n]* from |\bimport\()"([^"]+)"/gm,
        ),
      ].map((match) => match[1]),
    );
  }
}

function violations(isWrong: (from: string, specifier: string, file: string) => boolean) {
  return [...imports].flatMap(([file, specifiers]) =>
    specifiers.filter((each) => isWrong(file.split("/")[0], each, file)).map((each) => `${file} imports ${each}`),
  );
}

test("imports between packages run one way", () => {
  expect(imports.size).toBeGreaterThan(100);
  expect(
    violations(
      (from, specifier) => specifier.startsWith("@situ-lisp/") && !mayImport[from].includes(specifier.split("/")[1]),
    ),
  ).toEqual([]);
});

test("the language server uses only public entrances", () => {
  expect(violations((from, specifier) => from === "language-server" && /^@situ-lisp\/.*\//.test(specifier))).toEqual(
    [],
  );
});

test("no relative import leaves its package", () => {
  expect(
    violations(
      (from, specifier, file) =>
        specifier.startsWith(".") && !normalize(join(dirname(file), specifier)).startsWith(`${from}/`),
    ),
  ).toEqual([]);
});

test("only the command and the bundler plugin import from Node", () => {
  expect(violations((from, specifier) => !["cli", "unplugin"].includes(from) && specifier.startsWith("node:"))).toEqual(
    [],
  );
});

const declared = (name: string) =>
  Object.keys(JSON.parse(readFileSync(join(root, name, "package.json"), "utf8")).dependencies ?? {});

test("a package declares what it imports", () => {
  const isDeclared = (from: string, specifier: string) =>
    declared(from).some((name) => `${specifier}/`.startsWith(`${name}/`));
  expect(violations((from, specifier) => !/^(\.|node:)/.test(specifier) && !isDeclared(from, specifier))).toEqual([]);
});

test("a package imports what it declares", () => {
  const unused = readdirSync(root).flatMap((name) => {
    const used = [...imports].flatMap(([file, specifiers]) => (file.startsWith(`${name}/`) ? specifiers : []));
    const isUsed = (dependency: string) => used.some((specifier) => `${specifier}/`.startsWith(`${dependency}/`));
    return declared(name).flatMap((dependency) => (isUsed(dependency) ? [] : `${name} declares ${dependency}`));
  });
  expect(unused).toEqual([]);
});

test("no files import each other in a circle", () => {
  const finished = new Set<string>();
  const circles: string[] = [];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (path.includes(file) || finished.has(file)) return;
    for (const specifier of imports.get(file) ?? [])
      if (specifier.startsWith(".")) visit(normalize(join(dirname(file), specifier)), [...path, file]);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  expect(circles).toEqual([]);
});
