// Changes a number in the code by steps of its last digit: by dragging it sideways, or with Alt and an arrow key.

import { isolateHistory } from "@codemirror/commands";
import { syntaxTree } from "@codemirror/language";
import { Annotation, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

const PIXELS_PER_STEP = 5;
/** A fifth decimal is finer than the language's numbers. */
const MOST_DECIMALS = 4;

/** Marks a change that should be seen at once. */
export const stepped = Annotation.define();

/**
 * The decimal number at a place, with its sign.
 * @param {EditorView} view
 * @param {number} position
 */
function numberAt({ state }, position) {
  const node = /** @type {const} */ ([1, -1])
    .map((side) => syntaxTree(state).resolveInner(position, side))
    .find(({ name }) => name === "Number");
  if (!node) {
    return null;
  }
  const signed = node.parent?.name === "UnaryExpression" && state.sliceDoc(node.parent.from, node.from) === "-";
  const from = node.from - Number(signed);
  const text = state.sliceDoc(from, node.to);
  return /^-?\d*\.?\d+$/.test(text) ? { from, text } : null;
}

/**
 * A number's text, so many steps on. With `finer`, a step is a tenth of the last digit.
 * @param {string} text
 * @param {number} steps
 * @param {boolean} finer
 */
function moved(text, steps, finer) {
  const written = text.split(".")[1]?.length ?? 0;
  // A bare 0 or 1 is most often an end of a share.
  const decimals = Math.min(written + Number(/^-?[01]$/.test(text)) + Number(finer), MOST_DECIMALS);
  const value = Math.max(-32767, Math.min(Number(text) + steps / 10 ** decimals, 32767));
  return value.toFixed(Math.max(written, decimals)).replace(/^-(?=[0.]+$)/, "");
}

/**
 * Replaces a number, and returns what stands there now.
 * @param {EditorView} view
 * @param {{from: number, text: string}} number
 * @param {string} text
 * @param {boolean} goesOn Whether it is undone together with the last change.
 */
function write(view, { from, text: old }, text, goesOn) {
  // Two minus signs in a row would be another operator.
  const insert = text.startsWith("-") && view.state.sliceDoc(from - 1, from) === "-" ? ` ${text}` : text;
  view.dispatch({
    changes: { from, to: from + old.length, insert },
    selection: { anchor: from + insert.length },
    // The history joins whatever is composed.
    userEvent: goesOn ? "input.type.compose" : "input",
    annotations: [stepped.of(true), ...(goesOn ? [] : [isolateHistory.of("before")])],
  });
  return { from, text: insert };
}

/**
 * @param {MouseEvent} press
 * @param {EditorView} view
 */
function drag(press, view) {
  const position = view.posAtCoords(press);
  const isPlain = press.button === 0 && press.detail === 1;
  const isOnDigits = press.target instanceof HTMLSpanElement && /^[\d.]+$/.test(press.target.textContent ?? "");
  const first = isPlain && isOnDigits && position !== null && numberAt(view, position);
  if (!first) {
    return false;
  }
  view.focus();
  view.dispatch({ selection: { anchor: position } });
  const ended = new AbortController();
  let [number, { doc }] = [first, view.state];
  /** @param {string} text */
  const change = (text) => {
    if (view.state.doc !== doc) {
      ended.abort();
    } else if (text !== number.text.trim()) {
      number = write(view, number, text, number !== first);
      ({ doc } = view.state);
    }
  };
  /** @param {MouseEvent} move */
  const follow = ({ clientX, shiftKey }) => {
    const steps = Math.trunc((clientX - press.clientX) / PIXELS_PER_STEP);
    change(steps === 0 ? first.text : moved(first.text, steps, shiftKey));
  };
  /** @param {KeyboardEvent} event */
  const takeBack = ({ key }) => {
    if (key === "Escape") {
      change(first.text);
      ended.abort();
    }
  };
  const { signal } = ended;
  addEventListener("mousemove", follow, { signal });
  addEventListener("keydown", takeBack, { signal, capture: true });
  addEventListener("mouseup", () => ended.abort(), { signal });
  return true;
}

/**
 * @param {number} steps
 * @param {boolean} finer
 * @returns {import("@codemirror/view").Command}
 */
const step = (steps, finer) => (view) => {
  const { empty, head } = view.state.selection.main;
  const number = empty && numberAt(view, head);
  return Boolean(number && write(view, number, moved(number.text, steps, finer), false));
};

export const numbers = [
  EditorView.domEventHandlers({ mousedown: drag }),
  Prec.high(
    keymap.of([
      { key: "Alt-ArrowUp", run: step(1, false), shift: step(1, true) },
      { key: "Alt-ArrowDown", run: step(-1, false), shift: step(-1, true) },
    ]),
  ),
];
