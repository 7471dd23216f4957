import { isList, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispObject } from "@situ-lisp/reader/internal";
import type { Stream } from "../../streams/stream.ts";
import type { Printer } from "../printer.ts";
import type { NewlineKind } from "./layout.ts";
import { type PrettyStream, withPrettyStream } from "./pretty-stream.ts";

export interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
  readonly perLine?: boolean;
}

export const parentheses: Affixes = { prefix: "(", suffix: ")" };
export const noAffixes: Affixes = { prefix: "", suffix: "" };

const UNQUOTE = symbol("situ:unquote");

/** The walk over the list of one logical block. */
export class LogicalBlock extends LispObject {
  private count = 0;

  constructor(
    readonly printer: Printer,
    readonly stream: PrettyStream,
    public rest: Value,
  ) {
    super();
  }

  get typeName(): string {
    return "%logical-block";
  }

  /** The checks of `pprint-pop`. If the list must end here, this prints its ending and returns false. */
  mayPop(): boolean {
    const { printer, stream, rest } = this;
    if (isList(rest)) {
      if (this.count >= printer.limit(printer.cells.length)) {
        stream.writeText("...");
        return false;
      }
      if (this.count === 0 || !(printer.isSharedTail(rest) || this.restIsUnquoted())) return true;
    }
    stream.writeText(". ");
    printer.write(rest, stream);
    return false;
  }

  pop(): Value {
    const { rest } = this;
    this.count++;
    if (!(rest instanceof Cons)) return NIL;
    this.rest = rest.cdr;
    return rest.car;
  }

  /** A space, and a place where the line may break. */
  separate(kind: NewlineKind): void {
    this.stream.writeText(" ");
    if (this.printer.pretty) this.stream.newline(kind);
  }

  /** Calls `print` on each element that is to be shown, and `between` before each but the first. */
  walk(print: (element: Value, index: number) => void, between: (index: number) => void): void {
    for (let index = 0; this.rest !== NIL; index++) {
      if (index > 0) between(index);
      if (!this.mayPop()) return;
      print(this.pop(), index);
    }
  }

  /** As in `(a . ,b). */
  private restIsUnquoted(): boolean {
    const { rest } = this;
    if (this.printer.backquoteDepth === 0 || !(rest instanceof Cons)) return false;
    return rest.car === UNQUOTE && rest.cdr instanceof Cons && rest.cdr.cdr === NIL;
  }
}

/** What `pprint-logical-block` does. */
export function withLogicalBlock(
  printer: Printer,
  target: Stream,
  list: Value,
  { prefix, suffix, perLine = false }: Affixes,
  body: (block: LogicalBlock) => void,
): void {
  if (!isList(list)) {
    printer.write(list, target);
    return;
  }
  printer.findingSharing(target, (destination: Stream): void => {
    const hasLabel = printer.takeHandedOver(list);
    if (list !== NIL && !hasLabel && !printer.label(list, destination)) return;
    withPrettyStream(printer, destination, (stream: PrettyStream): void => {
      printer.descend(stream, (): void => {
        stream.openBlock(prefix, perLine, suffix);
        body(new LogicalBlock(printer, stream, list));
        stream.closeBlock(suffix);
      });
    });
  });
}

/** What `pprint-fill` and `pprint-linear` do. */
export function writeSeparated(
  printer: Printer,
  stream: Stream,
  list: Value,
  affixes: Affixes,
  kind: NewlineKind,
): void {
  withLogicalBlock(printer, stream, list, affixes, (block: LogicalBlock): void => {
    block.walk(
      (element: Value) => printer.write(element, block.stream),
      () => block.separate(kind),
    );
  });
}
