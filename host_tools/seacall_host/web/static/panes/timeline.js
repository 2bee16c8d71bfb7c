// The calls that were sent and heard, the newest first. Each opens into its fields.

import { card, html } from "../dom.js";

const MOST_SHOWN = 300;

function text(value) {
  if (Array.isArray(value)) return value.map((symbol) => symbol ?? "?").join(" ");
  if (typeof value !== "object") return String(value);
  return Object.entries(value).flat().join(" ");
}

export function timeline(state) {
  const list = html("div.calls");
  const entries = new Map();

  function show({ id, t, station, sent, copies, place, doubt, sentence, fields, missed_by: missedBy }) {
    if (!entries.has(id)) {
      entries.set(id, html("details", { "data-category": fields.category ?? "" }));
      list.prepend(entries.get(id));
      if (list.childElementCount > MOST_SHOWN) list.lastChild.remove();
    }
    const utc = new Date(1000 * (state.run.start_s + t)).toISOString().slice(11, 19);
    const notes = [`on ${place}`, copies > 1 && `${copies} times`, doubt].filter(Boolean);
    const summary = html(
      "summary",
      {},
      html("time", {}, utc),
      html("b", {}, `${station} ${sent ? "sends" : "hears"}`),
      html("small", {}, notes.join(", ")),
      html("span", {}, sentence),
      ...Object.entries(missedBy).map(([ship, why]) => html("span.missed", {}, `${ship} is ${why}, and does not hear it.`)),
    );
    const rows = Object.entries(fields).flatMap(([name, value]) => [
      html("dt", {}, name.replaceAll("_", " ")),
      html("dd", {}, text(value)),
    ]);
    entries.get(id).classList.toggle("sent", sent);
    entries.get(id).replaceChildren(summary, html("dl", {}, ...rows));
  }

  return { element: card("timeline", "Calls", list), update: ({ calls }) => calls.forEach(show) };
}
