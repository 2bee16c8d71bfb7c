// What must be noticed even from another tab: an alarm, or a page that is out of action.

import { releaseAll } from "./station/hold.js";
import * as sound from "./sound.js";

export const RINGING = ["distress", "urgency", "safety", "routine"];

const banner = document.getElementById("trouble");
const main = document.querySelector("main");

function troubleIn({ run, stations, isLinked }) {
  const warning = run.mode === "live" ? " No alarm will sound here." : "";
  if (!isLinked) return `No link to seacall.${warning} If it has been started again, open its new address.`;
  if (run.starting) return "Starting, and not yet on watch. The first time takes about half a minute.";
  if (run.stalled) return `The controller has stopped.${warning}`;
  return stations.size ? "" : "There is no such station just now.";
}

export function showStatus(state) {
  const isLive = state.run.mode === "live";
  const trouble = troubleIn(state);
  if (trouble && !main.inert) {
    releaseAll();
    if (isLive) sound.warn();
  }
  main.inert = Boolean(trouble);
  if (banner.textContent !== trouble) banner.textContent = trouble;

  const alarms = [...state.stations.values()].map((station) => station.alarm);
  const news = trouble ? "not ready" : RINGING.find((kind) => alarms.includes(kind));
  const name = isLive ? "LIVE seacall" : "seacall simulator";
  const title = news ? `${news.toUpperCase()} · ${name}` : name;
  if (document.title !== title) document.title = title;
}
