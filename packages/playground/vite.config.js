import { defineConfig } from "vite";

/** Browsers refuse modules and cross-origin requests from a file, and the page is to work with no server. */
const classicScript = {
  name: "classic-script",
  apply: "build",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace('<script type="module"', "<script defer").replaceAll(" crossorigin", ""),
  },
};

export default defineConfig({
  base: "./",
  plugins: [classicScript],
  build: {
    cssCodeSplit: false,
    modulePreload: false,
    // The one script holds the whole compiler, for the worker.
    chunkSizeWarningLimit: 3000,
    rolldownOptions: { output: { format: "iife" }, checks: { bundlerTimings: false } },
  },
});
