// No function of either library can work for long without giving the time limit its turn.
//
// Each function is called with generated arguments of growing size. The smallest tells which arguments it takes at all,
// and the next ones which calls are suspects, by how long they go between polls. Only the largest gives a verdict: there a
// quadratic loop runs for many seconds, and so meets a guard that linear work comes nowhere near. A busy machine can
// thus add suspects, but no failures.
//
// The arguments are a seeded sample. SITU_ARGUMENT_LISTS=500 tries that many for each function.
import { runInNewContext } from "node:vm";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { listItems, listOf, NIL, Source, T } from "@situ-lisp/reader";
import { Cons, GeneralVector, lambdaListPattern, makeString, showForm } from "@situ-lisp/reader/internal";
import { builtinFunctions, Escape, integerBitsWithin, MemoryHost } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";

const listsPerFunction = Number(process.env.SITU_ARGUMENT_LISTS ?? 6);
const [small, medium, large] = [4, 1000, 200_000];
const [limitMilliseconds, guardMilliseconds] = [100, 5000];

const times = (size, make) => new Array(size).fill(0).map((_, index) => make(index));
const repeated =
  (piece, end = "") =>
  (size) =>
    makeString(piece.repeat(size / piece.length) + end);

/** Each pair of these is the worst case of some search: a long near match, or no common element. */
const texts = {
  as: repeated("a"),
  "as, b": (size) => makeString(`${"a".repeat(size / 2)}b`),
  "bs, a": repeated("b", "a"),
  "spaces, a": repeated(" ", "a"),
  lines: repeated("a\n"),
  digits: repeated("7"),
  path: repeated("a/"),
  marks: repeated("\u0301\u0316"),
  "distinct characters": (size) => makeString(times(size, (index) => String.fromCodePoint(0x10000 + index)).join("")),
};
const lists = {
  integers: (size) => listOf(times(size, (index) => index)),
  "other integers": (size) => listOf(times(size, (index) => -1 - index)),
  zeros: (size) => listOf(times(size, () => 0)),
  "zeros, 1": (size) => listOf([...times(size / 2, () => 0), 1]),
  pairs: (size) => listOf(times(size, (index) => new Cons(index, index))),
  strings: (size) => listOf(times(size, (index) => makeString(`${index}`))),
  vector: (size) => new GeneralVector(times(size, (index) => index)),
};
const counts = { size: (size) => size, zero: () => 0, one: () => 1, nil: () => NIL, t: () => T };

const dialects = [
  {
    language: commonLisp,
    constants: ["#'equal", "#'list", "#\\a", "'list", "'string"],
    keywords: [[], [":test", "#'equalp"], [":test", "(lambda (a b) (eql a b))"], [":from-end", "t"]],
    prepare: () => undefined,
  },
  {
    language: emacsLisp,
    constants: ["(symbol-function 'equal)", "(symbol-function 'list)", "?a", "'list", "'string"],
    keywords: [[], [":test", "'equal"], [":from-end", "t"]],
    prepare(image, size) {
      const call = (name, ...args) => image.call(emacsLisp.symbolNamed(image, name), ...args);
      call("erase-buffer");
      call("insert", texts.as(size));
      call("goto-char", 1);
    },
  },
];

function seededChooser() {
  let state = 1;
  return (items) => {
    state = (state * 48271) % 0x7fffffff;
    return items[state % items.length];
  };
}

/** Lists of the names of arguments. Most take their sequences from one family, as most functions want. */
function argumentLists(lambdaList, { constants, keywords }, choose) {
  const { required, optional, rest, keys } = lambdaListPattern(lambdaList);
  const others = [...Object.keys(counts), ...constants];
  const made = times(listsPerFunction, (turn) => {
    const family = Object.keys(turn % 2 === 0 ? texts : lists);
    const pools = turn < 4 ? [family] : [family, family, others, others, Object.keys({ ...texts, ...lists })];
    const count = required + (keys ? optional : choose(times(optional + (rest ? 3 : 1), (index) => index)));
    return [...times(count, () => choose(choose(pools))), ...(keys ? choose(keywords) : [])];
  });
  const spread = rest && !keys ? ["integers", "strings", "pairs", "characters"].map((name) => [`...${name}`]) : [];
  return [...new Map([...made, ...spread].map((names) => [names.join(), names])).values()];
}

const [overrun, refusal] = [new Escape(), new Escape()];

function makeCaller({ language, prepare }, name) {
  const image = language.createImage(new MemoryHost(), "interpreter");
  const clock = { end: Infinity, polled: 0, longestGap: 0 };
  const poll = () => {
    const now = performance.now();
    clock.longestGap = Math.max(clock.longestGap, now - clock.polled);
    clock.polled = now;
    return now;
  };
  const exceed = () => {
    throw overrun;
  };
  image.watchdog = () => {
    image.fuel = 64;
    if (poll() > clock.end) exceed();
  };
  image.integerLimit = { bits: integerBitsWithin(limitMilliseconds), exceed };
  // Signalling a condition would cost more than all the rest.
  image.signal = () => {
    throw refusal;
  };
  const constants = new Map();
  const valuesOf = (argument, size) => {
    if (argument === "...characters") return times(size / 2, (index) => image.call("code-char", 0x10000 + index));
    if (argument.startsWith("...")) return listItems(lists[argument.slice(3)](size / 2));
    const make = texts[argument] ?? lists[argument] ?? counts[argument];
    if (make === undefined && !constants.has(argument))
      constants.set(argument, language.evaluate(image, new Source("argument", argument))[0]);
    return [make?.(size) ?? constants.get(argument)];
  };
  return (names, size, milliseconds) => {
    clock.end = Infinity;
    let isTaken = true;
    try {
      language.run(image, () => {
        if (size > small) prepare(image, size);
        const args = names.flatMap((argument) => valuesOf(argument, size));
        Object.assign(clock, { end: performance.now() + milliseconds, polled: performance.now(), longestGap: 0 });
        image.call(name, ...args);
      });
    } catch (thrown) {
      isTaken = thrown === overrun;
    }
    poll();
    return { isTaken, longestGap: clock.longestGap };
  };
}

/** A call that was stopped while it waited for the processor does not count. */
function meetsGuard(action) {
  const start = process.cpuUsage();
  try {
    runInNewContext("action()", { action }, { timeout: guardMilliseconds });
    return false;
  } catch (thrown) {
    if (thrown.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw thrown;
    return process.cpuUsage(start).user / 1000 > guardMilliseconds / 3;
  }
}

test.each(dialects)(
  "the time limit stops every function of $language.name",
  { timeout: 20_000 * listsPerFunction },
  (dialect) => {
    const { definitions } = dialect.language.createImage(new MemoryHost());
    const choose = seededChooser();
    const holes = [];
    let calls = 0;
    for (const name of definitions.names(builtinFunctions)) {
      const call = makeCaller(dialect, name);
      const hole = argumentLists(definitions.get(builtinFunctions, name).lambdaList, dialect, choose).find((names) => {
        if (!call(names, small, 2).isTaken) return false;
        calls++;
        const isSuspect = [medium, medium, 4 * medium, 4 * medium, 16 * medium].every(
          (size) => call(names, size, size / 1000).longestGap > guardMilliseconds * (size / large) ** 2,
        );
        return isSuspect && meetsGuard(() => call(names, large, limitMilliseconds));
      });
      if (hole !== undefined) holes.push(`${showForm(name)}: ${hole.join("; ")}`);
    }
    expect(calls).toBeGreaterThan(500);
    expect(holes).toEqual([]);
  },
);
