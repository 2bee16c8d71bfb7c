// The instructor's desk: drills, noise, more stations, recordings, and saving the run.

import { card, form, html, notify, options } from "../dom.js";
import { address, ask, send, upload } from "../link.js";

const SNR_DB = { quietest: 40, noisiest: -20 };

function field(title, ...children) {
  return html("div.field", { role: "group", "aria-label": title }, html("h3", {}, title), ...children);
}

function filePicker(label, accept, take) {
  const onchange = ({ target }) => {
    if (target.files.length) take(target.files[0]);
    target.value = "";
  };
  return html("label.button", {}, label, html("input", { type: "file", accept, onchange }));
}

function mayDiscard({ run }) {
  return run.saved || confirm("This discards the present run and its debriefs, which have not been saved. Go on?");
}

function drills(state) {
  const choice = html("select", { name: "drill", "aria-label": "Drill" });
  const keep = html("input", { type: "checkbox", checked: "" });
  const start = ({ drill }) => {
    if (!mayDiscard(state)) return;
    send({ drill, keep: keep.checked });
    scrollTo(0, 0);
  };
  const element = field(
    "Drill",
    form(start, choice, html("button", {}, "Start")),
    html("label.quiet", {}, keep, "Keep the stations that I added"),
  );
  function update({ drills, drill }) {
    if (drills) choice.replaceChildren(...options(drills));
    if (drill) choice.value = drill;
  }
  return { element, update };
}

function noise() {
  const reading = html("small");
  const show = (snrDb) => (reading.textContent = `SNR ${snrDb} dB`);
  const slider = html("input", {
    type: "range",
    "aria-label": "Noise",
    min: -SNR_DB.quietest,
    max: -SNR_DB.noisiest,
    oninput: () => show(-slider.value),
    onchange: () => send({ snr_db: -slider.value }),
  });
  function update({ snr_db }) {
    if (snr_db === undefined) return;
    slider.value = -snr_db;
    show(snr_db);
  }
  return { element: field("Noise", html("div.row", {}, slider, reading)), update };
}

function newStation() {
  // What was typed stays until the station is there, so that a mistake can be put right.
  async function add(values) {
    const refusal = await ask({ add: Object.fromEntries(Object.entries(values).filter(([, value]) => value.trim())) });
    if (refusal) notify(refusal);
    else fields.reset();
  }
  const entry = (name, label, more) =>
    html("input", { name, placeholder: label, "aria-label": label, ...more });
  const choice = (name, labels) => html("select", { name, "aria-label": name }, ...options(labels));
  const fields = form(
    add,
    entry("name", "Name", { required: "", maxlength: 40 }),
    entry("mmsi", "MMSI (optional)", { inputmode: "numeric" }),
    choice("role", { ship: "Ship", coast: "Coast station" }),
    choice("band", { "": "Same band", vhf: "VHF", hf: "MF/HF" }),
    html("button", {}, "Add"),
  );
  return { element: field("Another station", fields) };
}

function changeStation() {
  const choice = html("select", { "aria-label": "Station to change" });
  function rename() {
    const name = prompt(`What is ${choice.value} to be called? Its unit starts again.`, choice.value);
    if (name && name !== choice.value) send({ station: choice.value, rename: name });
  }
  function remove() {
    if (confirm(`Take ${choice.value} out of the run?`)) send({ station: choice.value, remove: true });
  }
  function update({ links }) {
    if (!links) return;
    choice.replaceChildren(...Object.keys(links).map((name) => html("option", { value: name }, name)));
    choice.selectedIndex = choice.length - 1;
  }
  const buttons = [html("button", { onclick: rename }, "Rename"), html("button", { onclick: remove }, "Remove")];
  return { element: field("Change a station", html("div.row", {}, choice, ...buttons)), update };
}

function files(state) {
  const where = html("input", { "aria-label": "Channel or kHz", inputmode: "decimal" });

  async function play(file) {
    const unit = +where.value < 100 ? "channel" : "khz";
    const place = where.value.trim() ? { [unit]: where.value } : state.run.watched;
    const isPlaying = await upload("/recording", file, { name: file.name, ...place });
    if (isPlaying) notify(`${file.name} is on ${place.khz ? `${place.khz} kHz` : `channel ${place.channel}`}.`);
  }

  const load = (file) => mayDiscard(state) && upload("/scenario", file);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    const [file] = event.dataTransfer.files;
    if (file) (/\.(toml|txt)$/i.test(file.name) ? load : play)(file);
  };
  const element = field(
    "Files",
    html("div.row", {}, filePicker("Play a recording", "audio/*", play), "on", where),
    html(
      "div.row",
      {},
      html("a.button", { href: address("/scenario"), download: "" }, "Save this run"),
      filePicker("Open a scenario", ".toml", load),
    ),
    html("small", {}, "Or drop one on the page: a recording up to 50 MB, a scenario up to 16 MB."),
  );
  function update({ watched }) {
    if (watched) where.value = watched.channel ?? watched.khz;
  }
  return { element, update };
}

function pupilsLinks(state) {
  const list = html("dl.links");
  const handout = html("a.button", { href: address("/handout"), target: "_blank" }, "QR codes");
  const element = field("Pupils’ links", list, html("div.row", {}, handout));
  function update({ links }) {
    element.hidden = !state.run.classroom;
    if (!links) return;
    const entry = ([name, link]) => [html("dt", {}, name), html("dd", {}, location.origin + link)];
    list.replaceChildren(...Object.entries(links).flatMap(entry));
  }
  return { element, update };
}

export function instructor(state) {
  const parts = [drills, noise, newStation, changeStation, files, pupilsLinks].map((make) => make(state));
  return {
    element: card("instructor", "Instructor", ...parts.map((part) => part.element)),
    update: ({ run }) => parts.forEach((part) => part.update?.(run)),
  };
}
