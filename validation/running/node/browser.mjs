// A window and a document that do nothing, so that a page's scripts can run to their end.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";

const INERT_NAMES = `
  document navigator location history screen localStorage sessionStorage customElements
  addEventListener removeEventListener dispatchEvent requestAnimationFrame cancelAnimationFrame
  setInterval alert confirm prompt getComputedStyle matchMedia scrollTo
  innerWidth innerHeight outerWidth outerHeight devicePixelRatio
  Audio AudioContext CustomEvent DOMParser Element HTMLCanvasElement HTMLElement Image Option Path2D
  IntersectionObserver MutationObserver ResizeObserver OffscreenCanvas
  EventSource WebSocket Worker XMLHttpRequest`;
// Loops run until there is no such thing, and a promise waits for whatever has a `then`.
const ABSENT = { firstChild: null, lastChild: null, length: 0, then: undefined };

// Makes a stand-in for any object of a browser. Reading from it, calling it or constructing it gives
// another like it, and it keeps what is assigned. As a number it is NaN, so that nothing made up can
// get into a position unnoticed.
function inert() {
  const members = new Map([
    ...Object.entries(ABSENT),
    ["getItem", () => null],
    ["hasChildNodes", () => false],
    [Symbol.iterator, () => [].values()],
    [Symbol.toPrimitive, () => "inert"],
  ]);
  return new Proxy(function () {}.bind(), {
    get(_, key) {
      if (!members.has(key)) members.set(key, inert());
      return members.get(key);
    },
    set(_, key, value) {
      members.set(key, value);
      return true;
    },
    apply: inert,
    construct: inert,
  });
}

// Makes a `fetch` that reads the files in the page's folder. For anything else it waits for ever.
function localFetch(pageFile) {
  const folder = pathToFileURL(`${dirname(pageFile)}/`);
  return async (address) => {
    const url = new URL(String(address).replace(/^\/(?!\/)/, ""), folder);
    return url.href.startsWith(folder.href) ? new Response(readFileSync(url)) : new Promise(() => {});
  };
}

export function pretendToBeABrowser(page) {
  const define = (name, value) =>
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  for (const name of INERT_NAMES.trim().split(/\s+/)) define(name, inert());
  for (const name of ["window", "self"]) define(name, globalThis);
  for (const id of page?.ids ?? []) if (!(id in globalThis)) define(id, inert());
  define("fetch", page ? localFetch(page.file) : () => new Promise(() => {}));
  // A browser goes on after an error in a timer or a promise.
  for (const event of ["uncaughtException", "unhandledRejection"]) process.on(event, () => {});
}
