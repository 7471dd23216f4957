import { lisp, list, renderDiagnostic, Source, symbol } from "@situ-lisp/reader";
import {
  Definitions,
  decodeSource,
  destructure,
  doubleFormat,
  Namespace,
  roundQuotient,
  showForm,
} from "@situ-lisp/reader/internal";
import fc from "fast-check";
import { expect, test } from "vitest";

test("a template inserts values and splices arrays", () => {
  expect(showForm(lisp`(if ${1} (progn ${[2, 3]} ${[]}) '${true} ${"text"} #'car . ${4})`)).toBe(
    `(IF 1 (PROGN 2 3) 'T "text" #'CAR . 4)`,
  );
});

test("a misspelt symbol is refused", () => {
  expect(() => symbol("prgon")).toThrow("not a standard symbol");
});

test("a lambda-list string takes a form apart", () => {
  expect(destructure("a &optional b &key from-end key", list(1, 2, symbol(":from-end"), 3))).toEqual([
    1,
    2,
    { fromEnd: 3, key: undefined },
  ]);
});

test("an image's definitions hide the library's and do not change them", () => {
  const numbers = new Namespace<number>("number");
  const library = new Definitions();
  library.set(numbers, symbol("car"), 1);
  const [first, second] = [new Definitions(library), new Definitions(library)];
  first.set(numbers, symbol("car"), undefined);
  expect([first.get(numbers, symbol("car")), second.get(numbers, symbol("car"))]).toEqual([undefined, 1]);
});

test("a quotient rounds as IEEE division does", () => {
  const property = fc.property(
    fc.maxSafeNat(),
    fc.integer({ min: 1, max: 2 ** 50 }),
    (a, b) => roundQuotient(BigInt(a), BigInt(b), doubleFormat) === a / b,
  );
  fc.assert(property, { seed: 1 });
});

const text = '(a "é")\n(b)\n';

test.each([
  ["UTF-8", Buffer.from(text)],
  ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
])("decoding %s", (_, bytes) => {
  const { source, warning } = decodeSource("f", bytes);
  expect([source.text, warning]).toEqual([text, undefined]);
});

test("Latin-1 gets a warning, unless the file declares it", () => {
  expect(decodeSource("f", Buffer.from(text, "latin1"))).toMatchObject({
    source: { text },
    warning: { code: "encoding" },
  });
  const declared = `;; -*- coding: latin-1 -*-\n${text}`;
  expect(decodeSource("f", Buffer.from(declared, "latin1"))).toMatchObject({
    source: { text: declared },
    warning: undefined,
  });
});

test("a diagnostic shows its line, and no control character", () => {
  const range = { source: new Source("f.lisp", "(a)\n(b c)"), start: 7, end: 8 };
  const shown = renderDiagnostic({
    severity: "error",
    code: "x",
    message: "Bad \u001b[2J.",
    origin: { range, expansion: undefined },
    hint: "Mend it.",
  });
  expect(shown).toBe("f.lisp:2:4: error: Bad \\x1b[2J.\n   2 | (b c)\n     |    ^\n  hint: Mend it.\n");
});
