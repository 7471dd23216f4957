// Asking about windows, choosing among them, and what each shows.
import { listOf, NIL, T, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, Marker } from "../buffers/buffer.ts";
import { liveBuffer } from "../buffers/buffers.ts";
import { buffersOf, currentBuffer } from "../buffers/current-buffer.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asLiveWindow, asValidWindow, asWindow, layoutOf, Window } from "./window.ts";

export const windows = new Section();

windows.defineFunction("windowp", "object", (_, object) => object instanceof Window);
windows.defineFunction("window-live-p", "object", (_, object) => object instanceof Window && object.isLive);
windows.defineFunction("window-valid-p", "object", (_, object) => object instanceof Window && object.isValid);

for (const name of ["selected-window", "frame-selected-window"])
  windows.defineFunction(name, "&optional frame", (image) => layoutOf(image).selected);
windows.defineFunction("frame-root-window", "&optional frame", (image) => layoutOf(image).root);
windows.defineFunction("frame-first-window", "&optional frame", (image) => layoutOf(image).leaves()[0]);
windows.defineFunction("minibuffer-window", "&optional frame", (image) => layoutOf(image).minibuffer);
windows.defineFunction("window-minibuffer-p", "&optional window", (image, window) =>
  layoutOf(image).isMinibuffer(asValidWindow(image, window)),
);

function sibling(window: Window, distance: number): Window | undefined {
  const siblings = window.state.parent?.state.children ?? [];
  return siblings[siblings.indexOf(window) + distance];
}

const relatives: Readonly<Record<string, (window: Window) => Window | undefined>> = {
  parent: ({ state }) => state.parent,
  "top-child": ({ state }) => (state.axis === "height" ? state.children[0] : undefined),
  "left-child": ({ state }) => (state.axis === "width" ? state.children[0] : undefined),
  "next-sibling": (window) => sibling(window, 1),
  "prev-sibling": (window) => sibling(window, -1),
};
for (const [name, find] of Object.entries(relatives))
  windows.defineFunction(
    `window-${name}`,
    "&optional window",
    (image, window) => find(asValidWindow(image, window)) ?? NIL,
  );

/** The live windows in their cyclic order. The minibuffer's counts if that is asked for, or by default if it is in use. */
function cycleFrom(image: Image, start: Value, withMinibuffer: Value): Window[] {
  const layout = layoutOf(image);
  const counts = withMinibuffer === T || (withMinibuffer === NIL && layout.prompts.length > 0);
  const all = counts ? [...layout.leaves(), layout.minibuffer] : layout.leaves();
  const index = Math.max(0, all.indexOf(asLiveWindow(image, start)));
  return [...all.slice(index), ...all.slice(0, index)];
}

windows.defineFunction("window-list", "&optional frame minibuffer window", (image, _, minibuffer, start) =>
  listOf(cycleFrom(image, start, minibuffer)),
);
windows.defineFunction("window-list-1", "&optional window minibuffer frames", (image, start, minibuffer) =>
  listOf(cycleFrom(image, start, minibuffer)),
);
windows.defineFunction("next-window", "&optional window minibuffer frames", (image, start, minibuffer) => {
  const [first, second = first] = cycleFrom(image, start, minibuffer);
  return first === asWindow(image, start) ? second : first;
});
windows.defineFunction(
  "previous-window",
  "&optional window minibuffer frames",
  (image, start, minibuffer) => cycleFrom(image, start, minibuffer).at(-1) ?? NIL,
);

windows.defineFunction("select-window", "window &optional no-record", (image, given, noRecord) => {
  const [layout, window] = [layoutOf(image), asLiveWindow(image, given)];
  layout.select(window);
  if (noRecord === NIL) layout.touch(window);
  buffersOf(image).current = layout.bufferOf(window);
  return window;
});
windows.defineFunction("set-frame-selected-window", "frame window &optional no-record", (image, _, window, noRecord) =>
  image.call(el("select-window"), window, noRecord),
);
windows.defineFunction("window-use-time", "&optional window", (image, window) => asLiveWindow(image, window).useTime);
windows.defineFunction("window-bump-use-time", "&optional window", (image, window) => {
  layoutOf(image).touch(asLiveWindow(image, window));
  return NIL;
});

windows.defineFunction("window-buffer", "&optional window", (image, given) => {
  const window = asWindow(image, given);
  return window.isLive && layoutOf(image).bufferOf(window);
});
windows.defineFunction(
  "set-window-buffer",
  "window buffer-or-name &optional keep-margins",
  (image, given, designator, keepsMargins) => {
    const [window, buffer] = [asLiveWindow(image, given), liveBuffer(image, designator)];
    const shown = layoutOf(image).bufferOf(window);
    if (shown !== buffer) {
      if (window.state.dedication === T) throw error`Window is dedicated to ‘${shown.name ?? ""}’`;
      if (image.call(el("fboundp"), el("record-window-buffer")) !== NIL) image.call(el("record-window-buffer"), window);
      window.change({ dedication: NIL });
    }
    if (keepsMargins === NIL) window.change({ margins: [0, 0] });
    window.show(buffer);
    return NIL;
  },
);
windows.defineFunction("get-buffer-window", "&optional buffer-or-name frames", (image, designator) => {
  const buffer = designator === NIL ? currentBuffer(image) : image.call(el("get-buffer"), designator);
  return cycleFrom(image, NIL, NIL).find((window: Window) => layoutOf(image).bufferOf(window) === buffer) ?? NIL;
});

for (const name of ["window-point", "window-old-point"])
  windows.defineFunction(name, "&optional window", (image, window) =>
    layoutOf(image).pointOf(asLiveWindow(image, window)),
  );
windows.defineFunction("set-window-point", "window position", (image, given, position) => {
  const [layout, window] = [layoutOf(image), asLiveWindow(image, given)];
  const buffer = layout.bufferOf(window);
  if (window === layout.selected) buffer.point = buffer.clamp(asPosition(position));
  else window.change({ point: new Marker(buffer, asPosition(position)) });
  return position;
});

// A window shows the whole of its buffer, so it cannot be scrolled.
for (const edge of ["start", "end"] as const)
  windows.defineFunction(
    `window-${edge}`,
    "&optional window update",
    (image, window) => layoutOf(image).bufferOf(asLiveWindow(image, window))[edge],
  );

for (const [getter, setter, field] of [
  ["window-dedicated-p", "set-window-dedicated-p", "dedication"],
  ["window-display-table", "set-window-display-table", "displayTable"],
  ["window-combination-limit", "set-window-combination-limit", "combinationLimit"],
] as const) {
  windows.defineFunction(getter, "&optional window", (image, window) => asValidWindow(image, window).state[field]);
  windows.defineFunction(setter, "window value", (image, window, value) => {
    asValidWindow(image, window).change({ [field]: value });
    return value;
  });
}

for (const direction of ["prev", "next"] as const) {
  windows.defineFunction(
    `window-${direction}-buffers`,
    "&optional window",
    (image, window) => asLiveWindow(image, window).history[direction],
  );
  windows.defineFunction(`set-window-${direction}-buffers`, "window buffers", (image, window, buffers) => {
    asLiveWindow(image, window).history[direction] = buffers;
    return buffers;
  });
}
