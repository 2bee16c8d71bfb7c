// The log, a page at a time. The monitor does the searching, so the log's size does not matter here.

import { card, html, options } from "../dom.js";
import { address } from "../link.js";
import * as words from "./words.js";

const SHOWN = { all: "All calls", "no-tests": "No tests or ATIS", distress: "Distress", safety: "Urgency and safety", text: "NAVTEX and telex" };
const PERIODS = { all: "Any time", hour: "Last hour", day: "Last 24 hours", week: "Last 7 days", month: "Last 30 days" };
const HEADINGS = ["UTC", "Frequency", "SNR", "From", "Call", "Range"];
const REFRESH_MS = 60_000; // a period moves on even when no call comes
const REST = 4; // times as long as a search took, before new calls bring another

export function table(showMarks) {
  const input = html("input", { "aria-label": "Search", placeholder: "Search: MMSI, name, country, date…", maxlength: 200, oninput: restart });
  const show = html("select", { "aria-label": "Show", onchange: restart }, ...options(SHOWN));
  const period = html("select", { "aria-label": "Period", onchange: restart }, ...options(PERIODS));
  const download = html("a.button", { download: "" }, "Export CSV");
  const total = html("span.total", { role: "status" });
  const newer = html("button", { onclick: () => turn(pages.slice(0, -1)) }, "Newer");
  const older = html("button", { onclick: () => turn([...pages, lastShown]) }, "Older");
  const body = html("tbody");
  let pages = []; // the entry after which each page but the first begins
  let lastShown;
  let lastEntry;
  let isLoading = false;
  let isWanted = false;
  let loadedAt = 0;
  let restUntil = 0;
  let drawn = new Map();

  function restart() {
    turn([]);
  }

  function turn(to) {
    pages = to;
    older.disabled = true;
    load();
  }

  /** One search at a time: typing faster than the monitor can search skips those between. */
  async function load() {
    isWanted = true;
    if (isLoading) return;
    isLoading = true;
    body.setAttribute("aria-busy", true);
    while (isWanted) {
      isWanted = false;
      const began = Date.now();
      const search = { words: input.value, show: show.value, period: period.value };
      download.href = address("/calls.csv", search);
      try {
        const response = await fetch(address("/calls", pages.length ? { ...search, before: pages.at(-1) } : search));
        const found = response.ok ? await response.json() : await response.text();
        if (!isWanted) response.ok ? draw(found, JSON.stringify(search)) : fail(found);
      } catch {
        total.textContent = "The monitor cannot be reached.";
        lastEntry = undefined;
      }
      loadedAt = Date.now();
      restUntil = loadedAt + REST * (loadedAt - began);
    }
    isLoading = false;
    body.setAttribute("aria-busy", false);
  }

  function fail(reason) {
    body.replaceChildren();
    total.textContent = reason;
  }

  function draw(found, search) {
    // A row that has not changed is kept, with its open message and any text that is selected in it.
    const keys = found.rows.map((call) => JSON.stringify(call));
    drawn = new Map(keys.map((key, at) => [key, drawn.get(key) ?? row(found.rows[at])]));
    const rows = [...drawn.values()];
    for (const each of [...body.children]) if (!rows.includes(each)) each.remove();
    rows.forEach((each, at) => body.children[at] === each || body.insertBefore(each, body.children[at] ?? null));
    lastShown = found.rows.at(-1)?.entry;
    total.textContent = words.count(found.total, "call") + (pages.length ? `, page ${pages.length + 1}` : "");
    newer.disabled = !pages.length;
    older.disabled = !found.has_more;
    showMarks(found.marks, search);
  }

  function find(text) {
    input.value = text;
    restart();
  }

  function* pairing(call) {
    for (const other of call.partners) {
      const apart = words.duration(other.apart_s);
      const elsewhere = other.khz && other.khz !== call.khz ? `, on ${words.frequency(other.khz)}` : "";
      const text = call.is_answer ? `Answers the call of ${other.heard.slice(11, -1)}` : `${words.answer(other)} after ${apart}`;
      yield html("span.paired", { title: words.sentence(other) }, text + elsewhere);
    }
    if (call.wants_answer && !call.partners.length) yield html("span.unpaired", {}, "No acknowledgement heard");
  }

  function row(call) {
    const what = call.text === undefined ? words.sentence(call) : html("details", {}, html("summary", {}, call.sentence), html("pre", {}, call.text));
    const sender = call.from ? html("button.link", { onclick: () => find(call.from) }, call.from_name ?? call.from) : "";
    const isTest = ["test", "test-ack"].includes(call.kind);
    return html(
      "tr",
      { "data-category": call.is_distress ? "distress" : isTest ? "test" : (call.category ?? "") },
      html("td.when", {}, words.time(call.heard)),
      html("td.where", { title: call.source }, call.khz ? words.frequency(call.khz) : call.band.toUpperCase()),
      html("td.snr", {}, typeof call.snr_db === "number" ? `${Math.round(call.snr_db)} dB` : ""),
      html("td.who", {}, sender, html("small", {}, call.country ?? "")),
      html("td.what", {}, what, ...pairing(call)),
      html("td.way", {}, words.way(call)),
    );
  }

  function update({ last_entry }) {
    const isDue = last_entry !== lastEntry || Date.now() > loadedAt + REFRESH_MS;
    if (!isDue || isLoading || Date.now() < restUntil) return;
    lastEntry = last_entry;
    load();
  }

  const head = html("thead", {}, html("tr", {}, ...HEADINGS.map((text) => html("th", {}, text))));
  const element = card(
    "log",
    "Calls",
    html("div.row.search", {}, input, show, period),
    html("div.row.paging", {}, total, newer, older, download),
    html("table", {}, head, body),
  );
  return { element, update, find };
}
