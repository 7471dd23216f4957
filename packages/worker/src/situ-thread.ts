// The script of a worker for Common Lisp.
import { serve } from "./serve.ts";

serve();
