// The editor's colours. Its frame takes them from the page's own custom properties.

import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const syntax = HighlightStyle.define([
  { tag: tags.keyword, color: "#c9a2ff" },
  { tag: tags.bool, color: "var(--accent)" },
  { tag: tags.number, color: "var(--accent)", cursor: "ew-resize" },
  { tag: tags.comment, color: "var(--text-faint)" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: "var(--reply)" },
  { tag: tags.function(tags.definition(tags.variableName)), color: "var(--good)" },
  { tag: [tags.operator, tags.punctuation], color: "var(--text-dim)" },
]);

const frame = EditorView.theme(
  {
    "&": { height: "100%", background: "var(--panel)" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.5" },
    ".cm-content": { outline: "none" },
    ".cm-gutters": { border: "none", background: "var(--panel)", color: "var(--text-faint)" },
    ".cm-lineNumbers .cm-gutterElement": { paddingLeft: "var(--pad)" },
    ".cm-activeLine": { background: "none" },
    "&.cm-focused .cm-activeLine": { background: "rgb(255 255 255 / 0.035)" },
    ".cm-line[data-values]::after, .cm-line[data-error]::after": {
      // On a long line it stays in sight, over the end of the code.
      position: "sticky",
      right: "0",
      display: "inline-block",
      boxShadow: "0 0 0.4em 0.2em var(--panel)",
      marginLeft: "1.5em",
      padding: "0 0.5em",
      borderRadius: "var(--radius)",
      background: "var(--raised)",
      fontSize: "0.92em",
    },
    "&.cm-focused .cm-line.cm-activeLine::after": { position: "static" },
    ".cm-line[data-values]::after": { content: "attr(data-values)", color: "var(--text-dim)" },
    ".cm-line[data-error]::after": { content: "attr(data-error)", color: "var(--danger)" },
    ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
    "&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": { background: "#34405a" },
    ".cm-selectionMatch": { background: "var(--accent-wash)" },
    ".cm-panels": { background: "var(--raised)" },
    ".cm-tooltip": { border: "1px solid var(--edge)", borderRadius: "var(--radius)", background: "var(--raised)" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
    ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-wash)", color: "var(--accent)" },
    ".cm-completionDetail": { margin: "0", color: "var(--text-dim)", fontStyle: "normal" },
    ".cm-help, .cm-tooltip.cm-completionInfo": { maxWidth: "22rem", padding: "0.35rem 0.6rem" },
    ".cm-help code": { display: "block", color: "var(--reply)" },
  },
  { dark: true },
);

export const theme = [frame, syntaxHighlighting(syntax)];
