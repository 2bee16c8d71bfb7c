// A coast station's desk: the calls that wait for an answer.

import { html } from "../dom.js";
import { send } from "../link.js";

const KINDS = {
  distress: "Distress alert",
  "distress-relay": "Relay",
  individual: "Call",
  test: "Test call",
};

export function desk(name, state) {
  const lamp = html("span.lamp.ptt", {}, "PTT");
  const onchange = () => send({ station: name, answers: automatic.checked });
  const automatic = html("input", { type: "checkbox", onchange });
  const waiting = html("ul.waiting");
  const setting = html("label", {}, automatic, "Answers by itself");
  const element = html("div.desk", {}, html("div.row", {}, setting, lamp), waiting);

  function entry([kind, caller]) {
    const onclick = () => send({ station: name, acknowledge: caller });
    const text = html("span", {}, `${KINDS[kind] ?? kind} from ${caller}`);
    const button = html("button", { onclick }, "Acknowledge");
    const { deaf, held } = state.stations.get(name);
    button.disabled = held.includes(caller);
    const notes = [
      deaf[caller] && `${deaf[caller]}, and cannot hear DSC.`,
      button.disabled && "Your answer goes out as soon as she listens again.",
    ];
    text.append(html("small.missed", {}, notes.filter(Boolean).join(" ")));
    return html("li.row", { "data-kind": kind }, text, button);
  }

  function update(changes) {
    if ("ptt" in changes) lamp.classList.toggle("lit", changes.ptt);
    if ("answers" in changes) automatic.checked = changes.answers;
    if (changes.waiting || changes.deaf || changes.held) {
      waiting.replaceChildren(...state.stations.get(name).waiting.map(entry));
    }
  }

  return { element, update };
}
