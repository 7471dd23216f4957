// `situ test` for a Common Lisp system. The verdicts are found in packages/common-lisp/lisp/asdf/verdicts.lisp.
import { listItems, NIL, stringText, type Value } from "@situ-lisp/reader";
import { harmless, isTrue } from "@situ-lisp/reader/internal";
import { ExitRequest, type Image } from "@situ-lisp/runtime/internal";
import { fail, type Session } from "../session.ts";
import { callAsdf, callOnSystem } from "../systems.ts";

interface Verdict {
  readonly system: string;
  /** Nothing if the verdict is the value of the system's own runner. */
  readonly framework: string | undefined;
  readonly passed: boolean;
}

function verdictsOf(image: Image): Verdict[] {
  return listItems(callAsdf(image, "%verdicts")).map((entry: Value): Verdict => {
    const [system, framework, passed] = listItems(entry);
    return {
      system: stringText(system),
      framework: framework === NIL ? undefined : stringText(framework),
      passed: isTrue(passed),
    };
  });
}

function describe({ system, framework, passed }: Verdict): string {
  const outcome = `the tests of ${system} ${passed ? "passed" : "failed"}`;
  if (framework !== undefined) return `${outcome}, says ${framework}.`;
  if (passed) return `${outcome}: their runner returned true.`;
  return `${outcome}: their runner returned NIL. If that is no verdict, add --ignore-result.`;
}

/** Returns whether the system defines tests. Tests that exit with 0 are judged all the same. */
function runTests(image: Image, system: string): boolean | "exited" {
  try {
    return isTrue(callOnSystem(image, "%run-tests", system));
  } catch (thrown: unknown) {
    if (thrown instanceof ExitRequest && thrown.status === 0) return "exited";
    throw thrown;
  }
}

export function testSystem(session: Session, image: Image, system: string, ignoreResult: boolean): void {
  const tell = (text: string): void => session.host.writeError(harmless(`situ: ${text}\n`));
  const outcome = runTests(image, system);
  image.call("fresh-line");
  const verdicts = verdictsOf(image);
  if (outcome === false && verdicts.length === 0) tell(`warning: the system ${system} defines no tests`);
  else if (ignoreResult) return;
  else if (verdicts.length > 0)
    for (const verdict of verdicts) {
      if (verdict.passed) tell(describe(verdict));
      else fail(session, describe(verdict));
    }
  else if (outcome === "exited") tell(`the tests of ${system} passed: they exited with 0.`);
  else
    tell(
      `warning: the tests of ${system} gave no verdict. They signalled no error, but no known framework ran a test.`,
    );
}
