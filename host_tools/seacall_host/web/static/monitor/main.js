// The monitor's page: it passes each status to the panes, and sounds what must be noticed.

import { html } from "../dom.js";
import { connect } from "../link.js";
import * as sound from "../sound.js";
import { alarm } from "./alarm.js";
import { chart } from "./chart.js";
import { frequencies } from "./frequencies.js";
import { table } from "./table.js";

const NO_LINK = "No link to seacall. No new alarm will sound here, and what is shown is out of date.";
const TEST_MS = 1000;
const WARN_AT_MOST_EVERY_MS = 60_000; // for a source that comes and goes

const banner = document.getElementById("trouble");
const soundButton = document.getElementById("sound");
const panes = { alarm: alarm(), frequencies: frequencies() };
panes.chart = chart((text) => panes.table.find(text));
panes.table = table(panes.chart.showMarks);
banner.before(panes.alarm.element);
document.querySelector("main").append(html("div.side", {}, panes.frequencies.element, panes.chart.element), panes.table.element);

let isRinging = false;
let isTesting = false;
let troubles = new Map();
let warnedAt = -Infinity;

function troublesIn({ faults, frequencies: rows }) {
  const found = new Map(Object.entries(faults));
  for (const { is_fault, source, reason } of rows) if (is_fault) found.set(source, `No watch from ${source}: ${reason}`);
  return found;
}

function showTroubles(latest, advice = "") {
  const isNew = [...latest.keys()].some((key) => !troubles.has(key));
  if (isNew && sound.isOn() && Date.now() > warnedAt + WARN_AT_MOST_EVERY_MS) {
    sound.warn();
    warnedAt = Date.now();
  }
  troubles = latest;
  const lines = [...latest.values(), advice].filter(Boolean);
  if (banner.textContent !== lines.join("")) banner.replaceChildren(...lines.map((line) => html("p", {}, line)));
  announce();
}

function announce() {
  sound.ring(isRinging || isTesting);
  soundButton.textContent = sound.isOn() ? "Test the alarm" : "Sound is off: click to allow it";
  soundButton.classList.toggle("off", !sound.isOn());
  document.title = `${isRinging ? "DISTRESS · " : troubles.size ? "FAULT · " : ""}seacall monitor`;
}

function take(status) {
  for (const pane of Object.values(panes)) pane.update(status);
  document.getElementById("clock").textContent = `${status.now.slice(11, -1)} UTC`;
  document.body.classList.remove("unlinked");
  isRinging = status.ringing > 0;
  const states = status.frequencies.map((row) => row.state);
  const isOnlyFiles = states.every((state) => ["read", "reading"].includes(state));
  const advice = states.includes("starting") ? "Starting, and not yet on watch." : isOnlyFiles ? "No live source is being watched." : "";
  showTroubles(troublesIn(status), advice);
}

function lost() {
  document.body.classList.add("unlinked");
  showTroubles(new Map([["link", NO_LINK]]));
}

function test(isOn) {
  isTesting = isOn;
  announce();
  if (isOn) setTimeout(() => test(false), TEST_MS);
}

soundButton.onclick = () => test(true);
panes.alarm.element.addEventListener("hushed", () => {
  isRinging = false;
  announce();
});
// A browser does not put a hidden tab to sleep while it holds a lock, so an alarm still sounds.
navigator.locks?.request("seacall", { mode: "shared" }, () => new Promise(() => {}));
announce();
connect(take, lost);
