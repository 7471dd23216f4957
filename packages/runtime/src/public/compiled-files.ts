// The public functions on compiled files.
import { NIL, type Value } from "@situ-lisp/reader";
import { Definitions, Fault, Package, showFault, unknownOrigin } from "@situ-lisp/reader/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import type { Code } from "../bytecode/code.ts";
import { disassemble } from "../bytecode/disassemble.ts";
import { loadCompiledFile } from "../compiled-file/load.ts";
import { verifyCompiledFile } from "../compiled-file/verify.ts";
import { Image } from "../image/image.ts";
import { closedHost } from "./closed-host.ts";
import type { LispImage, RunResult } from "./lisp-image.ts";

/** What `inspect` tells of a compiled file. */
export interface CompiledFileDescription {
  /** That of the images which can load it. */
  readonly dialect: string;
  /** Its bytecode, for people to read. The layout may change. */
  readonly listing: string;
}

function refusal(message: string): RunResult<never> {
  return {
    ok: false,
    diagnostic: { severity: "error", code: "invalid-compiled-file", message, origin: unknownOrigin },
  };
}

/** Runs a compiled file in an image. One that is truncated, corrupted or too new is refused before any of it runs. */
export function load(image: LispImage, bytes: Uint8Array): RunResult<void> {
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) return refusal(`The file ${verified.left}.`);
  return image.attempt((inner: Image) => loadCompiledFile(inner, verified.right));
}

/** Verifies a compiled file and lists its code. It needs no image, and runs nothing. */
export function inspect(bytes: Uint8Array): RunResult<CompiledFileDescription> {
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) return refusal(`The file ${verified.left}.`);
  const listings: string[] = [];
  const execute = (code: Code): Value => {
    listings.push(disassemble(code, "top-level form"));
    return NIL;
  };
  const signal = (_: Image, fault: Fault): never => {
    throw fault;
  };
  try {
    const name = verified.right.dialect;
    const image = new Image({
      dialect: { name, signal },
      definitions: new Definitions(),
      host: closedHost(),
      tier: "interpreter",
    });
    loadCompiledFile(image, verified.right, { execute, missingPackage: (missing: string) => new Package(missing) });
    return { ok: true, value: { dialect: name, listing: listings.join("\n") } };
  } catch (thrown: unknown) {
    if (thrown instanceof Fault) return refusal(showFault(thrown));
    throw thrown;
  }
}
