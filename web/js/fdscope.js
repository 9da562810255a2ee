// The <fd-scope> element. This file is all that a page loads at first: the WebAssembly comes once,
// when a widget nears the screen or is asked for `ready`.

import { anyEngine, decode, fullEngine, lessonUrl, loadEditor, mayBeTrace, whyNoEngine } from "./engines.js";

/** @typedef {import("./engines.js").SmallEngine | import("./engines.js").FullEngine} Engine */
/** @typedef {import("../types/fdscope.js").Player} Player */
/** @typedef {ReturnType<Engine["mount"]>} Widget */

/** How long typing must pause before the text is run, in milliseconds. */
const TYPING_PAUSE = 300;
/** How far from the screen a widget begins to load, in pixels. */
const NEAR = 300;
const HOST_STYLES = `
  :host { display: block; min-height: 1px; color-scheme: light dark }
  :host([hidden]) { display: none }
  :host([theme="light"]) { color-scheme: light }
  :host([theme="dark"]) { color-scheme: dark }`;
/** Each sheet is parsed once, however many widgets there are. @type {Map<Engine | undefined, CSSStyleSheet>} */
const sheets = new Map();

/**
 * Replaces all that is in `root`, and styles it for `engine`.
 * @param {ShadowRoot} root
 * @param {Engine | undefined} engine
 * @param {(Node | string)[]} children
 */
function fill(root, engine, ...children) {
  const css = () => HOST_STYLES + (engine?.styles() ?? "");
  root.replaceChildren(...children);
  // Safari before 16.4 cannot adopt a sheet. Others do, since a strict Content-Security-Policy forbids a <style>.
  if (!root.adoptedStyleSheets) return root.append(Object.assign(document.createElement("style"), { textContent: css() }));
  const sheet = sheets.get(engine) ?? new CSSStyleSheet();
  if (!sheets.has(engine)) sheet.replaceSync(css());
  sheets.set(engine, sheet);
  root.adoptedStyleSheets = [sheet];
}

/**
 * @param {URL} url
 * @param {string} what
 */
async function fetchText(url, what) {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`Cannot load ${what}${response ? ` (${response.status})` : ""}.`);
  return decode(await response.arrayBuffer());
}

/**
 * A step's number or a mark's name, as the engine takes it. It ignores a name that is no mark's.
 * @param {unknown} value
 */
function place(value) {
  const number = typeof value === "number" ? value : Number.parseFloat(String(value));
  if (Number.isNaN(number)) return typeof value === "string" ? value.trim() : "";
  return String(Math.trunc(Math.min(Math.max(number, 0), 2 ** 31 - 1)));
}

/** A server that renders a page imports this too, and has no DOM. @type {typeof HTMLElement} */
const Base = globalThis.HTMLElement ?? Object;

/** @implements {Player} */
export class FdScope extends Base {
  static observedAttributes = ["lesson", "src", "view", "step", "from", "to", "detail", "panes", "story", "editable"];

  #root = this.attachShadow({ mode: "open" });
  /** @type {Widget | undefined} */
  #widget;
  /** @type {Engine | undefined} */
  #engine;
  /** @type {Promise<ReturnType<typeof import("./fdscope-editor.js").createEditor>> | undefined} */
  #editor;
  /** The text that was last typed into the editor. @type {string | undefined} */
  #typed;
  /** The text that was set as `source`, or that was last loaded. @type {string | undefined} */
  #source;
  /** The present run, from when it is first wanted. @type {Promise<void> | undefined} */
  #ready;
  /** Counts runs, so that one that is overtaken can tell. */
  #run = 0;
  /** Ends the wait of a run that is not on screen yet. @type {((problem?: string) => void) | undefined} */
  #settle;
  #playable = false;
  #near = false;
  /** Where to open after the element has been out of the page. @type {number | undefined} */
  #resumeAt;

  #observer = new IntersectionObserver(
    (entries) => {
      this.#near = entries[entries.length - 1].isIntersecting;
      this.#widget?.setOffScreen(!this.#near);
      if (this.#near) this.#start();
    },
    { rootMargin: `${NEAR}px` },
  );

  constructor() {
    super();
    fill(this.#root, undefined, document.createElement("slot"));
  }

  connectedCallback() {
    // A property that was set before this class was defined hides its accessor.
    for (const name of ["source", "step"].filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#observer.observe(this);
    // The observer first speaks after a frame, which a widget that is in sight need not wait for.
    queueMicrotask(() => {
      const { top, bottom, width } = this.getBoundingClientRect();
      if (width && bottom > 0 && top < innerHeight && (this.source || this.matches("[lesson], [src]"))) this.#start();
    });
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    // An element that is only being moved is back before this runs.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#resumeAt = this.#playable ? this.step : undefined;
      this.#abandon();
      this.#unmount();
      fill(this.#root, undefined, document.createElement("slot"));
    });
  }

  /**
   * @param {string} name
   * @param {string | null} old
   * @param {string | null} value
   */
  attributeChangedCallback(name, old, value) {
    if (name === "step") {
      if (this.#ready && value !== null) this.seek(value || 0);
    } else if (name === "lesson" || name === "src") {
      if (value !== old) this.#restart(undefined);
    } else if (name === "editable") {
      if (this.#ready) this.#restart(this.#source);
    } else {
      this.#configure();
    }
  }

  /** The scenario's text. Setting it starts a new run. */
  get source() {
    return this.#source ?? this.#inlineSource() ?? "";
  }

  set source(text) {
    this.#restart(String(text));
  }

  /** The step on screen, from 0. @returns {number} */
  get step() {
    return this.#playable ? (this.#widget?.step() ?? 0) : 0;
  }

  /** @param {number | string} step */
  set step(step) {
    this.seek(step);
  }

  /** How many steps the run has. */
  get steps() {
    return this.#playable ? (this.#widget?.steps() ?? 0) : 0;
  }

  /** Resolves once the present source is on screen, and is rejected if it cannot be used. */
  get ready() {
    return this.#start();
  }

  next() {
    this.#command((widget) => widget.next());
  }

  previous() {
    this.#command((widget) => widget.previous());
  }

  /** @param {number | string} step Any step, hidden or not, or a mark's name. */
  seek(step) {
    const goal = place(step);
    if (goal) this.#command((widget) => widget.seek(goal));
  }

  play() {
    this.#command((widget) => widget.play(true));
  }

  pause() {
    this.#command((widget) => widget.play(false));
  }

  /**
   * Acts now, or as soon as the run is ready.
   * @param {(widget: Widget) => void} act
   */
  #command(act) {
    const ready = this.#start();
    const run = this.#run;
    const attempt = () => this.#widget && run === this.#run && act(this.#widget);
    if (this.#playable) attempt();
    else ready.then(attempt, () => {});
  }

  #abandon() {
    this.#run += 1;
    this.#ready = undefined;
    this.#playable = false;
    this.#settle?.();
    this.#settle = undefined;
    this.#widget?.fail("");
  }

  /** @param {string | undefined} source */
  #restart(source) {
    const wanted = this.#ready !== undefined;
    this.#abandon();
    this.#source = source;
    this.#resumeAt = undefined;
    if (wanted) this.#start();
  }

  #start() {
    if (!this.#ready) {
      this.#ready = this.#load(this.#run);
      // The error is on screen, so a page that never asks for `ready` has missed nothing.
      this.#ready.catch(() => {});
    }
    return this.#ready;
  }

  /**
   * @param {number} run
   * @returns {Promise<void>}
   */
  async #load(run) {
    const source = this.#fetchSource();
    // Nearly every lesson plays on the small engine, so that need not wait for the text.
    if (this.matches("[lesson]:not([editable])")) anyEngine().catch(() => {});
    const needsFull = source.then(mayBeTrace, () => false).then((trace) => trace || this.hasAttribute("editable"));
    const engine = needsFull.then(async (full) => (full ? fullEngine() : anyEngine()));
    const [text, loaded] = await Promise.allSettled([source, engine]);
    if (run !== this.#run) return this.#ready;
    if (loaded.status === "rejected") {
      const message = whyNoEngine(loaded.reason);
      fill(this.#root, undefined, document.createElement("slot"), message);
      throw new Error(message, { cause: loaded.reason });
    }
    const widget = this.#mount(loaded.value);
    /** @type {Promise<string | undefined>} */
    const settled = new Promise((resolve) => (this.#settle = resolve));
    if (text.status === "fulfilled") this.#source = text.value;
    this.#offerEditor();
    const step = place(this.#resumeAt ?? this.getAttribute("step"));
    if (text.status === "fulfilled") widget.load(text.value, step, (problem) => this.#settle?.(problem));
    else this.#settle?.(text.reason.message);
    const problem = await settled;
    if (run !== this.#run) return this.#ready;
    if (problem) {
      widget.fail(problem);
      throw new Error(problem);
    }
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (this.hasAttribute("autoplay") && !still) widget.play(true);
  }

  #inlineSource() {
    return this.querySelector('script[type="text/fds"]')?.textContent ?? undefined;
  }

  async #fetchSource() {
    if (this.#source !== undefined) return this.#source;
    const [lesson, src] = [this.getAttribute("lesson"), this.getAttribute("src")];
    if (lesson !== null) return fetchText(lessonUrl(lesson), `the lesson "${lesson}"`);
    if (src !== null) return fetchText(new URL(src, document.baseURI), `"${src}"`);
    const inline = this.#inlineSource();
    if (inline !== undefined) return inline;
    throw new Error('Give <fd-scope> a lesson, a src, or a <script type="text/fds"> inside it.');
  }

  #unmount() {
    this.#widget?.destroy();
    this.#editor?.then((editor) => editor.destroy());
    this.#widget = this.#editor = undefined;
  }

  #offerEditor() {
    const [text, wanted] = [this.#source ?? "", this.hasAttribute("editable")];
    this.#root.querySelector(".editable")?.toggleAttribute("hidden", !wanted);
    if (text !== this.#typed) this.#editor?.then((editor) => editor.set(text));
    if (!wanted || this.#editor) return;
    const home = this.#root.appendChild(Object.assign(document.createElement("div"), { className: "editable" }));
    let pause = 0;
    /** @param {string} typed */
    const changed = (typed) => {
      clearTimeout(pause);
      pause = window.setTimeout(() => (this.source = this.#typed = typed), TYPING_PAUSE);
    };
    const parts = Promise.all([loadEditor(), fullEngine()]);
    this.#editor = parts.then(([{ createEditor }, engine]) => createEditor(home, engine, text, changed));
  }

  /** @param {Engine} engine */
  #mount(engine) {
    if (engine !== this.#engine) this.#unmount();
    if (!this.#widget) {
      const home = document.createElement("div");
      this.#engine = engine;
      fill(this.#root, engine, home);
      this.#widget = engine.mount(home, (json) => {
        // Listeners run outside the engine, which they may call back into.
        const run = this.#run;
        queueMicrotask(() => run === this.#run && this.#shown(json));
      });
      this.#widget.setOffScreen(!this.#near);
      this.#configure();
    }
    return this.#widget;
  }

  /** @param {string | undefined} json */
  #shown(json) {
    if (!this.#settle) return;
    this.#playable = true;
    this.#settle?.();
    if (json === undefined) return;
    this.dispatchEvent(new CustomEvent("fdscope-step", { detail: JSON.parse(json), bubbles: true, composed: true }));
  }

  #configure() {
    /** @param {string} name */
    const get = (name) => this.getAttribute(name);
    const [from, to] = [place(get("from")), place(get("to"))];
    this.#widget?.configure(get("view") ?? "", get("detail") ?? "", from, to, get("panes"), this.hasAttribute("story"));
  }
}

if (globalThis.customElements && !customElements.get("fd-scope")) customElements.define("fd-scope", FdScope);
