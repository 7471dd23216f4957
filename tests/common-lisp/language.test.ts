import { describeLispTests } from "../support/lisp-tests.ts";

describeLispTests(import.meta.dirname, ".lisp");
