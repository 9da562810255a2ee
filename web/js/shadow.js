// The shadow root of an <fd-scope>, and its styles.

/** @typedef {import("./engines.js").SmallEngine | import("./engines.js").FullEngine} Engine */

// `.room` takes nothing that the page's text would hand down. Its track makes it as wide as it may be, even in a parent
// that shrinks to its content. `.waiting` keeps a likely height for an element that was given none.
const HOST_STYLES = `
  :host { display: block; min-width: 0; max-width: 100%; min-height: 1px; break-inside: avoid; color-scheme: light dark }
  :host([hidden]) { display: none }
  :host([theme="light"]) { color-scheme: light }
  :host([theme="dark"]) { color-scheme: dark }
  .room { all: initial; direction: ltr; color-scheme: inherit; pointer-events: inherit; visibility: inherit }
  .room { -webkit-print-color-adjust: exact; print-color-adjust: exact }
  .room, .waiting { display: grid; grid-template: minmax(0, 1fr) / minmax(0, 100vw); height: 100% }
  .waiting { overflow: hidden }
  .waiting slot { display: block; grid-area: 1 / 1 }
  .waiting::before { grid-area: 1 / 1; height: 720px; content: "" }
  :host([figure]) .waiting::before { height: 440px }
  @media print { .waiting::before { display: none } }`;

/** A sheet is parsed once for each document. @type {WeakMap<Document, Map<string, CSSStyleSheet>>} */
const sheets = new WeakMap();

/**
 * Replaces all that is in `root`.
 * @param {ShadowRoot} root
 * @param {string} css
 * @param {(Node | string)[]} children
 */
export function fill(root, css, ...children) {
  const home = root.ownerDocument;
  root.replaceChildren(...children);
  // Safari before 16.4 cannot adopt a sheet. Others do, since a strict Content-Security-Policy forbids a <style>.
  if (!root.adoptedStyleSheets || !home.defaultView) {
    root.append(Object.assign(home.createElement("style"), { textContent: css }));
    return;
  }
  const known = sheets.get(home) ?? new Map();
  const sheet = known.get(css) ?? new home.defaultView.CSSStyleSheet();
  if (!known.has(css)) sheet.replaceSync(css);
  sheets.set(home, known.set(css, sheet));
  root.adoptedStyleSheets = [sheet];
}

/**
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function div(className, ...children) {
  const made = Object.assign(document.createElement("div"), { className });
  made.append(...children);
  return made;
}

/**
 * Shows the element's own children, in the room that its player will take.
 * @param {ShadowRoot} root
 */
export const showChildren = (root) => fill(root, HOST_STYLES, div("waiting", document.createElement("slot")));

/**
 * Shows them with a word on why there is no player.
 * @param {ShadowRoot} root
 * @param {(Node | string)[]} words
 */
export const showFailure = (root, ...words) => fill(root, HOST_STYLES, div("", ...words), document.createElement("slot"));

/**
 * Gives the place for a player.
 * @param {ShadowRoot} root
 * @param {Engine} engine
 */
export function makeRoom(root, engine) {
  const home = div("home");
  fill(root, HOST_STYLES + engine.styles(), div("room", home));
  return home;
}
