// The standard macro characters (CLHS 2.4).

import { digitWeight, upcase } from "../data/characters.ts";
import { startsWith } from "../data/lists.ts";
import { NIL, symbol } from "../data/shared-symbols.ts";
import { SimpleString } from "../data/strings.ts";
import { Character, Cons, type Value } from "../data/values.ts";
import { endOfInput } from "./input.ts";
import { parseIntegerText } from "./number-tokens.ts";
import { type DispatchTable, type MacroReader, type ReaderMacro, Readtable } from "./readtable.ts";
import { sharpsignMacros } from "./sharpsign.ts";

/** Reads what follows the dispatching character `code`. */
export function readDispatched(reader: MacroReader, code: number, table: DispatchTable | undefined): Value | undefined {
  let digits = "";
  let subCode = reader.nextCode("a dispatching macro");
  for (; digitWeight(subCode, 10) >= 0; subCode = reader.nextCode("a dispatching macro")) {
    digits += String.fromCharCode(subCode);
  }
  const macro = table?.get(upcase(subCode));
  if (macro !== undefined) return macro.read(reader, subCode, parseIntegerText(digits, 10));
  if (reader.client.suppressed()) return undefined;
  throw reader.error`No reader macro is defined for ${String.fromCodePoint(code)} followed by ${Character.of(subCode)}.`;
}

/** The macro of every dispatching character. */
export const dispatchingMacro: ReaderMacro = {
  read: (reader, code) => readDispatched(reader, code, reader.client.readtable().dispatchTable(code)),
};

const string: ReaderMacro = {
  read(reader, closer): Value {
    const readtable = reader.client.readtable();
    const within = "a string that is never closed";
    const codes: number[] = [];
    for (let code = reader.nextCode(within); code !== closer; code = reader.nextCode(within)) {
      codes.push(readtable.syntaxOf(code).type === "single-escape" ? reader.nextCode(within) : code);
    }
    return new SimpleString(codes);
  },
};

const lineComment: ReaderMacro = {
  read({ input }): undefined {
    let code = input.readCode();
    while (code !== 10 && code !== endOfInput) code = input.readCode();
    return undefined;
  },
};

const backquote: ReaderMacro = {
  read(reader): Value {
    reader.state.backquoteDepth++;
    const form = reader.readPrefixed(symbol("situ:quasiquote"));
    reader.state.backquoteDepth--;
    const template = form instanceof Cons && form.cdr instanceof Cons ? form.cdr.car : NIL;
    if (
      startsWith(template, symbol("situ:unquote-splicing")) ||
      startsWith(template, symbol("situ:unquote-nsplicing"))
    ) {
      throw reader.error`,@ cannot come directly after a backquote.`;
    }
    return form;
  },
};

const comma: ReaderMacro = {
  read(reader): Value {
    if (reader.state.backquoteDepth <= 0 && !reader.client.suppressed()) {
      throw reader.error`This comma is not inside a backquote.`;
    }
    const code = reader.nextCode("a comma's form");
    const operator = code === 64 ? "situ:unquote-splicing" : code === 46 ? "situ:unquote-nsplicing" : "situ:unquote";
    if (operator === "situ:unquote") reader.input.unreadCode(code);
    reader.state.backquoteDepth--;
    const form = reader.readPrefixed(symbol(operator));
    reader.state.backquoteDepth++;
    return form;
  },
};

const unmatchedCloser: ReaderMacro = {
  read(reader): never {
    throw reader.error`This ) closes nothing.`;
  },
};

const terminatingMacros: Readonly<Record<string, ReaderMacro>> = {
  "(": { read: (reader) => reader.readList(41, true) },
  ")": unmatchedCloser,
  "'": { read: (reader) => reader.readPrefixed(symbol("quote")) },
  ";": lineComment,
  '"': string,
  "`": backquote,
  ",": comma,
};

/** A fresh readtable with the standard syntax. */
export function standardReadtable(): Readtable {
  const readtable = new Readtable();
  for (const code of [9, 10, 12, 13, 32]) readtable.setSyntax(code, { type: "whitespace" });
  readtable.setSyntax(92, { type: "single-escape" });
  readtable.setSyntax(124, { type: "multiple-escape" });
  readtable.setSyntax(35, { type: "non-terminating", macro: dispatchingMacro, dispatch: sharpsignMacros });
  for (const [text, macro] of Object.entries(terminatingMacros)) {
    readtable.setSyntax(text.charCodeAt(0), { type: "terminating", macro });
  }
  return readtable;
}
