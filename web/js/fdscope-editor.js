// CodeMirror, with colours, completion and errors from the core. It is loaded only when asked for.

import { autocompletion, completeFromList } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { linter } from "@codemirror/lint";
import { Annotation, EditorState } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, keymap, lineNumbers } from "@codemirror/view";

/** @typedef {import("./engines.js").FullEngine} Engine */

/** A longer text gets its errors only from the run, since reading it twice would be felt. */
const MOST_LINTED = 1 << 20;
const LONGEST_COLOURED = 2000;
/** Marks a change that the user did not type. */
const outside = Annotation.define();

const theme = EditorView.theme({
  "&": {
    height: "38dvh",
    border: "1px solid var(--_line)",
    borderRadius: "8px",
    overflow: "hidden",
    background: "var(--_paper)",
    color: "var(--_ink)",
    fontSize: "13px",
  },
  // Any smaller, and a phone would zoom in on it.
  "@media (pointer: coarse)": { "&": { fontSize: "16px" } },
  "&.cm-focused": { outline: "2px solid var(--_ascent)" },
  ".cm-scroller": { fontFamily: 'var(--fds-mono, ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace)' },
  ".cm-content": { caretColor: "var(--_ink)" },
  ".cm-gutters, .cm-tooltip": { background: "var(--_panel)", color: "var(--_muted)", borderColor: "var(--_shade)" },
  ".cm-tooltip": { color: "var(--_ink)" },
  ".fds-call": { color: "var(--_ascent)" },
  ".fds-string": { color: "var(--_descent)" },
  ".fds-constant": { color: "var(--_now-ink)" },
  ".fds-keyword": { color: "var(--_followed)" },
  ".fds-comment, .fds-prose": { color: "var(--_muted)" },
});

/** @param {Engine} engine */
function colours(engine) {
  /** @param {EditorView} view */
  const paint = ({ state: { doc }, viewport }) => {
    const marks = [];
    for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
      const line = doc.line(number);
      for (const [from, to, kind] of line.length < LONGEST_COLOURED ? JSON.parse(engine.highlight(line.text)) : []) {
        marks.push(Decoration.mark({ class: `fds-${kind}` }).range(line.from + from, line.from + to));
      }
    }
    return Decoration.set(marks);
  };
  return ViewPlugin.define(
    (view) => {
      const plugin = {
        marks: paint(view),
        /** @param {import("@codemirror/view").ViewUpdate} update */
        update(update) {
          if (update.docChanged || update.viewportChanged) plugin.marks = paint(update.view);
        },
      };
      return plugin;
    },
    { decorations: (plugin) => plugin.marks },
  );
}

/**
 * @param {import("@codemirror/state").Text} doc
 * @param {number} number
 * @param {number} column In characters, from 1.
 */
function offset(doc, number, column) {
  const line = doc.line(Math.min(number, doc.lines));
  return line.from + [...line.text].slice(0, column - 1).join("").length;
}

/** @param {Engine} engine */
const errors = (engine) =>
  linter(
    ({ state }) => {
      /** @type {[number, number, string][]} */
      const found = state.doc.length < MOST_LINTED ? JSON.parse(engine.problems(state.doc.toString())) : [];
      return found.map(([line, column, message]) => {
        const from = offset(state.doc, line, column);
        return { from, to: state.wordAt(from)?.to ?? from, severity: "error", message };
      });
    },
    { delay: 300 },
  );

/** @param {Engine} engine */
function completion(engine) {
  const known = completeFromList(JSON.parse(engine.completions()));
  // Not in narration, a title, a comment or a string.
  const prose = /^\s*(>|title:).*|#.*|^[^"]*("[^"]*"[^"]*)*"[^"]*/;
  return autocompletion({ override: [(context) => (context.matchBefore(prose) ? null : known(context))] });
}

/**
 * @param {Element} parent
 * @param {Engine} engine
 * @param {string} text
 * @param {(text: string) => void} changed
 */
export function createEditor(parent, engine, text, changed) {
  const extensions = [
    theme,
    lineNumbers(),
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    colours(engine),
    errors(engine),
    completion(engine),
    EditorView.contentAttributes.of({ "aria-label": "Edit the scenario", tabindex: "0" }),
    EditorView.updateListener.of((update) => {
      const fromOutside = update.transactions.some((change) => change.annotation(outside));
      if (update.docChanged && !fromOutside) changed(update.state.doc.toString());
    }),
  ];
  const root = /** @type {Document | ShadowRoot} */ (parent.getRootNode());
  const view = new EditorView({ parent, root, state: EditorState.create({ doc: text, extensions }) });
  return {
    /** @param {string} text */
    set(text) {
      const { doc } = view.state;
      if (view.state.toText(text).eq(doc)) return;
      view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: outside.of(true) });
    },
    /**
     * @param {number} line
     * @param {number} column
     */
    go(line, column) {
      view.dispatch({ selection: { anchor: offset(view.state.doc, line, column) }, scrollIntoView: true });
      view.focus();
    },
    destroy: () => view.destroy(),
  };
}
