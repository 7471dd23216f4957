// What Situ's other packages use beyond index.ts. It may change in any release. Add a name when one needs it.

// Bridge.

export { ApplicationSide } from "./bridge/application-side.ts";
export { LispSide } from "./bridge/lisp-side.ts";
export { type Mailbox, makeMailbox } from "./bridge/mailbox.ts";
