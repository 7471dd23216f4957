// Builds each library as ES modules with declarations, into its own dist/ and into the root package's dist/lib/.
// The two differ only in how they name each other, so either way there is one copy of each module.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { build } from "esbuild";

const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
const libraries = readdirSync("packages").filter((name) => !manifestOf(`packages/${name}`).private);

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function withSpecifiers(text, change) {
  return text.replace(/(?<=\bfrom "|\bimport[ (]")[^"\n]+(?=")/g, change);
}

/** `file` is a path below the library's folder. */
function emit(library, file, text) {
  const own = withSpecifiers(text, (specifier) => specifier.replace(/^(\..*)\.ts$/, "$1.js"));
  const up = posix.relative(posix.dirname(`${library}/${file}`), ".");
  write(`packages/${library}/dist/${file}`, own);
  write(
    `dist/lib/${library}/${file}`,
    withSpecifiers(own, (specifier) =>
      specifier.replace(
        /^@situ-lisp\/([\w-]+)(?:\/(internal))?$/,
        (_, name, entry) => `${up}/${name}/${entry ?? "index"}.js`,
      ),
    ),
  );
}

async function emitModules(library) {
  const { outputFiles } = await build({
    entryPoints: ["index", "internal"].map((entry) => `packages/${library}/src/${entry}.ts`),
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
    external: Object.keys(manifestOf(`packages/${library}`).dependencies ?? {}),
    outdir: "out",
    write: false,
    logLevel: "warning",
  });
  for (const { path, text } of outputFiles) emit(library, path.replace(/^.*[\\/]/, ""), text);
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
        emit(library, file.replaceAll("\\", "/"), readFileSync(join(sources, file), "utf8"));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const folder of ["dist/lib", ...libraries.map((name) => `packages/${name}/dist`)])
  rmSync(folder, { recursive: true, force: true });
await Promise.all(libraries.map(emitModules));
emitDeclarations();
