// Changing the tree of windows, and saving it to be put back.
import { NIL, T, type Value } from "@situ-lisp/reader";
import { Marker, type TextBuffer } from "../buffers/buffer.ts";
import { buffersOf, currentBuffer } from "../buffers/current-buffer.ts";
import { asFixnum } from "../support/arguments.ts";
import { error, wrongType } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { type Axis, asValidWindow, axisOf, type Layout, layoutOf, type Window, type WindowState } from "./window.ts";

export const splitting = new Section();

for (const kind of ["pixel", "total", "normal"] as const) {
  splitting.defineFunction(
    `window-new-${kind}`,
    "&optional window",
    (image, window) => asValidWindow(image, window).requested[kind],
  );
  splitting.defineFunction(`set-window-new-${kind}`, "window &optional size add", (image, window, size, adds) => {
    const { requested } = asValidWindow(image, window);
    requested[kind] = kind === "normal" ? size : asFixnum(size) + (adds === NIL ? 0 : asFixnum(requested[kind]));
    return requested[kind];
  });
}

splitting.defineFunction("window-resize-apply", "&optional frame horizontal", (image, _, horizontal) => {
  const [{ root }, axis] = [layoutOf(image), axisOf(horizontal)];
  if (root.requested.pixel !== root.state.size[axis] || !root.hasSoundRequests(axis)) return false;
  root.grantRequests(axis);
  return true;
});

// A line or a column is one pixel, so the totals are right already.
splitting.defineFunction("window-resize-apply-total", "&optional frame horizontal", () => true);

/** Puts a new parent above a window, and gives that. */
function enclose(layout: Layout, window: Window, axis: Axis, combinationLimit: Value): Window {
  const parent = layout.newWindow();
  layout.replace(window, parent);
  parent.change({ axis, combinationLimit });
  parent.adopt([window]);
  window.change({ share: { height: 1, width: 1 } });
  return parent;
}

splitting.defineFunction("split-window-internal", "window size side share", (image, given, size, side, share) => {
  const [layout, old] = [layoutOf(image), asValidWindow(image, given)];
  if (layout.isMinibuffer(old)) throw error`Attempt to split minibuffer window`;
  const axis = side === T || side === el("left") || side === el("right") ? "width" : "height";
  const standsApart = image.value(el("window-combination-limit")) === T;
  const outer = !standsApart && old.state.parent?.state.axis === axis ? old.state.parent : undefined;
  const siblings = outer?.state.children ?? [old];
  const total = siblings.reduce((sum: number, { requested }: Window) => sum + Number(requested.pixel), asFixnum(size));
  if (total !== (outer ?? old).state.size[axis] || !siblings.every((each: Window) => each.hasSoundRequests(axis)))
    throw error`Sum of sizes of old and new window don’t fit`;
  const [parent, added] = [outer ?? enclose(layout, old, axis, standsApart ? T : NIL), layout.newWindow()];
  added.change({ size: old.state.size });
  added.show(layout.bufferOf(old.isLive ? old : layout.selected));
  Object.assign(added.requested, { pixel: size, normal: share });
  const goesFirst = side === el("above") || side === el("left");
  parent.adopt(siblings.toSpliced(siblings.indexOf(old) + Number(!goesFirst), 0, added));
  for (const child of parent.state.children) child.grantRequests(axis);
  return added;
});

/** A window whose children follow one another as its parent's do gives them to the parent. */
function dissolve(window: Window): void {
  const { parent, children, axis, combinationLimit } = window.state;
  if (children.length === 0 || parent?.state.axis !== axis || combinationLimit !== NIL) return;
  parent.adopt(parent.state.children.flatMap((each: Window) => (each === window ? children : [each])));
  for (const child of children)
    child.change({ share: { ...child.state.share, [axis]: child.state.size[axis] / parent.state.size[axis] } });
  window.discard();
}

splitting.defineFunction("delete-window-internal", "&optional window", (image, given) => {
  const [layout, window] = [layoutOf(image), asValidWindow(image, given)];
  const { parent } = window.state;
  if (parent === undefined) throw error`Attempt to delete minibuffer or sole ordinary window`;
  const others = parent.state.children.filter((child: Window) => child !== window);
  parent.adopt(others);
  for (const other of others) other.grantRequests(parent.state.axis);
  for (const each of window.subtree()) each.discard();
  if (others.length === 1) {
    layout.replace(parent, others[0]);
    parent.discard();
    dissolve(others[0]);
  }
  if (!layout.selected.isLive) image.call(el("select-window"), layout.leaves()[0], T);
  return NIL;
});

splitting.defineFunction("delete-other-windows-internal", "&optional window root", (image, given, top) => {
  const [layout, window] = [layoutOf(image), asValidWindow(image, given)];
  const root = top === NIL ? layout.root : asValidWindow(image, top);
  if (!root.subtree().includes(window)) throw error`Specified root is not an ancestor of specified window`;
  const kept = window.subtree();
  const others = root.subtree().filter((each: Window) => !kept.includes(each));
  if (others.includes(layout.selected)) image.call(el("select-window"), kept.find(({ isLive }) => isLive) ?? NIL, T);
  layout.replace(root, window);
  for (const other of others) other.discard();
  dissolve(window);
  return NIL;
});

class WindowConfiguration extends OpaqueObject {
  constructor(
    /** The root comes first. */
    readonly states: ReadonlyMap<Window, WindowState>,
    readonly selected: Window,
    readonly current: TextBuffer,
  ) {
    super();
  }

  get typeName(): string {
    return "window-configuration";
  }

  describe(): string {
    return "window-configuration";
  }

  /** Point does not count. */
  override equals(other: Value): boolean {
    if (!(other instanceof WindowConfiguration) || other.states.size !== this.states.size) return false;
    const isAlike = ([window, { buffer, size }]: [Window, WindowState]): boolean => {
      const state = other.states.get(window);
      return state?.buffer === buffer && state?.size.height === size.height && state.size.width === size.width;
    };
    return other.selected === this.selected && other.current === this.current && [...this.states].every(isAlike);
  }
}

splitting.defineFunction("window-configuration-p", "object", (_, object) => object instanceof WindowConfiguration);
splitting.defineAlias("compare-window-configurations", "equal");

splitting.defineFunction("current-window-configuration", "&optional frame", (image) => {
  const layout = layoutOf(image);
  layout.selected.show(layout.bufferOf(layout.selected));
  const states = new Map(layout.root.subtree().map((window: Window) => [window, window.state]));
  return new WindowConfiguration(states, layout.selected, currentBuffer(image));
});

splitting.defineFunction(
  "set-window-configuration",
  "configuration &optional keep-frame keep-minibuffer",
  (image, saved) => {
    if (!(saved instanceof WindowConfiguration)) throw wrongType("window-configuration-p", saved);
    const [layout, { states, selected, current }] = [layoutOf(image), saved];
    // Point in the buffer that was current is not part of a configuration.
    const { point } = current;
    for (const window of layout.root.subtree()) window.discard();
    for (const [window, state] of states) window.state = state;
    [layout.root] = states.keys();
    layout.selected = selected;
    const buffer = layout.bufferOf(selected);
    if (buffer === current) selected.change({ point: new Marker(buffer, point) });
    buffer.point = buffer.clamp(selected.state.point.position);
    if (current.name !== undefined) buffersOf(image).current = current;
    return true;
  },
);
