// Builds each library as ES modules with declarations, into its own dist/ and into the root package's.
// The two differ only in how they name each other, so either way there is one copy of each module.
//
// A library comes in two forms. Node gets a few large files, which it loads several times faster than many small ones.
// Bundlers get modules/, by the condition "module": there each source file is a module, and one that is not used is
// left out whole, whatever its top level does.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, relative } from "node:path";
import { build } from "esbuild";

const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
const libraries = readdirSync("packages").filter((name) => !manifestOf(`packages/${name}`).private);

const forms = {
  node: { own: "dist", root: "dist/lib" },
  bundler: { own: "dist/modules", root: "dist/modules" },
};

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function withSpecifiers(text, change) {
  return text.replace(/(?<=\bfrom "|\bimport[ (]")[^"\n]+(?=")/g, change);
}

/** `file` is a path below the library's folder. */
function emit(form, library, file, text) {
  const own = withSpecifiers(text, (specifier) => {
    // Only the ES modules of fp-ts can be cut down, and Node cannot load those.
    const shakable = form === forms.bundler ? specifier.replace(/^fp-ts\/lib\//, "fp-ts/es6/") : specifier;
    return shakable.replace(/^(\..*)\.ts$/, "$1.js");
  });
  const up = posix.relative(posix.dirname(`${library}/${file}`), ".");
  write(`packages/${library}/${form.own}/${file}`, own);
  write(
    `${form.root}/${library}/${file}`,
    withSpecifiers(own, (specifier) =>
      specifier.replace(
        /^@situ-lisp\/([\w-]+)(?:\/(internal))?$/,
        (_, name, entry) => `${up}/${name}/${entry ?? "index"}.js`,
      ),
    ),
  );
}

async function emitModules(form, library, options) {
  const common = { format: "esm", platform: "neutral", target: "es2023", write: false, logLevel: "warning" };
  const { outputFiles } = await build({ ...common, outdir: "out", outbase: `packages/${library}/src`, ...options });
  for (const { path, text } of outputFiles) emit(form, library, relative("out", path).replaceAll("\\", "/"), text);
}

function emitForNode(library) {
  const { exports, dependencies = {} } = manifestOf(`packages/${library}`);
  return emitModules(forms.node, library, {
    entryPoints: Object.values(exports).map((entry) => join("packages", library, entry)),
    bundle: true,
    splitting: true,
    external: [...Object.keys(dependencies), "node:*"],
  });
}

/** A package's manifest lies outside its modules, so what they take from it is put in its place. */
const inlineManifest = {
  name: "inline-manifest",
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ kind, path }) =>
      kind === "entry-point" || path.endsWith(".json") ? undefined : { path, external: true },
    );
  },
};

function emitForBundlers(library) {
  if (manifestOf(`packages/${library}`).publishConfig.exports["."].module === undefined) return undefined;
  const sources = readdirSync(`packages/${library}/src`, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const entryPoints = sources.map((file) => join("packages", library, "src", file));
  return emitModules(forms.bundler, library, { entryPoints, bundle: true, plugins: [inlineManifest] });
}

function emitDeclarations() {
  const folder = mkdtempSync(join(tmpdir(), "situ-types-"));
  try {
    const tsc = join("node_modules/typescript", manifestOf("node_modules/typescript").bin.tsc);
    execFileSync(process.execPath, [tsc, "--project", "tsconfig.declarations.json", "--outDir", folder], {
      stdio: "inherit",
    });
    for (const library of libraries) {
      const sources = join(folder, library, "src");
      for (const file of readdirSync(sources, { recursive: true }).filter((name) => name.endsWith(".d.ts")))
        emit(forms.node, library, file.replaceAll("\\", "/"), readFileSync(join(sources, file), "utf8"));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const folder of [forms.node.root, forms.bundler.root, ...libraries.map((name) => `packages/${name}/dist`)])
  rmSync(folder, { recursive: true, force: true });
await Promise.all(libraries.flatMap((library) => [emitForNode(library), emitForBundlers(library)]));
emitDeclarations();
