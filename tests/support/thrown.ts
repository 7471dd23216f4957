/** What an action throws. It is a failure if it returns. */
export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  throw new Error("Nothing was thrown.");
}
