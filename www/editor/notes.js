// Notes at the ends of lines: their values for an LED, and an error that the effect ran into.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

/** @typedef {{line: number, text: string, kind: "values" | "error"}} Note */

/** @type {import("@codemirror/state").StateEffectType<Note[]>} */
export const setNotes = StateEffect.define();

/** A note is an attribute that the theme shows, so it is never selected or copied with the code. */
export const notes = StateField.define({
  create: () => Decoration.none,
  update(shown, { effects, changes, newDoc }) {
    /** @type {Note[] | undefined} */
    const fresh = effects.find((effect) => effect.is(setNotes))?.value;
    /** @param {Note} note */
    const mark = ({ line, text, kind }) =>
      Decoration.line({ attributes: { [`data-${kind}`]: text } }).range(newDoc.line(line).from);
    const marks = fresh?.filter(({ line }) => line >= 1 && line <= newDoc.lines).map(mark);
    return marks ? Decoration.set(marks, true) : shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/**
 * Scrolls to the first of these lines, unless one of them can be seen.
 * @param {EditorView} view
 * @param {number[]} lines
 */
export function bringIntoView(view, lines) {
  const [{ doc }, { scrollTop, clientHeight }] = [view.state, view.scrollDOM];
  const starts = lines.filter((line) => line <= doc.lines).map((line) => doc.line(line).from);
  const blocks = starts.map((start) => view.lineBlockAt(start));
  if (
    starts[0] !== undefined &&
    !blocks.some(({ top, bottom }) => top >= scrollTop && bottom <= scrollTop + clientHeight)
  ) {
    view.dispatch({ effects: EditorView.scrollIntoView(starts[0], { y: "start" }) });
  }
}
