// What this page is, the time and its speed, and the sound.

import { html } from "../dom.js";
import { address, send } from "../link.js";
import * as sound from "../sound.js";

const SPEEDS = [0, 1, 3, 10, 30];

function speedButton(speed) {
  return html("button", { value: speed, onclick: () => send({ speed }) }, speed ? `${speed}×` : "Pause");
}

// Under a fault the call is still tried, and may get out, so the page never invites a trial.
function liveWarning({ starting, stalled, transmit_fault: fault, vox }) {
  if (starting || stalled) return "This is a real station, and it is not on watch.";
  if (fault) return `This panel cannot transmit: ${fault}. An alert is still tried, so treat it as real.`;
  if (vox) return "This panel works a real transmitter, if its VOX is on. An alert is real.";
  return "This panel works a real transmitter. An alert is real.";
}

export function header(state) {
  const mode = document.body.dataset.mode;
  const isLive = mode === "live";
  const clock = html("span.clock");
  const speeds = mode === "simulator" ? SPEEDS.map(speedButton) : [];
  // On a live station this only turns the sound on: an alarm is silenced from the panel.
  const soundButton = html("button.sound", { onclick: () => isLive || sound.toggle() });
  const warning = html("strong");
  const badge = html("span.badge", {}, isLive ? "LIVE" : "SIMULATOR");
  const element = html("header.row", {}, html("h1", {}, "seacall"), badge);
  if (isLive) {
    element.append(warning, soundButton);
  } else {
    const debrief = html("a.button", { href: address("/debrief"), target: "_blank" }, "Debrief");
    element.append(clock, html("div.speeds", {}, ...speeds), soundButton, debrief);
  }

  function setText(node, property, text) {
    if (node[property] !== text) node[property] = text;
  }

  function update() {
    const { utc, speed, behind, waits_for: waitsFor } = state.run;
    let remark = waitsFor ? ` · 1× for ${waitsFor}` : "";
    if (behind) remark = " · running slow";
    if (speed === 0) remark = " · paused";
    if (isLive) setText(warning, "textContent", liveWarning(state.run));
    setText(clock, "textContent", `${utc} UTC${remark}`);
    for (const button of speeds) setText(button, "ariaPressed", String(+button.value === speed));
    const off = isLive ? "Turn the alarm on" : "Sound off";
    setText(soundButton, "textContent", sound.isOn() ? "Sound on" : off);
    setText(soundButton, "ariaPressed", String(sound.isOn()));
  }

  return { element, update };
}
