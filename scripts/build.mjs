// Bundles the command into dist/.
import { chmod } from "node:fs/promises";
import { build } from "esbuild";

const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

await Promise.all([
  build({
    ...common,
    entryPoints: ["packages/cli/src/launcher.ts"],
    outfile: "dist/situ.cjs",
    banner: { js: "#!/usr/bin/env node" },
  }),
  build({ ...common, entryPoints: ["packages/cli/src/main.ts"], outfile: "dist/main.cjs" }),
]);
await chmod("dist/situ.cjs", 0o755);
