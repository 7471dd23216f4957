import { Stream } from "../streams/stream.ts";

/** The base of the streams that the printer puts between a printing function and its real destination. */
export abstract class PrinterStream extends Stream {
  get typeName(): string {
    return "stream";
  }

  override get isOutput(): boolean {
    return true;
  }
}

/** Where the search for shared objects prints. */
export class DiscardingStream extends PrinterStream {
  override writeText(): void {}
}
