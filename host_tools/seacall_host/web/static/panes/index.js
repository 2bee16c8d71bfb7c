// Every pane of the page, in order.
//
// A pane is a function of the state, `{run, stations}`. It returns `{element, update(frame)}`.
// A part of a station is a function of its name and the state, and its `update` gets only the
// fields of that station that have changed.

import { desk } from "../station/coast.js";
import { radio } from "../station/radio.js";
import { teleprinter } from "../station/teleprinter.js";
import { unit } from "../station/unit.js";
import { alarms } from "./alarms.js";
import { briefing } from "./briefing.js";
import { chart } from "./chart.js";
import { header } from "./header.js";
import { instructor } from "./instructor.js";
import { stations } from "./stations.js";
import { telephone } from "./telephone.js";
import { timeline } from "./timeline.js";

const SHIP_PARTS = [unit, radio, teleprinter];
const COAST_PARTS = [desk, teleprinter];

const INSTRUCTOR = ["simulator"];
const SIMULATED = [...INSTRUCTOR, "station"];
const EVERY = [...SIMULATED, "live"];

export const PANES = [
  { slot: "top", modes: EVERY, make: header },
  { slot: "top", modes: SIMULATED, make: briefing },
  { slot: "top", modes: SIMULATED, make: alarms },
  { slot: "ships", modes: EVERY, make: (state) => stations(state, "ship", SHIP_PARTS) },
  { slot: "side", modes: SIMULATED, make: (state) => stations(state, "coast", COAST_PARTS) },
  { slot: "side", modes: INSTRUCTOR, make: chart },
  { slot: "side", modes: INSTRUCTOR, make: instructor },
  { slot: "bench", modes: SIMULATED, make: timeline },
  { slot: "bench", modes: SIMULATED, make: telephone },
];
