// Everything that Situ's other packages use. Unlike index.ts, this may change in any release.
export { ApplicationSide } from "./bridge/application-side.ts";
export { LispSide } from "./bridge/lisp-side.ts";
export { type Mailbox, makeMailbox } from "./bridge/mailbox.ts";
