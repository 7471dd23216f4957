// What applications may rely on. Every name here keeps working in every later release.
export { type PluginOptions, plugins as default } from "./plugin.ts";
