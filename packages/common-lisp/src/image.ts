import { symbol, type Value } from "@situ-lisp/reader";
import { Definitions, makeUserPackage } from "@situ-lisp/reader/internal";
import { type Host, Image, type Observer, type StandardStream, type Tier } from "@situ-lisp/runtime/internal";
import { supplyFunction, supplyValue } from "./conditions/cell-errors.ts";
import { prepareFaultExit, signalFault, withoutHandlers } from "./conditions/signalling.ts";
import { commonLispLibrary } from "./library.ts";
import { hostStreams } from "./streams/standard-streams.ts";
import { dialectName } from "./system-construction/source-files.ts";
import { declaredTypeTest } from "./types/typep.ts";

function standardStream(image: Image, stream: StandardStream): Value {
  return hostStreams(image)[stream === "error output" ? "errorOutput" : stream];
}

/** A fresh Common Lisp image. */
export function createImage(host: Host, tier: Tier = "javascript", observer?: Observer): Image {
  const image = new Image({
    dialect: {
      name: dialectName,
      ownsSymbols: true,
      signal: signalFault,
      prepareSignal: prepareFaultExit,
      supplyValue,
      supplyFunction,
      declaredTypeTest,
      standardStream,
      tailCalls: true,
    },
    definitions: new Definitions(commonLispLibrary),
    host,
    tier,
    observer,
  });
  const user = makeUserPackage();
  image.packages.add(user);
  image.setValue(symbol("*package*"), user);
  return image;
}

/** Runs TypeScript code that works on an image, so that its faults and a stack overflow become conditions. */
export function runInImage<Result>(image: Image, body: () => Result): Result {
  return image.enter(() => withoutHandlers(image, body));
}
