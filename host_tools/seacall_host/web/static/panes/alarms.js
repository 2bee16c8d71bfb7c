// A button for each ship whose alarm rings while its display is out of sight. It scrolls there.

import { html } from "../dom.js";
import { RINGING } from "../status.js";

export function alarms(state) {
  const element = html("div.alarms", { role: "status" });
  const sectionOf = (name) => document.querySelector(`.station[data-name="${CSS.escape(name)}"]`);
  let shown = "";

  function isInSight(name) {
    const box = sectionOf(name)?.querySelector(".display").getBoundingClientRect();
    const middle = box && (box.top + box.bottom) / 2;
    return middle > 0 && middle < innerHeight;
  }

  function button([name, { alarm }]) {
    const onclick = () => sectionOf(name).scrollIntoView();
    return html("button", { "data-alarm": alarm, onclick }, `${name}: ${alarm} alarm`);
  }

  function update() {
    const unseen = [...state.stations].filter(([name, { alarm }]) => RINGING.includes(alarm) && !isInSight(name));
    const wanted = JSON.stringify(unseen.map(([name, { alarm }]) => [name, alarm]));
    if (wanted !== shown) element.replaceChildren(...unseen.map(button));
    shown = wanted;
  }

  return { element, update };
}
