import { build } from "esbuild";

await build({
  entryPoints: { situ: "packages/cli/src/main.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  banner: { js: "#!/usr/bin/env node" },
});
