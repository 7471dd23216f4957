export { default as system } from "./app.asd";
export { default as file } from "./one.lisp";
