import { dirname, isAbsolute, relative, resolve } from "node:path";
import { createUnplugin, type UnpluginMessage, type UnpluginOptions } from "unplugin";
import { compile, type Problem } from "./compile.ts";

/** The options of the plugin. */
export interface PluginOptions {
  /** Compiles with the package JS, for images that are made with the option of the same name. */
  readonly javascript?: boolean | undefined;
}

/**
 * A plugin for each bundler. With it, the default export of a `.lisp` file is its compiled file, and that of an `.asd`
 * file is the system with all that it depends on. Each is a `Uint8Array` for `lisp.load`.
 */
export interface Plugins {
  vite(options?: PluginOptions): { name: string };
  rollup(options?: PluginOptions): { name: string };
  esbuild(options?: PluginOptions): { name: string; setup(build: unknown): void | Promise<void> };
  webpack(options?: PluginOptions): { apply(compiler: unknown): void };
}

function messageOf({ text, position }: Problem, imported: string): UnpluginMessage {
  const file = resolve(dirname(imported), position?.file ?? imported);
  // Bundlers count columns from 0.
  const loc = position && { file, line: position.line, column: position.column - 1 };
  return { message: text.trimEnd(), id: file, ...(loc && { loc }) };
}

/** The style of a library is not its user's concern. */
function isBeside({ position }: Problem, imported: string): boolean {
  const path = relative(dirname(imported), resolve(dirname(imported), position?.file ?? imported));
  return !path.startsWith("..") && !isAbsolute(path);
}

/** Some bundlers stop at the first error, so a summary, which has no position, gives way to what it sums up. */
function causesOfFailure(problems: readonly Problem[], imported: string): readonly Problem[] {
  const failures = problems.filter(({ severity }: Problem) => severity !== "style-warning");
  const placed = failures.filter(({ position }: Problem) => position !== undefined);
  const own = placed.filter((problem: Problem) => isBeside(problem, imported));
  const fallback: Problem = { severity: "error", text: `${imported} could not be compiled.` };
  return [own, placed, failures].find((each) => each.length > 0) ?? [fallback];
}

function moduleOf(bytes: Buffer): string {
  return `export default Uint8Array.from(atob("${bytes.toString("base64")}"), (octet) => octet.charCodeAt(0));\n`;
}

function makePlugin(options: PluginOptions | undefined = {}): UnpluginOptions {
  const unknown = Object.keys(options).find((name: string) => name !== "javascript");
  if (unknown !== undefined) throw new TypeError(`There is no option "${unknown}". The only one is: javascript.`);
  return {
    name: "situ",
    // Vite would move the library away from its worker's script.
    vite: { config: () => ({ optimizeDeps: { exclude: ["situ-lisp", "@situ-lisp/worker"] } }) },
    load: {
      filter: { id: /\.(lisp|asd)$/i },
      async handler(file: string): Promise<string> {
        const { bytes, problems, sources } = await compile(file, options.javascript === true);
        for (const source of new Set([file, ...sources])) this.addWatchFile(source);
        if (bytes === undefined)
          for (const problem of causesOfFailure(problems, file)) this.error(messageOf(problem, file));
        else for (const problem of problems) if (isBeside(problem, file)) this.warn(messageOf(problem, file));
        return moduleOf(bytes ?? Buffer.alloc(0));
      },
    },
  };
}

export const plugins: Plugins = createUnplugin<PluginOptions | undefined, false>(makePlugin);
