// An ASDF system as a project to check.
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { listItems, listOf, makeString, NIL, stringText, type Value } from "@situ-lisp/reader/internal";
import { defaultTimeLimit, type Image, makeFunction } from "@situ-lisp/runtime/internal";
import type { Project, ProjectFile } from "../project.ts";
import { Patience } from "../watching/patience.ts";
import { Recorder } from "../watching/recorder.ts";
import { Sandbox } from "../watching/sandbox.ts";
import { checkedCommonLisp } from "./description.ts";

function asdfSymbol(image: Image, name: string): Value {
  image.call("require", makeString("asdf"));
  return image.call("find-symbol", makeString(name.toUpperCase()), makeString("ASDF"));
}

function callAsdf(image: Image, name: string, ...args: Value[]): Value {
  return image.toFunction(asdfSymbol(image, name))(...args);
}

/** The directories of the definitions that an image has read. */
function definitionDirectories(image: Image): string[] {
  const directories = listItems(callAsdf(image, "registered-systems")).map((name: Value) =>
    callAsdf(image, "system-source-directory", name),
  );
  return [
    ...new Set(
      directories
        .filter((each: Value) => each !== NIL)
        .map((each: Value) => stringText(image.call("namestring", each))),
    ),
  ];
}

function planOf(image: Image, system: string): { files: Value[][]; systems: string[] } {
  const [files, systems] = listItems(callAsdf(image, "%source-plan", makeString(system))).map(listItems);
  return { files: files.map(listItems), systems: systems.map(stringText) };
}

/** Throws an UnhandledError if the system cannot be found, or one that it depends on cannot be built; or TimeLimitExceeded. */
export function systemProject(system: string, base: Omit<Project, "files">): Project {
  // The systems that it depends on are compiled once, in memory, and every build loads them from there.
  const host = new Sandbox(base.fileSystem, base.surroundings);
  const planner = new Recorder(checkedCommonLisp, host, new Patience(base.timeLimit ?? defaultTimeLimit)).image;
  const components = new WeakMap<Image, Value[]>();
  const prepare = (image: Image): Value[][] => {
    const { files, systems } = planOf(image, system);
    for (const name of systems) callAsdf(image, "load-system", makeString(name));
    components.set(
      image,
      files.map(([, , component]) => component),
    );
    return files;
  };
  for (const directory of base.loadPath ?? []) commonLisp.addToLoadPath(planner, directory);
  const files = commonLisp
    .run(planner, () => prepare(planner))
    .map(
      ([path, dependencies], index: number): ProjectFile => ({
        path: stringText(path),
        dependencies: listItems(dependencies).map(stringText),
        around(image: Image, read: () => void): void {
          const body = makeFunction(image, NIL, "&rest options", (): Value => {
            read();
            return NIL;
          });
          callAsdf(image, "call-around-compile", components.get(image)?.[index] ?? NIL, body);
        },
      }),
    );
  // Knowing where the definitions are spares each build a search of the whole source registry.
  const directories = commonLisp.run(planner, () => definitionDirectories(planner));
  const prepareQuickly = (image: Image): void => {
    image.call("set", asdfSymbol(image, "*central-registry*"), listOf(directories.map(makeString)));
    prepare(image);
  };
  return { ...base, fileSystem: host.files, files, prepare: prepareQuickly, outputDirectory: "/.situ-check/" };
}
