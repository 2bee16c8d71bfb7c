// The link to seacall. Frames come down with what has changed, and orders go up.

import { notify } from "./dom.js";

const RETRY_MS = 1000;
const PATIENCE_MS = 2500;
const NO_LINK = "there is no link to seacall";

let socket;
let lastId = 0;
const awaited = new Map(); // by the order's id

/** Return one of the server's addresses, with this page's key and station. */
export function address(path, more = {}) {
  const url = new URL(path + location.search, location.href);
  for (const [name, value] of Object.entries(more)) url.searchParams.set(name, value);
  return url;
}

export function send(order) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(order));
}

/** Send an order, and resolve to the reason why it was refused, or to "" if it was done. */
export function ask(order) {
  if (socket?.readyState !== WebSocket.OPEN) return Promise.resolve(NO_LINK);
  send({ ...order, id: ++lastId });
  return new Promise((resolve) => awaited.set(lastId, resolve));
}

export async function upload(path, file, more) {
  try {
    const response = await fetch(address(path, more), { method: "POST", body: file });
    if (!response.ok) notify(await response.text());
    return response.ok;
  } catch {
    notify(`${file.name} could not be sent.`);
    return false;
  }
}

export function connect(takeFrame, lost) {
  const url = address("/stream");
  url.protocol = "ws:";
  socket = new WebSocket(url);
  let watchdog;
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.id) {
      awaited.get(message.id)?.(message.refusal ?? "");
      return awaited.delete(message.id);
    }
    if (message.refusal) return notify(message.refusal);
    // The heartbeat is an answer and not a timer, which a browser slows in a hidden tab.
    socket.send("");
    clearTimeout(watchdog);
    watchdog = setTimeout(lost, PATIENCE_MS);
    takeFrame(message);
  };
  socket.onclose = () => {
    clearTimeout(watchdog);
    for (const resolve of awaited.values()) resolve(NO_LINK);
    awaited.clear();
    lost();
    setTimeout(() => connect(takeFrame, lost), RETRY_MS);
  };
}
