// Integers in English words and in Roman numerals. Each function gives nothing for a number beyond its range.

const units = (
  "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen " +
  "seventeen eighteen nineteen"
).split(" ");
const tens = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const scales = (
  "thousand million billion trillion quadrillion quintillion sextillion septillion octillion nonillion decillion " +
  "undecillion duodecillion tredecillion quattuordecillion quindecillion sexdecillion septendecillion " +
  "octodecillion novemdecillion vigintillion"
).split(" ");
const irregularOrdinals: Readonly<Record<string, string>> = {
  one: "first",
  two: "second",
  three: "third",
  five: "fifth",
  eight: "eighth",
  nine: "ninth",
  twelve: "twelfth",
};

function belowThousand(number: number): string {
  if (number < 20) return units[number];
  if (number < 100) return tens[Math.floor(number / 10) - 2] + (number % 10 === 0 ? "" : `-${units[number % 10]}`);
  return `${units[Math.floor(number / 100)]} hundred${number % 100 === 0 ? "" : ` ${belowThousand(number % 100)}`}`;
}

export function cardinal(integer: bigint): string | undefined {
  if (integer === 0n) return units[0];
  const groups: string[] = [];
  for (let rest = integer < 0n ? -integer : integer, scale = -1; rest > 0n; rest /= 1000n, scale++) {
    if (scale >= scales.length) return undefined;
    const group = Number(rest % 1000n);
    if (group > 0) groups.unshift(belowThousand(group) + (scale < 0 ? "" : ` ${scales[scale]}`));
  }
  return (integer < 0n ? "negative " : "") + groups.join(" ");
}

export function ordinal(integer: bigint): string | undefined {
  return cardinal(integer)?.replace(
    /[a-z]+$/,
    (last: string) => irregularOrdinals[last] ?? `${last.replace(/y$/, "ie")}th`,
  );
}

/** The old style has no subtraction: 4 is IIII. */
export function roman(integer: bigint, old: boolean): string | undefined {
  if (integer < 1n || integer >= (old ? 5000n : 4000n)) return undefined;
  const letters = "IVXLCDM";
  const place = (digit: number, power: number): string => {
    const [one, five, ten] = letters.slice(2 * power);
    if (!old && digit % 5 === 4) return one + (digit === 4 ? five : ten);
    return (digit >= 5 ? five : "") + one.repeat(digit % 5);
  };
  return [...`${integer}`].map((digit, index, all) => place(Number(digit), all.length - 1 - index)).join("");
}
