// The classes of CLHS figure 4-8, but for the conditions; those of the metaobject protocol; and a few for types
// that programs often specialize on. Each row gives a name and then its direct superclasses.
import { Section } from "../support/section.ts";
import type { ClassDeclaration } from "./classes.ts";
import { defineClass } from "./declarations.ts";

export const standardClasses = new Section();

function defineClasses(metaclass: ClassDeclaration["metaclass"], rows: readonly string[]): void {
  for (const row of rows) {
    const [name, ...superclasses] = row.split(" ");
    defineClass(standardClasses, name, { superclasses, metaclass });
  }
}

defineClasses("built-in-class", [
  "t",
  "character t",
  "function t",
  "hash-table t",
  "package t",
  "random-state t",
  "readtable t",
  "restart t",
  "situ:host-object t",
  "symbol t",
  "pathname t",
  "logical-pathname pathname",
  "number t",
  "complex number",
  "real number",
  "float real",
  "single-float float",
  "double-float float",
  "rational real",
  "ratio rational",
  "integer rational",
  "fixnum integer",
  "bignum integer",
  "sequence t",
  "list sequence",
  "cons list",
  "null symbol list",
  "array t",
  "vector array sequence",
  "simple-vector vector",
  "bit-vector vector",
  "string vector",
  "simple-string string",
  "stream t",
  "broadcast-stream stream",
  "concatenated-stream stream",
  "echo-stream stream",
  "file-stream stream",
  "string-stream stream",
  "synonym-stream stream",
  "two-way-stream stream",
]);

defineClasses("structure-class", ["structure-object t"]);

defineClasses("standard-class", [
  "standard-object t",
  "situ:metaobject standard-object",
  "situ:specializer situ:metaobject",
  "situ:eql-specializer situ:specializer",
  "class situ:specializer",
  "built-in-class class",
  "standard-class class",
  "structure-class class",
  "situ:condition-class class",
  "situ:forward-referenced-class class",
  "situ:funcallable-standard-class class",
  "method situ:metaobject",
  "standard-method method",
  "situ:standard-accessor-method standard-method",
  "situ:standard-reader-method situ:standard-accessor-method",
  "situ:standard-writer-method situ:standard-accessor-method",
  "method-combination situ:metaobject",
  "situ:slot-definition situ:metaobject",
  "situ:direct-slot-definition situ:slot-definition",
  "situ:effective-slot-definition situ:slot-definition",
  "situ:standard-slot-definition situ:slot-definition",
  "situ:standard-direct-slot-definition situ:standard-slot-definition situ:direct-slot-definition",
  "situ:standard-effective-slot-definition situ:standard-slot-definition situ:effective-slot-definition",
]);

defineClasses("situ:funcallable-standard-class", [
  "situ:funcallable-standard-object function standard-object",
  "generic-function situ:metaobject situ:funcallable-standard-object",
  "standard-generic-function generic-function",
]);
