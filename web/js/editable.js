// The editor under an `editable` widget, and the errors in its text.

import { fullEngine, loadEditor } from "./engines.js";
import { div } from "./shadow.js";

/** How long typing must pause before the text is run, in milliseconds. */
const TYPING_PAUSE = 300;

export class Editable {
  #errors = Object.assign(div("errors"), { role: "alert" });
  #box = div("editable");
  #pause = 0;
  #editor;
  #player;

  /**
   * @param {HTMLElement} player What it goes under.
   * @param {string} text
   * @param {{ typed: (text: string) => void, paused: () => void }} listener
   */
  constructor(player, text, listener) {
    this.#player = player;
    const place = div("");
    this.#box.append(place, this.#errors);
    player.after(this.#box);
    /** @param {string} typed */
    const changed = (typed) => {
      // Another run may need another height, which would move the editor under the reader's hands.
      player.style.height ||= `${player.getBoundingClientRect().height}px`;
      listener.typed(typed);
      clearTimeout(this.#pause);
      this.#pause = window.setTimeout(listener.paused, TYPING_PAUSE);
    };
    const parts = Promise.all([loadEditor(), fullEngine()]);
    this.#editor = parts.then(
      ([{ createEditor }, engine]) => createEditor(place, engine, text, changed),
      () => this.showErrors("The editor could not be loaded."),
    );
  }

  /** @param {string} text One that was not typed here. */
  set(text) {
    clearTimeout(this.#pause);
    this.showErrors("");
    this.#player.style.height = "";
    this.#editor.then((editor) => editor?.set(text));
  }

  /**
   * @param {string} lines
   * @returns {undefined}
   */
  showErrors(lines) {
    this.#errors.textContent = lines;
  }

  destroy() {
    clearTimeout(this.#pause);
    this.#player.style.height = "";
    this.#box.remove();
    this.#editor.then((editor) => editor?.destroy());
  }
}
