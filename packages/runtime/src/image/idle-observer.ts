import type { Observer } from "./observer.ts";

const ignore = (): undefined => undefined;

/** An observer that is interested in nothing. Spread it to make one that watches a few things. */
export const idleObserver: Observer = {
  define: ignore,
  change: ignore,
  consult: ignore,
  notice: ignore,
  consultProperty: ignore,
  defineProperty: ignore,
  supplyPackage: ignore,
  supplySymbol: ignore,
  watches: () => false,
  formNumber: 0,
  moment: 0,
  topLevelForm: (process) => process(),
  startReading: ignore,
  finishReading: ignore,
  during: (_, body) => body(),
  expanding: (_, expand) => expand(),
  unobserved: (body) => body(),
  closureMade: ignore,
  executing: (_, run) => run(),
};
