// A station's telex: its paper, its keyboard, and the orders of its console.

import { form, html, options } from "../dom.js";
import { ask, send } from "../link.js";

const SHIP_OPENINGS = {
  "telex call": "Call by DSC, then ARQ",
  "telex arq": "Call by ARQ",
  "telex standby": "Stand by for ARQ",
  "telex fec": "FEC",
  navtex: "Listen to NAVTEX",
};
const COAST_OPENINGS = { "telex standby": "Stand by for ARQ", "telex arq": "Call by ARQ", "telex fec": "FEC" };
const WANTS = { "telex call": "MMSI", "telex arq": "MMSI and kHz", navtex: "518" };
// What has been typed and not yet taken, by station. It outlasts a redrawing of the whole page.
const drafts = new Map();
const returned = new Map(); // the text that last came back, so that it is put in the box only once
const ORDERS = { Over: "over", Break: "break", "Who are you?": "wru", End: "end" };

export function teleprinter(name, state) {
  const type = async (line) => (refusal.textContent = await ask({ station: name, console: line }));
  const isCoast = state.stations.get(name).role === "coast";
  const paper = html("pre.paper", { role: "log" });
  const refusal = html("small", { role: "status" });

  const where = html("input", { name: "where", "aria-label": "MMSI or kHz", required: "" });
  const hint = () => (where.placeholder = WANTS[how.value] ?? "kHz, as 8397");
  const choices = options(isCoast ? COAST_OPENINGS : SHIP_OPENINGS);
  const how = html("select", { "aria-label": "Kind of link", onchange: hint }, ...choices);
  const opening = form(() => type(`${how.value} ${where.value}`), how, where, html("button", {}, "Open"));
  hint();

  function setText(value) {
    text.value = value;
    drafts.set(name, value);
  }

  // The text leaves the box only once it has been queued.
  async function sendText() {
    const [telex, most] = [text.value, state.run.most_telex];
    if (text.readOnly) return;
    text.readOnly = true;
    const isTooLong = telex.length > most;
    const why = isTooLong ? `not sent: at most ${most} characters may wait` : await ask({ station: name, telex });
    text.readOnly = false;
    refusal.textContent = why;
    if (why) return;
    returned.delete(name);
    setText(text.value.replace(telex, ""));
  }

  function onkeydown(event) {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    sendText();
  }

  const oninput = () => drafts.set(name, text.value);
  const text = html("textarea", { "aria-label": "Text", placeholder: "Text", rows: 2, onkeydown, oninput });
  text.value = drafts.get(name) ?? "";
  const keyboard = form(sendText, text, html("button", {}, "Send"));
  const count = html("small");
  const takeBack = html("button", { onclick: () => send({ station: name, take_back: true }) }, "Take back");
  const queue = html("div.row", { hidden: "" }, count, takeBack);
  const orders = Object.entries(ORDERS).map(([label, order]) =>
    html("button", { onclick: () => type(`telex ${order}`) }, label),
  );
  const parts = [opening, paper, keyboard, queue, html("div.row", {}, ...orders), refusal];
  const element = html("details.teleprinter", { hidden: "" }, html("summary", {}, "Telex"), ...parts);

  function update(changes) {
    if ("telex_refusal" in changes) refusal.textContent = changes.telex_refusal;
    if ("queued" in changes) {
      queue.hidden = !changes.queued;
      count.textContent = `Lines waiting: ${changes.queued}`;
    }
    if (changes.unsent && changes.unsent !== returned.get(name)) {
      setText([changes.unsent, text.value].filter(Boolean).join("\n"));
    }
    if ("unsent" in changes) returned.set(name, changes.unsent);
    if (!changes.paper) return;
    element.hidden = false;
    paper.replaceChildren(...changes.paper.map(([kind, line]) => html(`span.${kind}`, {}, line)));
    if (changes.paper.length) element.open = true;
    paper.scrollTop = paper.scrollHeight;
  }

  return { element, update };
}
