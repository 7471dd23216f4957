// Builds before the package is packed or installed from Git. npm runs `prepare` for both. pnpm runs it on every
// install in a checkout too, where a build is not wanted, so there the build waits for `prepack`.
const isPnpm = process.env.npm_config_user_agent?.startsWith("pnpm/") ?? false;

if (isPnpm === (process.env.npm_lifecycle_event === "prepack")) {
  await import("./build.mjs");
  await import("./build-libraries.mjs");
}
