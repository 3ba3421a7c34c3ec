// Doubts. One that the user's word can end is ended here, with a reason that the report prints.

import { button, fill, h } from "./dom.js";
import { baseName } from "./files.js";
import { logEntries, logNames } from "./job.js";
import { editLog, itemsOf } from "./log_entries.js";
import { state, view } from "./state.js";

export function doubtItem(doubt) {
  const logs = [...logNames().entries()].filter(([, name]) => baseName(name) === doubt.file);
  const ending = h("div");
  const reason = h("input", { "aria-label": "Reason", placeholder: "Why? The report prints this", required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    if (!reason.value.trim()) return reason.focus();
    // The logs may have changed since this was drawn.
    if (!state.checking && logNames()[logs[0][0]] === logs[0][1]) end(logs[0][0], doubt, reason.value.trim());
  };
  const begin = () => {
    fill(ending, h("form.item", { onsubmit }, reason, h("button.primary", "End the doubt")));
    reason.focus();
  };
  if (doubt.if_so && logs.length === 1) fill(ending, `${doubt.if_so}, `, button("say why…", begin, ".link"));
  return h(".doubt", h("p", h("b", doubt.place, ": "), doubt.words), ending);
}

function end(index, doubt, reason) {
  const append = (key, items) => editLog(index, [key], [...itemsOf(logEntries()[index], key), ...items]);
  for (const [key, value] of Object.entries(doubt.entry)) {
    if (Array.isArray(value)) append(key, value.map(String));
    else if (typeof value !== "object") editLog(index, [key], String(value));
    else for (const [name, each] of Object.entries(value)) editLog(index, [key, name], String(each));
  }
  append("reason", [reason]);
}
