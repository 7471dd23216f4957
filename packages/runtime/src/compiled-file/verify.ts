import { type Either, left, right } from "fp-ts/lib/Either.js";
import { ByteReader, Corruption } from "./byte-reader.ts";
import { type DecodedFile, decodeSteps, readDialect } from "./decode.ts";
import { checksum, formatVersion, hasMagicNumber, headerLayout } from "./format.ts";

/** A compiled file that has been found whole and well formed. */
export type VerifiedFile = DecodedFile;

/** Checks a compiled file before any of it runs. A failure completes the sentence "The file ...". */
export function verifyCompiledFile(bytes: Uint8Array): Either<string, VerifiedFile> {
  if (!hasMagicNumber(bytes)) return left("is not a compiled file of Situ");
  if (bytes.length < headerLayout.size) return left("is truncated");
  const header = new DataView(bytes.buffer, bytes.byteOffset, headerLayout.size);
  const version = header.getUint32(headerLayout.version, true);
  if (version > formatVersion)
    return left(`has format version ${version}, which is newer than this Situ's ${formatVersion}`);
  const steps = bytes.subarray(headerLayout.size);
  const length = header.getUint32(headerLayout.length, true);
  if (steps.length < length) return left("is truncated");
  const whole =
    version > 0 && steps.length === length && checksum(steps) === header.getUint32(headerLayout.checksum, true);
  if (!whole) return left("is corrupted");
  try {
    return right(decodeSteps(steps));
  } catch (thrown: unknown) {
    if (thrown instanceof Corruption) return left(`is corrupted: ${thrown.cause}`);
    throw thrown;
  }
}

/** The dialect that a compiled file claims, without the cost of checking the rest of it. */
export function claimedDialect(bytes: Uint8Array): string | undefined {
  if (!hasMagicNumber(bytes)) return undefined;
  try {
    return readDialect(new ByteReader(bytes.subarray(headerLayout.size)));
  } catch (thrown: unknown) {
    if (thrown instanceof Corruption) return undefined;
    throw thrown;
  }
}
