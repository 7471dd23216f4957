import { createLispWorker } from "situ-lisp/worker";
import game from "./game.lisp";

const question = document.querySelector("#question");

/** Resolves to the value of the next button that is pressed. */
function ask(text) {
  question.textContent = text;
  return new Promise((resolve) => {
    for (const button of document.querySelectorAll("button[value]")) button.onclick = () => resolve(button.value);
  });
}

function show(outcome) {
  if (outcome.name !== "AbortError") question.textContent = outcome.message ?? outcome;
}

async function start() {
  const lisp = createLispWorker({ javascript: true });
  await lisp.define("ask", ask);
  await lisp.load(game);
  let round;
  const play = () => {
    round?.abort();
    round = new AbortController();
    lisp.call({ name: "play", signal: round.signal }).then(show, show);
  };
  document.querySelector("#again").onclick = play;
  play();
}

start().catch(show);
