// The DSC controller's front panel.

import { html } from "../dom.js";
import { display } from "./display.js";
import { guard as makeGuard } from "./guard.js";
import { Contact } from "./hold.js";
import { Typist } from "./typist.js";

// Each key's name, legend and spoken name, and its shortcut. DISTRESS has none, by design.
const KEYS = [
  ["menu", "MENU", "Menu", "m"],
  ["up", "▲", "Up", "ArrowUp"],
  ["cancel", "CANCEL", "Cancel", "Escape"],
  ["radio", "RADIO", "Radio", "r"],
  ["down", "▼", "Down", "ArrowDown"],
  ["ok", "OK", "OK", "o"],
];
const TYPED = { Enter: "ok", Backspace: "cancel" };
// How long a finger rests on a key that can be held, before it is known not to be scrolling.
const REST_MS = { distress: 0, mic: 250, up: 400, down: 400 };

let lastUsed; // the panel that takes the keyboard while nothing has the focus

addEventListener("keydown", (event) => {
  const scrolls = event.key.startsWith("Arrow");
  if (event.target === document.body && !scrolls && lastUsed?.element.isConnected) lastUsed.onkeydown(event);
});

function firstShip({ stations }) {
  return [...stations].find(([, { role }]) => role === "ship")[0];
}

export function unit(name, state) {
  const contacts = new Map();
  const shortcuts = new Map();

  function button(key, label, shortcut, ...face) {
    const element = html(`button.key.${key}`, { "aria-label": label }, ...face);
    contacts.set(key, new Contact(element, name, key, REST_MS[key] ?? Infinity));
    if (shortcut) {
      shortcuts.set(shortcut, contacts.get(key));
      element.title = `${label} (keyboard: ${shortcut})`;
    }
    return element;
  }

  function onkeydown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (event.key === "Enter" && event.target === guard) return;
    const typed = /^\d$/.test(event.key) ? event.key : TYPED[event.key];
    if (!typed) return shortcuts.get(event.key)?.pushBy(event);
    event.preventDefault();
    if (!event.repeat) typist.type(typed);
  }

  // A click leaves the focus on the panel, or Enter would press that key again in place of OK.
  function onmousedown(event) {
    event.preventDefault();
    element.focus({ preventScroll: true });
  }

  const screen = display();
  const lamp = html("span.lamp.alarm", {}, "ALARM");
  const guard = makeGuard(name, state);
  const typist = new Typist(contacts);
  const distress = button("distress", "DISTRESS", "", "DISTRESS");
  const keys = KEYS.map(([key, legend, label, shortcut]) => button(key, label, shortcut, legend));
  const controls = html(
    "div.controls",
    {},
    html("div.well", {}, guard, distress, html("small", {}, "HOLD 3 s")),
    html("div.keys", {}, ...keys),
  );
  if (state.run.mode !== "live") {
    const microphone = button("mic", "Microphone", "t", html("i"), "TALK");
    controls.append(html("div.hook", {}, microphone));
  }
  const brand = html("div.brand", {}, html("b", {}, "seacall"), "DSC CONTROLLER", lamp);
  const element = html("div.unit", { tabindex: -1, onkeydown, onmousedown }, brand, screen.element, controls);
  // A real station takes no stray key: its panel must have the focus.
  if (state.run.mode !== "live") {
    element.addEventListener("focusin", () => (lastUsed = { element, onkeydown }));
    if (!lastUsed?.element.isConnected && name === firstShip(state)) lastUsed = { element, onkeydown };
  }

  function update(changes) {
    screen.update(changes);
    if (changes.lines) typist.read(changes.lines);
    if ("alarm" in changes) element.dataset.alarm = changes.alarm;
    if ("guard" in changes) {
      guard.setAttribute("aria-expanded", changes.guard);
      distress.inert = !changes.guard;
      if (!changes.guard) contacts.get("distress").release();
    }
    if ("keys" in changes) {
      for (const [key, { button }] of contacts) {
        button.classList.toggle("pushed", changes.keys.includes(key));
      }
    }
  }

  return { element, update };
}
