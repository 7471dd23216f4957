// The first stage of the pipeline: from text to forms.
import { isLeft, right } from "fp-ts/lib/Either.js";
import { keywordPackage } from "../data/shared-symbols.ts";
import type { Package } from "../data/symbols.ts";
import type { Value } from "../data/values.ts";
import { TolerantClient } from "../lossless/tolerant-client.ts";
import { keepingOffsets } from "../source/decode.ts";
import { type Origin, unknownOrigin } from "../source/diagnostics.ts";
import { Ranges } from "../source/ranges.ts";
import { type Source, sourceOf } from "../source/source.ts";
import { TextInput } from "../syntax/input.ts";
import { Reader } from "../syntax/reader.ts";
import type { ReaderClient, ReaderHost } from "../syntax/readtable.ts";
import { StandaloneClient } from "../syntax/standalone-client.ts";
import { standardReadtable } from "../syntax/standard-readtable.ts";
import { runStage, type StageContext, type StageResult } from "./stage.ts";

/** A form that was read at top level. */
export interface SourceForm {
  readonly form: Value;
  readonly origin: Origin;
  /** Where its parts were written. */
  readonly ranges: Ranges;
}

/** Gives the next form with each call, and nothing at the end. Throws a Fault for one that cannot be read. */
export type FormReader = () => SourceForm | undefined;

/** What `read` works with: `{ client: standardClient() }`, or the compiler's `contextOf(image)`. */
export interface ReaderContext extends StageContext {
  /** An image's own client reads the image's syntax, with its reader macros. Any other reads the standard syntax. */
  readonly client: ReaderClient;
  /** @internal */
  readonly native?: { readonly client: ReaderClient; open(source: Source): FormReader };
}

/** The options of `standardClient`. */
export interface StandardClientOptions {
  /** The features that `#+` finds, by the names of their keywords. By default there are none. */
  readonly features?: readonly string[] | undefined;
  /** Whether any package that a text names is taken to exist, and to export what is asked of it. */
  readonly anyPackage?: boolean | undefined;
}

/** The policy of a client, as a plain object that can be spread. */
export function plainClient(client: ReaderClient): ReaderClient {
  return {
    radix: () => client.radix(),
    floatFormat: () => client.floatFormat(),
    currentPackage: () => client.currentPackage(),
    findPackage: (name) => client.findPackage(name),
    intern: (name, home) => client.intern(name, home),
    findExternal: (name, home) => client.findExternal?.(name, home),
    hasFeature: (feature) => client.hasFeature(feature),
    evaluate: (form) => client.evaluate(form),
    makeStructure: (description) => client.makeStructure(description),
    makePathname: (namestring) => client.makePathname(namestring),
  };
}

/**
 * A client that needs no image. It reads into a COMMON-LISP-USER of its own, and refuses `#.`, `#S` and `#P`.
 * To change a part of it, spread it: `{ ...standardClient(), hasFeature: () => true }`.
 */
export function standardClient({ features = [], anyPackage = false }: StandardClientOptions = {}): ReaderClient {
  const names = features.map((name: string) => name.replace(/^:/, "").toUpperCase());
  return plainClient(anyPackage ? new TolerantClient(names) : new StandaloneClient(names));
}

/** Adds to a client the state of one reading. */
function hostOf(client: ReaderClient): ReaderHost {
  const readtable = standardReadtable();
  let state: { readonly skipping: boolean; readonly home?: Package } = { skipping: false };
  const within = (inner: typeof state, body: () => Value): Value => {
    const outer = state;
    state = inner;
    try {
      return body();
    } finally {
      state = outer;
    }
  };
  return {
    ...plainClient(client),
    currentPackage: () => state.home ?? client.currentPackage(),
    readtable: () => readtable,
    suppressed: () => state.skipping,
    suppressing: (body) => within({ ...state, skipping: true }, body),
    readingFeatures: (body) => within({ skipping: false, home: keywordPackage }, body),
    replaceParts: () => undefined,
  };
}

export function standardFormReader(client: ReaderClient, source: Source): FormReader {
  const input = new TextInput(source.text);
  const host = hostOf(client);
  return (): SourceForm | undefined => {
    const ranges = new Ranges(source);
    input.ranges = ranges;
    const reader = new Reader(input, host);
    const form = reader.read();
    return form === undefined ? undefined : { form, origin: { range: reader.lastRange, expansion: undefined }, ranges };
  };
}

/**
 * The forms of a text. Each is read when it is asked for, so what was done with one form can change how the next is
 * read. The first error is the last item. To go on after errors, use `parse`.
 */
export function read(context: ReaderContext): (text: Source | string) => Iterable<StageResult<SourceForm>> {
  const { client, native } = context;
  return function* (text: Source | string) {
    const source = keepingOffsets(sourceOf(text));
    const next = native?.client === client ? native.open(source) : standardFormReader(client, source);
    for (;;) {
      const result = runStage(context, "syntax-error", unknownOrigin, next);
      if (isLeft(result)) return yield result;
      if (result.right === undefined) return;
      yield right(result.right);
    }
  };
}
