// The compiled files of bundled modules. They come from the host, or else with a compiled file that needs them.
import { type Image, imageState } from "@situ-lisp/runtime/internal";

const embedded = imageState(() => new Map<string, Uint8Array>());

export function embedModule(image: Image, name: string, bytes: Uint8Array): void {
  embedded(image).set(name, bytes);
}

export function findBundledModule(image: Image, name: string): Uint8Array | undefined {
  return image.host.bundledModule?.(name) ?? embedded(image).get(name);
}
