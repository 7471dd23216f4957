// npm install situ-lisp && npm start
import situ from "situ-lisp/unplugin";

// A Lisp worker needs shared memory, and so a page that is cross-origin isolated.
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default { plugins: [situ.vite({ javascript: true })], server: { headers }, preview: { headers } };
