// CodeMirror, with colours, completion and errors from the core. It is loaded only when asked for.

import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  completeFromList,
  currentCompletions,
  moveCompletionSelection,
  selectedCompletion,
  setSelectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import { shell } from "@codemirror/legacy-modes/mode/shell";
import { linter } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";

/** @typedef {import("./engines.js").FullEngine} Engine */

/** A longer text gets its errors only from the run, since reading it twice would be felt. */
const MOST_LINTED = 1 << 20;
const LONGEST_COLOURED = 2000;
/** So many characters tell a text's language. */
const SAMPLE = 20_000;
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
  ".fds-here": { background: "var(--_wash)" },
  ".fds-here::after": {
    content: "attr(data-here)",
    marginLeft: "1.5ch",
    padding: "0 0.45em",
    borderRadius: "99px",
    background: "var(--_hue)",
    color: "var(--_paper)",
    fontSize: "12px",
    fontWeight: "700",
  },
  ".fds-call": { color: "var(--_ascent)" },
  ".fds-string": { color: "var(--_descent)" },
  ".fds-constant": { color: "var(--_now-ink)" },
  ".fds-keyword": { color: "var(--_followed)" },
  ".fds-comment, .fds-prose": { color: "var(--_muted)" },
});

const programColours = syntaxHighlighting(
  tagHighlighter([
    { tag: [tags.keyword, tags.typeName], class: "fds-keyword" },
    { tag: [tags.meta, tags.standard(tags.variableName)], class: "fds-call" },
    { tag: tags.string, class: "fds-string" },
    { tag: [tags.number, tags.atom], class: "fds-constant" },
    { tag: tags.comment, class: "fds-comment" },
  ]),
);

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

/**
 * Takes the chosen completion, or else the first.
 * @param {EditorView} view
 */
function takeCompletion(view) {
  if (!currentCompletions(view.state).length) return false;
  if (!selectedCompletion(view.state)) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

/**
 * @param {import("@codemirror/autocomplete").Completion[]} options
 * @param {RegExp} prose What comes before a place where nothing is offered.
 */
function completion(options, prose) {
  const known = completeFromList(options);
  return [
    autocompletion({
      override: [(context) => (context.matchBefore(prose) ? null : known(context))],
      // The list opens unasked, so nothing in it is chosen until an arrow key says so.
      selectOnOpen: false,
      // What a key does must not depend on how soon it comes.
      interactionDelay: 0,
      // The default keys also choose with Page Down, and take two accents from a Mac's keyboard.
      defaultKeymap: false,
    }),
    keymap.of([
      { key: "Ctrl-Space", run: startCompletion },
      { key: "Escape", run: closeCompletion },
      { key: "ArrowDown", run: moveCompletionSelection(true) },
      { key: "ArrowUp", run: moveCompletionSelection(false) },
      { key: "Enter", run: acceptCompletion },
      { key: "Tab", run: takeCompletion },
    ]),
    // To type on is to decline what was chosen.
    EditorState.transactionExtender.of(({ docChanged }) => (docChanged ? { effects: setSelectedCompletion(-1) } : null)),
  ];
}

/**
 * The colours and completions of a language. A scenario has no name for its own.
 * @param {Engine} engine
 * @param {string | undefined} language
 */
function support(engine, language) {
  if (language === "shell") return [StreamLanguage.define(shell), programColours];
  if (language === "c") {
    /** @type {[string, string][]} */
    const names = JSON.parse(engine.libraryNames());
    const options = names.map(([label, detail]) => ({ label, detail }));
    const commentOrString = /\/[/*].*|^\s*[*#].*|^[^"]*("[^"]*"[^"]*)*"[^"]*/;
    return [StreamLanguage.define(c), programColours, completion(options, commentOrString)];
  }
  const narrationCommentOrString = /^\s*(>|title:).*|#.*|^[^"]*("[^"]*"[^"]*)*"[^"]*/;
  return [colours(engine), completion(JSON.parse(engine.completions()), narrationCommentOrString)];
}

/**
 * Supports whatever language the text is in, as it changes.
 * @param {Engine} engine
 * @param {string} text
 */
function followLanguage(engine, text) {
  const compartment = new Compartment();
  let language = engine.language(text.slice(0, SAMPLE));
  const change = EditorState.transactionExtender.of(({ docChanged, newDoc }) => {
    const old = language;
    if (docChanged) language = engine.language(newDoc.sliceString(0, SAMPLE));
    return language === old ? null : { effects: compartment.reconfigure(support(engine, language)) };
  });
  return [compartment.of(support(engine, language)), change];
}

/** @typedef {[line: number, labels: string, hue: string]} Marker */

/** @type {import("@codemirror/state").StateEffectType<Marker[]>} */
const setMarkers = StateEffect.define();

/** Tints the lines that a program's processes are at. */
const markers = StateField.define({
  create: () => Decoration.none,
  update(shown, { changes, effects, newDoc }) {
    const given = effects.find((effect) => effect.is(setMarkers));
    if (!given) return shown.map(changes);
    /** @param {Marker} marker */
    const tint = ([line, labels, hue]) =>
      Decoration.line({ class: `fds-here ${hue}`, attributes: { "data-here": labels } }).range(newDoc.line(line).from);
    const inText = /** @type {Marker[]} */ (given.value).filter(([line]) => line <= newDoc.lines);
    return Decoration.set(inText.map(tint), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * Starts a line with the indent of this one. CodeMirror's own command also deletes spaces, and adds a line inside `()`.
 * @param {EditorView} view
 */
function breakLine(view) {
  const { from } = view.state.selection.main;
  const indent = view.state.sliceDoc(view.state.doc.lineAt(from).from, from).match(/^[ \t]*/)?.[0];
  view.dispatch(view.state.replaceSelection(`\n${indent}`), { scrollIntoView: true, userEvent: "input" });
  return true;
}

/**
 * The one change that leaves the most of both ends alone, and with them the caret and a word being composed.
 * @param {string} old
 * @param {string} text
 */
function difference(old, text) {
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
}

/**
 * CodeMirror forgets how lines end, so a text is given back with the ending of its first line.
 * @param {string} text
 */
const lineEnding = (text) => text.match(/\r?\n/)?.[0] ?? "\n";

/**
 * @param {Element} parent
 * @param {Engine} engine
 * @param {string} text
 * @param {(text: string) => void} changed
 */
export function createEditor(parent, engine, text, changed) {
  let ending = lineEnding(text);
  const extensions = [
    theme,
    lineNumbers(),
    history(),
    markers,
    errors(engine),
    // The keys of its completion come first.
    followLanguage(engine, text),
    keymap.of([{ key: "Enter", run: breakLine, shift: breakLine }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ "aria-label": "Edit the scenario", tabindex: "0" }),
    EditorView.updateListener.of((update) => {
      const typed = update.transactions.some((change) => change.docChanged && !change.annotation(outside));
      if (typed) changed(update.state.doc.sliceString(0, undefined, ending));
    }),
  ];
  const root = /** @type {Document | ShadowRoot} */ (parent.getRootNode());
  const view = new EditorView({ parent, root, state: EditorState.create({ doc: text, extensions }) });
  return {
    /** @param {string} text */
    set(text) {
      ending = lineEnding(text);
      const [old, next] = [view.state.doc.toString(), view.state.toText(text).toString()];
      if (next === old) return;
      // It is undone by itself, so that Undo gives back just what had been typed.
      view.dispatch({ changes: difference(old, next), annotations: [outside.of(true), isolateHistory.of("full")] });
    },
    /**
     * @param {number} line
     * @param {number} column
     */
    go(line, column) {
      view.dispatch({ selection: { anchor: offset(view.state.doc, line, column) }, scrollIntoView: true });
      view.focus();
    },
    focus: () => view.focus(),
    /** @param {string} json A list of `Marker`. The first is kept in view, unless the user is typing. */
    mark(json) {
      /** @type {Marker[]} */
      const list = JSON.parse(json);
      view.dispatch({ effects: setMarkers.of(list) });
      if (!list.length || view.hasFocus) return;
      const { top, bottom } = view.lineBlockAt(offset(view.state.doc, list[0][0], 1));
      const { scrollTop, clientHeight } = view.scrollDOM;
      if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 2;
    },
    destroy: () => view.destroy(),
  };
}
