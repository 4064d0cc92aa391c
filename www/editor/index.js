// The code editor. `cargo xtask` bundles it with CodeMirror, and the page loads it when the Code tab is first opened.

import { autocompletion, closeBrackets, closeBracketsKeymap, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, redo, undo } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { pixelblaze } from "./language.js";
import { bringIntoView, notes, setNotes } from "./notes.js";
import { numbers, stepped } from "./numbers.js";
import { theme } from "./theme.js";

/** How long typing must pause before the code is compiled. */
export const DEBOUNCE_MS = 150;

/** @typedef {{message: string, line: number, column: number, length: number}} Problem */

/**
 * The steps through the history, in one direction, that lead to a text.
 * @param {string} text
 * @param {EditorState} state
 * @param {import("@codemirror/state").StateCommand} step
 */
function stepsTo(text, state, step) {
  /** @type {import("@codemirror/state").Transaction[]} */
  const steps = [];
  const wanted = state.toText(text);
  while (step({ state: steps.at(-1)?.state ?? state, dispatch: (next) => steps.push(next) })) {
    if (steps.at(-1)?.newDoc.eq(wanted)) {
      return steps;
    }
  }
  return null;
}

export class Editor {
  #view;
  #extensions;
  #timer = 0;
  /** When the key that is being handled was pressed. */
  #pressed = 0;
  /** The text that the page has. */
  #known = "";
  #hasValues = false;
  /** @type {(text: string) => void} */
  #onChange = () => {};

  /**
   * @param {HTMLElement} parent
   * @param {import("./language.js").Help[]} help
   */
  constructor(parent, help) {
    this.#extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      drawSelection(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false }),
      highlightActiveLine(),
      highlightSelectionMatches(),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...completionKeymap]),
      keymap.of([indentWithTab]),
      pixelblaze(help),
      notes,
      numbers,
      theme,
      EditorView.contentAttributes.of({ "aria-label": "Effect code", "aria-describedby": "code-keys", tabindex: "0" }),
      EditorView.domEventHandlers({
        blur: () => this.#flush(),
        // A file is for the page to open, not for the editor to paste.
        drop: (event) => Boolean(event.dataTransfer?.files.length),
      }),
      EditorView.domEventObservers({
        keydown: ({ timeStamp }) => {
          this.#pressed = timeStamp;
        },
      }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (transactions.some((change) => change.annotation(stepped))) {
          this.#flush();
        } else if (docChanged) {
          this.#awaitPause();
        }
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  /** The pause begins with the key, and not once the editor has redrawn. A change by mouse has no key. */
  #awaitPause() {
    const passed = performance.now() - this.#pressed;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#flush(), DEBOUNCE_MS - (passed < DEBOUNCE_MS ? passed : 0));
  }

  #flush() {
    clearTimeout(this.#timer);
    const text = this.#view.state.doc.toString();
    if (text !== this.#known) {
      this.#known = text;
      this.#onChange(text);
    }
  }

  /**
   * Says where changes go from now on. What has been typed so far goes to the old place.
   * @param {(text: string) => void} onChange
   */
  connect(onChange) {
    this.#flush();
    this.#onChange = onChange;
  }

  /**
   * Shows the page's text, unless it is only the echo of what was typed here.
   * @param {string} text
   */
  show(text) {
    if (text !== this.#known) {
      // The page's own Undo and Redo move through the editor's history if they can, so that the rest of it stays.
      const steps = stepsTo(text, this.#view.state, undo) ?? stepsTo(text, this.#view.state, redo);
      if (steps) {
        this.#view.dispatch(steps);
      } else {
        this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
      }
      this.#known = this.#view.state.doc.toString();
    }
  }

  /** @param {Problem} problem */
  #range({ line, column, length }) {
    const { doc } = this.#view.state;
    const { from: start, to: end } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    const from = Math.min(start + Math.max(column - 1, 0), end);
    return { from, to: Math.min(from + Math.max(length, 1), end) };
  }

  /**
   * @param {Problem | null} problem
   * @param {Problem[]} warnings
   */
  underline(problem, warnings) {
    /** @type {import("@codemirror/lint").Diagnostic[]} */
    const found = [...(problem ? [problem] : []), ...warnings].map((each) => ({
      ...this.#range(each),
      severity: each === problem ? "error" : "warning",
      message: each.message,
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, found));
  }

  /**
   * @param {[number, string][]} values Lines, each with its values for an LED.
   * @param {[number, string][]} controls Lines, each with what its control is set to.
   * @param {Problem | null} error
   */
  annotate(values, controls, error) {
    /** @type {import("./notes.js").Note[]} */
    const all = [...controls, ...values].map(([line, text]) => ({ line, text, kind: "values" }));
    if (error) {
      all.push({ line: error.line, text: error.message, kind: "error" });
    }
    this.#view.dispatch({ effects: setNotes.of(all) });
    // Values that come back after a mistake has been mended must not take the typist elsewhere.
    if (values.length > 0 && !this.#hasValues && !this.#view.hasFocus) {
      bringIntoView(
        this.#view,
        values.map(([line]) => line),
      );
    }
    this.#hasValues = values.length > 0;
  }

  /** @param {Problem} problem */
  reveal(problem) {
    this.#view.dispatch({ selection: { anchor: this.#range(problem).from }, scrollIntoView: true });
    this.#view.focus();
  }

  destroy() {
    this.#flush();
    this.#view.destroy();
  }
}
