// What an `ftype` declaration says of a function's parameters.
import { isProperList, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { formItems, LispSymbol, startsWith } from "@situ-lisp/reader/internal";

function requiredPart(items: Value): Value[] {
  const all = formItems(items);
  const end = all.findIndex(
    (item: Value) => item instanceof LispSymbol && item.standardIndex >= 0 && item.name[0] === "&",
  );
  return end < 0 ? all : all.slice(0, end);
}

/**
 * The declarations of the required parameters that a function type implies, to stand first in the body. The others may
 * have defaults of any type. There are none if the type is for another number of parameters.
 */
export function parameterDeclarations(functionType: Value | undefined, lambdaList: Value): Value[] {
  if (functionType === undefined || !startsWith(functionType, symbol("function")) || !isProperList(functionType))
    return [];
  const [, argumentTypes = NIL] = formItems(functionType);
  if (!isProperList(argumentTypes) || !isProperList(lambdaList)) return [];
  const [types, names] = [requiredPart(argumentTypes), requiredPart(lambdaList)];
  if (types.length !== names.length) return [];
  const specifiers = names.flatMap((name: Value, index: number): Value[] => {
    const saysNothing = types[index] === T || types[index] === symbol("*");
    return saysNothing || !(name instanceof LispSymbol) ? [] : [lisp`(type ${types[index]} ${name})`];
  });
  return specifiers.length === 0 ? [] : [lisp`(declare ${specifiers})`];
}
