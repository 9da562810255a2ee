// Starts the site, and does for it what `web/src/site/host.rs` declares.

import { fullEngine, loadEditor, whyNoEngine } from "./engines.js";
import { acceptFiles, base64, chooseFiles, copy, download, downloadPlayer, downloadPng, print } from "./files.js";
import { explainTerms } from "./terms.js";

const root = /** @type {HTMLElement} */ (document.getElementById("site"));
/** The text that is open. */
let guarded = "";

/**
 * The editor is still loading when this returns, so what is asked of it waits its turn.
 * @param {Element} parent
 * @param {string} text
 * @param {(text: string) => void} changed
 */
function edit(parent, text, changed) {
  const parts = Promise.all([loadEditor(), fullEngine()]);
  const editor = parts.then(([{ createEditor }, engine]) => createEditor(parent, engine, text, typed));
  editor.catch(() => (parent.textContent = "The editor could not be loaded."));
  // Someone who has pressed Edit means to type. On a touch screen that would raise the keyboard unasked.
  const opener = document.querySelector("header button:focus");
  if (opener && matchMedia("(pointer: fine)").matches) {
    editor.then((editor) => opener.matches(":focus") && editor.focus()).catch(() => {});
  }
  /** What has been typed comes back from the page, perhaps after more has been. @type {string[]} */
  const echoes = [];
  /** @param {string} text */
  const typed = (text) => {
    echoes.push(text);
    changed(text);
  };
  return {
    set: (/** @type {string} */ text) => {
      const echo = echoes.lastIndexOf(text);
      echoes.splice(0, echo < 0 ? echoes.length : echo + 1);
      if (echo < 0) editor.then((editor) => echoes.length || editor.set(text));
    },
    go: (/** @type {number} */ line, /** @type {number} */ column) => editor.then((editor) => editor.go(line, column)),
    mark: (/** @type {string} */ json) => editor.then((editor) => editor.mark(json)),
    destroy: () => editor.then((editor) => editor.destroy()),
  };
}

/** @param {boolean} on */
function present(on) {
  // A phone may have no full screen, and then the page's own layout does.
  if (on) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

/** @param {string} message */
function giveUp(message) {
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: message });
  notice.setAttribute("role", "alert");
  const save = Object.assign(document.createElement("button"), { textContent: "Save the text" });
  save.onclick = () => download("scenario.fds", "text/plain", guarded);
  const home = Object.assign(document.createElement("a"), { href: "./", textContent: "Start again" });
  notice.append(" ", ...(guarded ? [save, " "] : []), home);
  root.replaceChildren(notice);
}

Object.assign(globalThis, {
  fdscopeHost: {
    ...{ base64, chooseFiles, copy, download, downloadPlayer, downloadPng, edit, present, print },
    guard: (/** @type {string} */ text) => (guarded = text),
  },
});

/** A panic in the core, or its running out of memory, is a trap. @param {unknown} error */
function noteTrap(error) {
  const isTrap = typeof WebAssembly === "object" && error instanceof WebAssembly.RuntimeError;
  if (isTrap) giveUp("fdscope has stopped, through a fault of its own. Your text is safe.");
}
addEventListener("error", (event) => noteTrap(event.error));
addEventListener("unhandledrejection", (event) => noteTrap(event.reason));

const unpresent = () => dispatchEvent(new Event("fdscope-unpresent"));
document.addEventListener("fullscreenchange", () => document.fullscreenElement || unpresent());
addEventListener("keydown", (event) => {
  if (!document.querySelector(".presenting")) return;
  if (event.key === "Escape") unpresent();
  // A clicker's "start the show" button would reload the page.
  if (event.key === "F5") event.preventDefault();
});

// The first screen has something to read and to look at while the engine loads.
const poster = /** @type {HTMLTemplateElement} */ (document.getElementById("first-screen"));
if (["", "#v=1"].includes(location.hash)) root.replaceChildren(poster.content);

const started = fullEngine().then((engine) => engine.startSite(root), (error) => giveUp(whyNoEngine(error)));
acceptFiles(started);
await started;
explainTerms(document.body);
navigator.serviceWorker?.register("offline.js").catch(() => {});
