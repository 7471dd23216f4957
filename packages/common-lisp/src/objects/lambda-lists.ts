// The lambda lists of generic functions and methods (CLHS 3.4.2, 3.4.3), and their congruence (7.6.4).
import { car, keyword, listOf, type Signature, symbol, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, programError } from "@situ-lisp/reader/internal";

/** In the order in which they must appear. */
export const lambdaListMarkers: readonly Value[] = ["&optional", "&rest", "&key", "&allow-other-keys", "&aux"].map(
  symbol,
);
const [OPTIONAL, REST, KEY, ALLOW_OTHER_KEYS, AUX] = lambdaListMarkers;
const macroMarkers: readonly Value[] = ["&body", "&whole", "&environment"].map(symbol);

export interface LambdaList extends Signature {
  readonly written: Value;
  /** The required parameters come first. */
  readonly items: readonly Value[];
}

function keywordOf(parameter: Value): LispSymbol {
  const head = parameter instanceof Cons ? parameter.car : parameter;
  if (head instanceof LispSymbol) return keyword(head.name);
  if (head instanceof Cons && head.car instanceof LispSymbol) return head.car;
  throw programError`${parameter} is not a keyword parameter.`;
}

export function parseLambdaList(written: Value): LambdaList {
  const items = formItems(written);
  const sections = new Map<Value, Value[]>();
  const required: Value[] = [];
  let current = required;
  let rank = -1;
  for (const item of items) {
    const position = lambdaListMarkers.indexOf(item);
    if (macroMarkers.includes(item) || (position >= 0 && position <= rank))
      throw programError`${item} is out of place in the lambda list ${written}.`;
    if (position < 0) current.push(item);
    else {
      rank = position;
      current = [];
      sections.set(item, current);
    }
  }
  if (sections.has(REST) && sections.get(REST)?.length !== 1)
    throw programError`&REST must be followed by one variable in the lambda list ${written}.`;
  return {
    written,
    items,
    required: required.length,
    optional: sections.get(OPTIONAL)?.length ?? 0,
    rest: sections.has(REST),
    keys: sections.get(KEY)?.map(keywordOf),
    allowOtherKeys: sections.has(ALLOW_OTHER_KEYS),
  };
}

/** A generic function's has no specializers, defaults, supplied-p parameters or `&aux`. */
export function parseGenericLambdaList(written: Value): LambdaList {
  const parsed = parseLambdaList(written);
  parsed.items.forEach((item: Value, index: number): void => {
    const wrapped = index >= parsed.required && item instanceof Cons && formItems(item).length === 1;
    if (item === AUX || !(item instanceof LispSymbol || wrapped))
      throw programError`${item} is not allowed in ${written}, the lambda list of a generic function.`;
  });
  return parsed;
}

/** The lambda list that a library definition spells. Its variables are uninterned. */
export function spelledLambdaList(text: string): LambdaList {
  const words = text.split(" ").filter((word: string) => word !== "");
  const item = (word: string): Value =>
    word[0] === "&" ? symbol(word) : new LispSymbol(word.toUpperCase(), undefined);
  return parseLambdaList(listOf(words.map(item)));
}

/** The lambda list of a generic function that a method's definition creates (CLHS 7.6.4). */
export function impliedLambdaList({ items }: LambdaList): LambdaList {
  const end = items.findIndex((item: Value) => item === KEY || item === AUX);
  const kept = end < 0 ? items : items.slice(0, items[end] === KEY ? end + 1 : end);
  return parseLambdaList(listOf(kept.map((item: Value) => (item instanceof Cons ? car(item) : item))));
}

/** A method's parameters. The generic function checks the keywords, since other methods may accept more. */
export function lenientParameters({ items, keys, allowOtherKeys }: LambdaList): readonly Value[] {
  if (keys === undefined || allowOtherKeys) return items;
  return items.toSpliced(items.includes(AUX) ? items.indexOf(AUX) : items.length, 0, ALLOW_OTHER_KEYS);
}

function takesMore({ rest, keys }: Signature): boolean {
  return rest || keys !== undefined;
}

export function hasFixedArity(signature: Signature): boolean {
  return signature.optional === 0 && !takesMore(signature);
}

/** Why a method does not fit a generic function, if it does not. It completes "the method ...". */
export function incongruence(generic: Signature, method: Signature): string | undefined {
  if (generic.required !== method.required) return "has a different number of required parameters";
  if (generic.optional !== method.optional) return "has a different number of optional parameters";
  if (takesMore(generic) !== takesMore(method)) return "differs in whether it has &REST or &KEY";
  const { keys, allowOtherKeys } = method;
  if (keys === undefined || allowOtherKeys) return undefined;
  const missing = generic.keys?.find((key: LispSymbol) => !keys.includes(key));
  return missing && `does not accept the keyword :${missing.name}`;
}
