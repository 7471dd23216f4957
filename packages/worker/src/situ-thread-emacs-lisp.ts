// The script of a worker for Emacs Lisp. It is a script apart, so that only those who use the dialect load it.
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { serve } from "./serve.ts";

serve(emacsLisp);
