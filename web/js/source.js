// Where an <fd-scope> gets its text: a lesson, a file, or the script inside it.

import { decode, lessonUrl } from "./engines.js";

/** The network has failed, so trying again may help. */
export class Unreachable extends Error {}

/** @param {Element} host */
const scriptIn = (host) => host.querySelector('script[type="text/fds"]');

/** @param {Element} host */
export const inlineSource = (host) => scriptIn(host)?.textContent ?? undefined;

/** @param {Element} host */
export const namesSource = (host) => host.matches("[lesson], [src]");

/**
 * @param {URL} url
 * @param {string} what
 */
async function fetchText(url, what) {
  const response = await fetch(url).catch(() => undefined);
  if (response?.ok) return decode(await response.arrayBuffer());
  const Kind = response && response.status < 500 ? Error : Unreachable;
  throw new Kind(`Cannot load ${what}${response ? ` (${response.status})` : ""}.`);
}

/**
 * Whether the parser has passed the end of the element's script, or of the element if it has none.
 * @param {Element} host
 */
function hasArrived(host) {
  /** @type {Node | null} */
  let node = scriptIn(host) ?? host;
  while (node && !node.nextSibling) node = node.parentNode;
  return node !== null || !host.isConnected || host.ownerDocument.readyState !== "loading";
}

/**
 * An `async` script can run while the page is still on its way.
 * @param {Element} host
 * @returns {Promise<void>}
 */
function arrival(host) {
  const page = host.ownerDocument;
  return new Promise((resolve) => {
    const check = () => {
      if (!hasArrived(host)) return;
      observer.disconnect();
      page.removeEventListener("readystatechange", check);
      resolve();
    };
    const observer = new MutationObserver(check);
    observer.observe(page, { childList: true, subtree: true });
    page.addEventListener("readystatechange", check);
    check();
  });
}

/** @param {Element} host */
export async function fetchSource(host) {
  const [lesson, src] = [host.getAttribute("lesson"), host.getAttribute("src")];
  if (lesson !== null) return fetchText(lessonUrl(lesson), `the lesson "${lesson}"`);
  if (src !== null) return fetchText(new URL(src, host.baseURI), `"${src}"`);
  await arrival(host);
  const inline = inlineSource(host);
  if (inline !== undefined) return inline;
  throw new Error('Give <fd-scope> a lesson, a src, or a <script type="text/fds"> inside it.');
}
