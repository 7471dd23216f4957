import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { root } from "../support/command.ts";

const types: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Builds the playground into a folder of its own, and serves that on loopback. */
export async function servePlayground() {
  const folder = mkdtempSync(join(tmpdir(), "situ-playground-"));
  const cwd = join(root, "packages", "playground");
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(join(cwd, "node_modules", ".bin", "vite"), ["build", "--outDir", folder, "--emptyOutDir"], { cwd, env });
  const server = createServer(({ url = "" }, response) => {
    const path = join(folder, url);
    if (existsSync(path)) response.writeHead(200, { "content-type": types[extname(path)] }).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => {
    server.close();
    rmSync(folder, { recursive: true });
  };
  return { folder, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}
