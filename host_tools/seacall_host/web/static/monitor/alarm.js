// The distress alarm. The monitor holds it, so it lasts through a reload and shows on every page.

import { html, notify } from "../dom.js";
import { address } from "../link.js";
import * as words from "./words.js";

export function alarm() {
  const heading = html("h2");
  const list = html("ul");
  const button = html("button", { onclick: silence }, "Silence");
  const element = html("section.alarm", { role: "alert", hidden: "" }, html("div.row", {}, heading, button), list);
  let through = 0;

  async function silence() {
    const response = await fetch(address("/silence", { through }), { method: "POST" }).catch(() => null);
    if (response?.ok) return;
    // With no monitor to ask, the page can still be quietened. The alarm returns with the link.
    update({ ringing: 0, ringing_through: 0, alarms: [] });
    element.dispatchEvent(new Event("hushed"));
    notify("The monitor could not be reached. The alarm will ring again when it can.");
  }

  function item({ call, outcome }) {
    const where = call.khz ? words.frequency(call.khz) : call.source;
    const facts = [`${words.time(call.heard)} UTC`, where, call.country, words.way(call)];
    const news = outcome ? [html("p", {}, `${words.answer(outcome)}.`)] : [];
    return html("li", {}, html("strong", {}, words.sentence(call)), html("p", {}, facts.filter(Boolean).join(" · ")), ...news);
  }

  let shown;
  function update({ ringing, ringing_through, alarms }) {
    through = ringing_through;
    const wanted = JSON.stringify([ringing, alarms]);
    if (wanted === shown) return;
    shown = wanted;
    element.hidden = !ringing;
    heading.textContent = ringing > 1 ? `DISTRESS: ${ringing} ships` : "DISTRESS";
    list.replaceChildren(...alarms.map(item));
    if (ringing > alarms.length) list.append(html("li", {}, "The table has the others."));
  }

  return { element, update };
}
