// `#n=` and `#n#`.
import { generalElements, LispArray } from "../data/arrays.ts";
import { NIL } from "../data/shared-symbols.ts";
import { LispObject } from "../data/symbols.ts";
import { Cons, type Value } from "../data/values.ts";
import type { MacroReader, ReaderHost, ReaderMacro } from "./readtable.ts";

/** Stands for a labelled object while it is still being read. */
class Placeholder extends LispObject {
  used = false;
  object: Value | undefined = undefined;

  get typeName(): string {
    return "%label";
  }
}

function substitute(root: Value, placeholder: Placeholder, client: ReaderHost): void {
  const seen = new Set<Value>([root]);
  const replace = (part: Value): Value => {
    if (part === placeholder) return root;
    if (part instanceof Cons || part instanceof LispObject) seen.add(part);
    return part;
  };
  // A set's iterator also visits what is added on the way, which makes this a walk without recursion.
  for (const object of seen) {
    if (object instanceof Cons) {
      object.car = replace(object.car);
      object.cdr = replace(object.cdr);
    } else if (object instanceof LispArray) {
      if (object.elementType !== generalElements) continue;
      for (let index = 0; index < object.size; index++) object.set(index, replace(object.get(index)));
    } else if (object instanceof LispObject) client.replaceParts(object, replace);
  }
}

export const defineLabel: ReaderMacro = {
  read(reader: MacroReader, _code, label): Value | undefined {
    if (reader.client.suppressed()) return undefined;
    if (label === undefined) throw reader.error`#= needs a label, as in #1=.`;
    reader.state.labels ??= new Map();
    const { labels } = reader.state;
    if (labels.has(label)) throw reader.error`The label #${label}= is defined twice.`;
    const placeholder = new Placeholder();
    labels.set(label, placeholder);
    const object = reader.readObject();
    if (object === placeholder) throw reader.error`#${label}= labels nothing but itself.`;
    placeholder.object = object;
    if (placeholder.used) substitute(object, placeholder, reader.client);
    return object;
  },
};

export const useLabel: ReaderMacro = {
  read(reader: MacroReader, _code, label): Value {
    if (reader.client.suppressed()) return NIL;
    if (label === undefined) throw reader.error`## needs a label, as in #1#.`;
    let object = reader.state.labels?.get(label);
    if (object === undefined) throw reader.error`The label #${label}# is not defined.`;
    while (object instanceof Placeholder && object.object !== undefined) object = object.object;
    if (object instanceof Placeholder) object.used = true;
    return object;
  },
};
