// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Bytecode.

export { positionInCode } from "./bytecode/code.ts";

// Compiled files.

export { isEarlyLiteral } from "./compiled-file/early-arrays.ts";
export {
  checksum,
  codeFlags,
  fileSteps,
  formatVersion,
  hasMagicNumber,
  headerLayout,
  magicNumber,
} from "./compiled-file/format.ts";
export { loadCompiledFile } from "./compiled-file/load.ts";
export { LoadTimeValue, loadCode } from "./compiled-file/load-time-values.ts";
export { claimedDialect, verifyCompiledFile } from "./compiled-file/verify.ts";

// Defining a dialect's library.

export { exitTo, makeExitingFunction } from "./library/exiting-functions.ts";
export { deliver, type Implementation, LibraryDescription, makeFunction, type Result } from "./library/functions.ts";
export { assembleLibrary, BasicSection, LibrarySection, libraryFunction } from "./library/section.ts";

// Hosts.

export { MemoryFileSystem } from "./hosts/memory-file-system.ts";
export { MemoryHost } from "./hosts/memory-host.ts";

// Images.

export {
  type Activity,
  atOverflow,
  currentActivity,
  during,
  expandingToRun,
  isExpandingToRun,
  workingAt,
  workingOn,
} from "./image/activity.ts";
export {
  type BacktraceFrame,
  bundledSources,
  type CodePoint,
  captureBacktrace,
  pointsAtLine,
  unitPrefix,
} from "./image/backtrace.ts";
export { demandHeadroom, Escape, ExitPoint, ExitRequest } from "./image/exits.ts";
export type { FileAttributes, FileDetails } from "./image/file-details.ts";
export { defaultTimeLimit, limitTime, TimeLimitExceeded, timeLimitHint } from "./image/form-time-limit.ts";
export { clearWeakReferences, heapInUse, isHeapOver, usableHeap } from "./image/heap.ts";
export {
  type CharacterSet,
  type Collector,
  displayPath,
  type FileHandle,
  type FileStatus,
  type FileSystem,
  FileSystemError,
  type Host,
  type InstalledEmacs,
  type PosixCall,
  PosixError,
  type StandardStream,
  StreamFailure,
  withFinalSlash,
} from "./image/host.ts";
export { idleObserver } from "./image/idle-observer.ts";
export {
  builtinFunctions,
  builtinVariables,
  type Cell,
  type Dialect,
  Image,
  imageState,
  type Tier,
  unboundVariable,
  undefinedFunction,
} from "./image/image.ts";
export { ImageJournal } from "./image/image-journal.ts";
export { IntegerLimit } from "./image/integer-limit.ts";
export type { Debugger, Evaluation, Interaction, Interactive, RestartChoice } from "./image/interaction.ts";
export { forEachTopLevelForm, type Notice, type Observer, type Time } from "./image/observer.ts";
export type {
  ProcessEnding,
  Processes,
  ProcessInput,
  ProcessOutput,
  ProcessRequest,
  Redirection,
  Subprocess,
} from "./image/processes.ts";
export { sleep, timeSlept } from "./image/sleep.ts";
export { integerBitsWithin, stopAfter } from "./image/time-limit.ts";
export { UnhandledError, unhandledError } from "./image/unhandled-error.ts";
export { codeOfUnicodeName, unicodeName } from "./image/unicode-names.ts";

// Numbers.

export {
  absoluteReal,
  add,
  compareReals,
  divide,
  imaginaryPart,
  isZero,
  multiply,
  multiplyReals,
  negate,
  negateInteger,
  negateReal,
  numbersEqual,
  realPart,
  signOf,
  subtract,
} from "./numbers/arithmetic.ts";
export {
  bitwiseAnd,
  bitwiseNot,
  bitwiseOr,
  bitwiseXor,
  countBits,
  isOddInteger,
  lowBits,
  shiftInteger,
} from "./numbers/bits.ts";
export { integerGcd } from "./numbers/common-divisors.ts";
export { divideRounding, type Rounding, remainderRounding } from "./numbers/division.ts";
export { raiseFloatException } from "./numbers/float-traps.ts";
export {
  assertFinite,
  binaryExponent,
  complexOf,
  exactRational,
  floatFormatOf,
  floatResult,
  floatValue,
  hasMinusSign,
  integerOfWhole,
  poleResult,
  splitFloat,
  timesPowerOfTwo,
  toFloat,
  widerFormat,
} from "./numbers/floats.ts";
export { integerLength, integerSquareRoot } from "./numbers/integers.ts";
export {
  type ArithmeticErrorType,
  arithmeticError,
  asFloat,
  asNumber,
  asRational,
  asReal,
} from "./numbers/operands.ts";
export { floatPower, hypotenuse } from "./numbers/precise.ts";
export { denominatorOf, fromLowestTerms, numeratorOf } from "./numbers/rationals.ts";

// Objects.

export { Box } from "./objects/box.ts";
export { equal, equalp, hasEqualityKey } from "./objects/equality.ts";
export { HashTable, type HashTest } from "./objects/hash-table.ts";
export {
  equalHash,
  identityNumbering,
  makeHashTable,
  type StandardTestName,
  standardTest,
  standardTestNames,
} from "./objects/hashing.ts";
export { boxedStorage, type SlotStorage, storageFor } from "./objects/slot-storage.ts";
export { makeStructure } from "./objects/structure-classes.ts";
export { Structure, StructureLayout, structureLayouts } from "./objects/structures.ts";

// The interpreter and the JavaScript tier.

export { type Body, type CallShape, isSameShape, redirectCalls } from "./image/call-links.ts";
export { link } from "./tiers/closures.ts";
export { libraryFunctionAt } from "./tiers/javascript/direct-calls.ts";
export {
  argumentNames,
  type CallWriter,
  callWriters,
  GeneratedCode,
  ignoresParameter,
} from "./tiers/javascript/generated-code.ts";
export { generateFunction } from "./tiers/javascript/generated-function.ts";
export { inlineCaches } from "./tiers/javascript/inline-caches.ts";
export type { Input } from "./tiers/javascript/input.ts";
export {
  attempt,
  type Case,
  exitPreparers,
  givesAnything,
  givesBoolean,
  type Operator,
  type Primitive,
  plain,
  primitives,
  type Site,
  tagged,
  test,
} from "./tiers/javascript/operator.ts";
export { extreme } from "./tiers/javascript/operators/arithmetic.ts";
export { isOfType, isSupplied, operator } from "./tiers/javascript/operators/machine.ts";
export { primitiveTable } from "./tiers/javascript/operators/table.ts";
export { tierPassNames } from "./tiers/javascript/pipeline.ts";
export { showTranslation } from "./tiers/javascript/translate.ts";
export { codeOf, originOf } from "./tiers/linked-code.ts";
export { functionToRepeat } from "./tiers/repeated-calls.ts";
export { pending } from "./tiers/unwinding.ts";

// Types.

export { elementTypesOf, kinds } from "./types/lattice.ts";
export { parseCheckedType, parseExactType } from "./types/specifiers.ts";

// What is behind the public entrance.

export { closedHost } from "./public/closed-host.ts";
export { LispImage } from "./public/lisp-image.ts";

// Only for unit tests.

export { decodeInstructions, type Instruction, opcodes } from "./bytecode/instructions.ts";
export { usesRegistersSoundly } from "./bytecode/register-use.ts";
export { verifyCode } from "./bytecode/verify-code.ts";
export { execute, makeClosure } from "./tiers/closures.ts";
export type { TierPassName } from "./tiers/javascript/pipeline.ts";
export { type LinkedCode, linkedCodeOf } from "./tiers/linked-code.ts";
