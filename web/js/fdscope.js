// The <fd-scope> element. This script is all that a page loads at first: the WebAssembly comes once,
// when a widget nears the screen or is asked for `ready`.

import { Editable } from "./editable.js";
import { anyEngine, fullEngine, mayBeProgram, needsFullEngine, siteUrl, whyNoEngine } from "./engines.js";
import { Base, FdRef, USE, colourRefs, place } from "./refs.js";
import { makeRoom, showChildren, showFailure } from "./shadow.js";
import { Unreachable, fetchSource, inlineSource, namesSource } from "./source.js";

/** @typedef {import("./shadow.js").Engine} Engine */
/** @typedef {import("../types/fdscope.js").Player} Player */
/** @typedef {ReturnType<Engine["mount"]>} Widget */

/** How far from the screen a widget begins to load, and how far onto it it must be to play, in pixels. */
const NEAR = 300;
const WELL_IN = 60;
const SETTINGS = ["view", "from", "to", "detail", "panes", "story", "figure", "site"];

/** @implements {Player} */
export class FdScope extends Base {
  static observedAttributes = ["lesson", "src", "step", "editable", "dtrace", ...SETTINGS];

  #root = this.attachShadow({ mode: "open" });
  /** @type {{ engine: Engine, widget: Widget, home: HTMLElement } | undefined} */
  #mounted;
  /** @type {Editable | undefined} */
  #editable;
  /** The text that was set as `source`, or typed. It wins over the attributes. @type {string | undefined} */
  #given;
  /** The text that they, or the script inside, last gave. @type {string | undefined} */
  #fetched;
  /** The present run, from when it is first wanted. @type {Promise<void> | undefined} */
  #ready;
  /** Counts runs, so that one that is overtaken can tell. */
  #run = 0;
  /** Ends the wait of a run that is not on screen yet. @type {((problem?: string) => void) | undefined} */
  #settle;
  #playable = false;
  /** The network failed the present run, so the next use tries again. */
  #isCutOff = false;
  #inSight = false;
  /** Where the next run opens, in place of the attribute `step`. @type {string | undefined} */
  #openAt;
  /** @type {{ disconnect: () => void }[]} */
  #observers = [];

  constructor() {
    super();
    showChildren(this.#root);
  }

  connectedCallback() {
    // A property that was set before this class was defined hides its accessor.
    for (const name of ["source", "step"].filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#observe();
    // An observer first speaks after a frame, which a widget that is in sight need not wait for.
    queueMicrotask(() => {
      const { top, bottom, width } = this.getBoundingClientRect();
      if (width && bottom > 0 && top < innerHeight && this.#hasSource()) this.#start();
    });
  }

  disconnectedCallback() {
    for (const observer of this.#observers.splice(0)) observer.disconnect();
    // An element that is only being moved is back before this runs.
    queueMicrotask(() => this.isConnected || this.#putAway());
  }

  /** Style sheets belong to one document. */
  adoptedCallback() {
    this.#putAway();
  }

  /**
   * @param {string} name
   * @param {string | null} old
   * @param {string | null} value
   */
  attributeChangedCallback(name, old, value) {
    if (name === "step") {
      this.#openAt = undefined;
      if (this.#ready && value !== null) this.seek(value || 0);
    } else if (name === "lesson" || name === "src") {
      if (value !== old) this.#restart(undefined);
    } else if (name === "editable" || name === "dtrace") {
      if (this.#ready && value !== old) this.#restart(this.#given);
    } else {
      this.#configure();
    }
  }

  /** The scenario's text. Setting it starts a new run. */
  get source() {
    return this.#given ?? this.#fetched ?? inlineSource(this) ?? "";
  }

  set source(text) {
    this.#restart(String(text));
  }

  /** The step on screen, from 0. @returns {number} */
  get step() {
    return this.#playable ? (this.#mounted?.widget.step() ?? 0) : 0;
  }

  /** @param {number | string} step */
  set step(step) {
    this.seek(step);
  }

  /** How many steps the run has. */
  get steps() {
    return this.#playable ? (this.#mounted?.widget.steps() ?? 0) : 0;
  }

  /** Resolves once the present source is on screen, and is rejected if it cannot be used. */
  get ready() {
    return this.#start();
  }

  next() {
    this[USE]((widget) => widget.next());
  }

  previous() {
    this[USE]((widget) => widget.previous());
  }

  /** @param {number | string} step Any step, hidden or not, or a mark's name. */
  seek(step) {
    const goal = place(step);
    if (!goal) return;
    // A framework sets properties in any order, so the source may be yet to come.
    if (!this.#playable && (!this.#ready || !this.#hasSource())) this.#openAt = goal;
    else this[USE]((widget) => widget.seek(goal));
    queueMicrotask(() => this.#hasSource() && this.#start());
  }

  play() {
    this[USE]((widget) => widget.play(true));
  }

  pause() {
    this[USE]((widget) => widget.play(false));
  }

  /**
   * Acts now, or as soon as the run is ready.
   * @param {(widget: Widget) => void} act
   */
  [USE](act) {
    const ready = this.#start();
    const run = this.#run;
    const attempt = () => this.#mounted && run === this.#run && act(this.#mounted.widget);
    if (this.#playable) attempt();
    else ready.then(attempt, () => {});
  }

  #hasSource() {
    return this.#given !== undefined || namesSource(this) || inlineSource(this) !== undefined;
  }

  #observe() {
    const { IntersectionObserver } = this.ownerDocument.defaultView ?? window;
    /** @type {(margin: number, told: (isIn: boolean) => void) => IntersectionObserver} */
    const watch = (margin, told) => {
      const options = { rootMargin: `${margin}px 0px` };
      const observer = new IntersectionObserver((entries) => told(entries[entries.length - 1].isIntersecting), options);
      observer.observe(this);
      return observer;
    };
    const near = watch(NEAR, (isNear) => isNear && this.#start());
    const inSight = watch(-WELL_IN, (isIn) => {
      this.#inSight = isIn;
      this.#mounted?.widget.setOffScreen(!isIn);
    });
    const children = new MutationObserver(() => this.#noticeScript());
    children.observe(this, { childList: true, characterData: true, subtree: true });
    this.#observers = [near, inSight, children];
    this.#noticeScript();
  }

  /** The script inside may have come, or changed. */
  #noticeScript() {
    const inline = inlineSource(this);
    const isNews = inline !== undefined && inline !== this.#fetched && this.#given === undefined && !namesSource(this);
    if (isNews && (this.#ready || this.#fetched !== undefined)) this.#restart(undefined);
  }

  /** Frees the player, and keeps what it needs to come back as it was. */
  #putAway() {
    if (this.#playable) this.#openAt = String(this.step);
    this.#abandon();
    this.#unmount();
    showChildren(this.#root);
  }

  #abandon() {
    this.#run += 1;
    this.#ready = undefined;
    this.#playable = this.#isCutOff = false;
    this.#settle?.();
    this.#settle = undefined;
    this.#mounted?.widget.fail("");
  }

  /** @param {string | undefined} given */
  #restart(given) {
    const wanted = this.#ready !== undefined;
    // A step of the old text means nothing in the new.
    if (this.#fetched !== undefined) this.#openAt = undefined;
    this.#abandon();
    [this.#given, this.#fetched] = [given, undefined];
    if (wanted) this.#start();
  }

  /** @returns {Promise<void>} */
  #start() {
    if (this.#isCutOff) this.#abandon();
    if (!this.#ready) {
      this.#ready = this.#load(this.#run);
      // The error is on screen, so a page that never asks for `ready` has missed nothing.
      this.#ready.catch(() => {});
    }
    return this.#ready;
  }

  /**
   * @param {number} run
   * @param {boolean} isRetry The small engine has found errors in what may be a program.
   * @returns {Promise<void>}
   */
  async #load(run, isRetry = false) {
    const source = Promise.resolve(this.#given ?? this.#fetched ?? fetchSource(this));
    // Nearly every lesson plays on the small engine, so that need not wait for the text.
    if (this.matches("[lesson]:not([editable])")) anyEngine().catch(() => {});
    const isAskedFor = isRetry || this.hasAttribute("editable") || this.hasAttribute("dtrace");
    const needsFull = source.then(needsFullEngine, () => false).then((is) => is || isAskedFor);
    const engine = needsFull.then(async (full) => (full ? fullEngine() : anyEngine()));
    const [text, loaded] = await Promise.allSettled([source, engine]);
    if (run !== this.#run) return this.#ready;
    if (loaded.status === "rejected") throw this.#cutOff(whyNoEngine(loaded.reason), loaded.reason);
    if (text.status === "rejected" && text.reason instanceof Unreachable) throw this.#cutOff(text.reason.message, text.reason);

    if (text.status === "fulfilled") this.#fetched = text.value;
    const widget = this.#mount(loaded.value);
    /** @type {Promise<string | undefined>} */
    const settled = new Promise((resolve) => (this.#settle = resolve));
    const step = this.#openAt ?? place(this.getAttribute("step"));
    if (text.status === "fulfilled") widget.load(text.value, this, step, (problem) => this.#settle?.(problem));
    else this.#settle?.(text.reason.message);
    const problem = await settled;
    if (run !== this.#run) return this.#ready;
    if (problem && !(await needsFull) && mayBeProgram(this.source)) return this.#load(run, true);
    if (problem) {
      widget.fail(problem);
      throw new Error(problem);
    }
    this.#openAt = undefined;
    colourRefs(this);
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (this.hasAttribute("autoplay") && !still) widget.play(true);
  }

  /**
   * @param {string} message
   * @param {unknown} cause
   */
  #cutOff(message, cause) {
    const again = Object.assign(document.createElement("button"), { textContent: "Try again", onclick: () => this.#start() });
    this.#unmount();
    showFailure(this.#root, message, " ", again);
    this.#isCutOff = true;
    return new Error(message, { cause });
  }

  #unmount() {
    this.#mounted?.widget.destroy();
    this.#editable?.destroy();
    this.#mounted = this.#editable = undefined;
  }

  /** @param {Engine} engine */
  #mount(engine) {
    if (engine !== this.#mounted?.engine) this.#unmount();
    if (!this.#mounted) {
      const home = makeRoom(this.#root, engine);
      const widget = engine.mount(home, (json) => {
        // Listeners run outside the engine, which they may call back into.
        const run = this.#run;
        queueMicrotask(() => run === this.#run && this.#shown(json));
      });
      widget.setOffScreen(!this.#inSight);
      this.#mounted = { engine, widget, home };
    }
    this.#configure();
    this.#offerEditor(this.#mounted.home);
    return this.#mounted.widget;
  }

  /** @param {HTMLElement} home */
  #offerEditor(home) {
    if (!this.hasAttribute("editable")) {
      this.#editable?.destroy();
      this.#editable = undefined;
    } else if (this.#editable) {
      this.#editable.set(this.source);
    } else {
      this.#editable = new Editable(home, this.source, { typed: (text) => (this.#given = text), paused: () => this.#runTyped() });
    }
  }

  #runTyped() {
    this.#mounted?.widget.edit(this.source, (errors) => {
      this.#editable?.showErrors(errors);
      if (!errors) this.#ready = Promise.resolve();
    });
    this.#configure();
  }

  /** @param {string | undefined} json */
  #shown(json) {
    if (!this.#settle) return;
    this.#playable = true;
    this.#settle();
    if (json === undefined) return;
    this.dispatchEvent(new CustomEvent("fdscope-step", { detail: JSON.parse(json), bubbles: true, composed: true }));
  }

  #configure() {
    const [from, to] = [place(this.getAttribute("from")), place(this.getAttribute("to"))];
    const lesson = this.#given === undefined ? this.getAttribute("lesson") : null;
    this.#mounted?.widget.configure(this, from, to, this.#site(), lesson);
  }

  /** Where a figure's link leads. It is always a web address, whatever the attribute says. */
  #site() {
    const link = Object.assign(this.ownerDocument.createElement("a"), { href: this.getAttribute("site") ?? siteUrl() });
    return link.protocol.startsWith("http") ? link.href.replace(/#.*/, "") : siteUrl();
  }
}

for (const [name, element] of Object.entries({ "fd-scope": FdScope, "fd-ref": FdRef })) {
  if (globalThis.customElements && !customElements.get(name)) customElements.define(name, element);
}
