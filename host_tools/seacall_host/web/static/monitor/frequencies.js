// The state of each frequency, under its source.

import { card, html } from "../dom.js";
import * as words from "./words.js";

const STATES = {
  starting: "Starting",
  listening: "Listening",
  paused: "Squelched",
  reading: "Reading a file",
  read: "File read",
  stalled: "Stalled",
  flat: "No signal",
  slow: "Too slow",
  fast: "Too fast",
  lost: "Lost",
  ended: "Ended",
};

export function frequencies() {
  const list = html("div");

  function line(row, now) {
    const age = row.last && (Date.parse(now) - Date.parse(row.last)) / 1000;
    const ago = age < 100 ? "just now" : `${words.duration(age)} ago`;
    const calls = row.last ? `${words.count(row.calls, "call")}, the last ${ago}` : "No call yet";
    const only = row.mode && row.mode !== "dsc" ? `, ${row.mode.toUpperCase()} only` : "";
    return html(
      "li",
      { "data-state": row.is_fault ? "fault" : row.is_quiet ? "quiet" : row.state },
      html("b", {}, row.khz ? words.frequency(row.khz) : "Frequency not given"),
      html("span", {}, (row.is_quiet ? "No call for 24 h" : STATES[row.state]) + only),
      html("small", {}, calls),
    );
  }

  function source([name, rows], now) {
    const levels = new Set(rows.map((row) => row.level_db).filter((level) => level !== null));
    const facts = [levels.size && `${[...levels].join(", ")} dBFS`, rows[0].ppm !== null && `${rows[0].ppm} ppm`];
    const heading = html("h3.row", {}, html("span", {}, name), html("small", {}, facts.filter(Boolean).join(" · ")));
    return html("div", {}, heading, html("ul", {}, ...rows.map((row) => line(row, now))));
  }

  function update({ frequencies: rows, now }) {
    const sources = new Map();
    for (const row of rows) sources.set(row.source, [...(sources.get(row.source) ?? []), row]);
    const fresh = html("div", {}, ...[...sources].map((each) => source(each, now)));
    if (!sources.size) fresh.append("None is being watched.");
    if (!fresh.isEqualNode(list)) list.replaceChildren(...fresh.childNodes);
  }

  return { element: card("frequencies", "Frequencies", list), update };
}
