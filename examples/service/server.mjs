// A service whose rules are in Lisp. They use cl-ppcre, and wait for an asynchronous store.
//
//   npm install situ-lisp && npm run build && npm start
//   curl 'http://127.0.0.1:8080/?order=2+x+tea,10+x+milk'
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { setTimeout as delay } from "node:timers/promises";
import { LispError } from "situ-lisp";
import { createLispWorker, MemoryLimitError } from "situ-lisp/worker";

const prices = new Map([
  ["tea", 350],
  ["milk", 120],
]);

/** Stands for a database. */
async function findPrice(item) {
  await delay(1);
  if (!prices.has(item)) throw new Error(`We have no ${item}.`);
  return prices.get(item);
}

async function startLisp() {
  const lisp = createLispWorker({ limits: { megabytes: 256 } });
  await lisp.load(await readFile(new URL("rules.sfasl", import.meta.url)));
  await lisp.define("rules:price-of", findPrice);
  return lisp;
}

let started = startLisp();

async function answer(order) {
  const lisp = started;
  try {
    const signal = AbortSignal.timeout(10_000);
    return [200, { cents: Number(await (await lisp).call({ name: "rules:quote-order", signal }, order)) }];
  } catch (error) {
    if (error instanceof LispError && error.type === "REFUSAL") return [400, { error: error.message }];
    // A worker that has run out of memory is gone, so the first request to learn of it starts another.
    if (error instanceof MemoryLimitError && lisp === started) started = startLisp();
    console.error(error);
    return [500, { error: "The rules have failed." }];
  }
}

await started;
const server = createServer(async (request, response) => {
  const [status, body] = await answer(new URLSearchParams(request.url.split("?")[1]).get("order") ?? "");
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
});
server.listen(process.env.PORT ?? 8080, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
