// Builds entry.js with a bundler in watch mode, and prints a line for each build: its result, or where its error is.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { createLisp } from "situ-lisp";
import situ from "situ-lisp/unplugin";

const [entry, output] = [resolve("entry.js"), resolve("out/entry.js")];

async function report(error) {
  if (error !== undefined) return console.log(`error ${error}`);
  const { file, system } = await import(`data:text/javascript;base64,${readFileSync(output, "base64")}`);
  const lisp = createLisp();
  for (const bytes of [file, system]) lisp.load(bytes);
  console.log(`result ${lisp.call("one")} ${lisp.call("part")}`);
}

function onEvent({ code, error }) {
  const { loc } = error?.errors?.[0] ?? error ?? {};
  if (code === "ERROR") report(`${loc?.file}:${loc?.line}`);
  if (code === "BUNDLE_END") report();
}

const bundlers = {
  async vite({ build }) {
    const lib = { entry, formats: ["es"], fileName: "entry" };
    const options = { configFile: false, logLevel: "silent", build: { lib, outDir: "out", watch: {} } };
    (await build({ ...options, plugins: [situ.vite()] })).on("event", onEvent);
  },
  async esbuild({ context }) {
    const finish = ({ errors: [error] }) => report(error && `${error.location?.file}:${error.location?.line}`);
    const plugins = [situ.esbuild(), { name: "report", setup: (build) => build.onEnd(finish) }];
    const options = { entryPoints: [entry], outfile: output, bundle: true, format: "esm", logLevel: "silent" };
    await (await context({ ...options, plugins })).watch();
  },
  rollup({ watch }) {
    watch({ input: entry, output: { file: output }, plugins: [situ.rollup()] }).on("event", onEvent);
  },
  webpack({ default: webpack }) {
    const library = { path: resolve("out"), filename: "entry.js", library: { type: "module" } };
    const options = { mode: "none", entry, output: library, experiments: { outputModule: true } };
    // An error of webpack's is a text.
    webpack({ ...options, plugins: [situ.webpack()] }).watch({}, (_, { compilation }) =>
      report(compilation.errors[0]?.message.replaceAll("\n", " ")),
    );
  },
};

await bundlers[process.argv[2]](await import(process.argv[2]));
