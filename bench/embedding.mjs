// What embedding costs: the size of bundles, and a round trip from a worker to an asynchronous host function.
// It measures the built package, so run `pnpm build` first.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { createLispWorker } from "situ-lisp/worker";

const bundles = {
  "`LispError`": 'export { LispError } from "situ-lisp"',
  "the reader's `parse` and `print`": 'export { parse, print } from "situ-lisp/reader"',
  "the reader's `read` and `standardClient`": 'export { read, standardClient, Source } from "situ-lisp/reader"',
  "all of `situ-lisp/reader`": 'export * from "situ-lisp/reader"',
  "running a compiled file: `load` and `createImage`": `export { load } from "situ-lisp/runtime"; export { createImage } from "situ-lisp/common-lisp"`,
  "`createLisp`": 'export { createLisp } from "situ-lisp"',
  "`createLispWorker`, without its thread": 'export { createLispWorker } from "situ-lisp/worker"',
  "the worker's thread": 'import "situ-lisp/worker/situ-thread.js"',
};

console.log("| Bundle | Minified, kB | Gzipped, kB |\n| - | -: | -: |");
for (const [name, contents] of Object.entries(bundles)) {
  const options = { stdin: { contents, resolveDir: import.meta.dirname }, tsconfigRaw: "{}" };
  const [{ contents: bytes }] = buildSync({
    ...options,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles;
  console.log(`| ${name} | ${(bytes.length / 1000).toFixed(1)} | ${(gzipSync(bytes).length / 1000).toFixed(1)} |`);
}

const [trips, rounds] = [5000, 9];

const echo = new Worker(
  'const { parentPort: port } = require("node:worker_threads"); port.on("message", (n) => port.postMessage(n));',
  { eval: true },
);
echo.on("message", (n) => (n < trips ? echo.postMessage(n + 1) : echo.emit("finished")));

function bare() {
  echo.postMessage(1);
  return once(echo, "finished");
}

const lisp = createLispWorker();
await lisp.define("echo", async (n) => n);
await lisp.evaluate("(defun trips (count) (dotimes (n count) (echo n)))");

async function microsecondsPerTrip(run) {
  const start = performance.now();
  await run();
  return ((performance.now() - start) * 1000) / trips;
}

// The two take turns, so that a busy machine slows both alike.
const times = [[], []];
for (let round = 0; round < rounds; round++) {
  times[0].push(await microsecondsPerTrip(bare));
  times[1].push(await microsecondsPerTrip(() => lisp.call("trips", trips)));
}
const [posted, hosted] = times.map((each) => each.sort((a, b) => a - b)[rounds >> 1]);
console.log(
  `\nA round trip takes ${posted.toFixed(1)} µs by postMessage, and ${hosted.toFixed(1)} µs to an asynchronous host function: ` +
    `${(hosted / posted).toFixed(2)} times as long.`,
);
await Promise.all([echo.terminate(), lisp.close()]);
