// An application whose business rules are written in Lisp, and cannot hang or crash it.
import { readFileSync } from "node:fs";
import { createLisp, LispError, TimeLimitError } from "situ-lisp";

const ordersPlaced = new Map([
  ["ada", 12],
  ["grace", 0],
]);

const lisp = createLisp({ limits: { milliseconds: 1000 } });

lisp.define("orders-placed", (customer) => {
  if (!ordersPlaced.has(customer)) throw new Error(`There is no customer ${customer}.`);
  return ordersPlaced.get(customer);
});

lisp.load(readFileSync(new URL("discounts.lisp", import.meta.url)), { name: "discounts.lisp" });

function quote(order) {
  try {
    const discounts = lisp.call("discounts", lisp.copy(order))?.copy() ?? [];
    return discounts.map(([name, percent]) => `${percent}% for ${name}`).join(", ") || "no discount";
  } catch (error) {
    if (error instanceof LispError) return `${error.position.file}:${error.position.line}: ${error.message}`;
    if (error instanceof TimeLimitError) return "the rules took too long";
    throw error;
  }
}

console.log(quote({ customer: "ada", total: 120.5 }));
console.log(quote({ customer: "grace", total: 20 }));
console.log(quote({ customer: "alan", total: 20 }));

// A rule with a mistake in it is stopped, and the image goes on serving the other orders.
lisp.evaluate(`(defrule "clearance" (total) :when (loop while (> total 1000)) :percent 50)`);
console.log(quote({ customer: "grace", total: 5000 }));
console.log(quote({ customer: "grace", total: 100 }));
