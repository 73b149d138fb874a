// Talks to the server, and holds what all parts of the page share.

import { report, toast } from "./dom.js";

// The typed text and the look of trees, which go with every request.
export const view = { text: "", input: "text", style: "branching", labels: "rh", width: 1000 };
// `state` is the server's. `events` tells of each new one, and of "revised" when trees may have changed.
export const session = { state: null, events: new EventTarget() };

export const on = (name, listener) => session.events.addEventListener(name, listener);

async function post(route, body, signal) {
  const json = !(body instanceof Blob);
  let response;
  try {
    response = await fetch(`workbench/${route}`, {
      method: "POST",
      headers: { "Content-Type": json ? "application/json" : "application/octet-stream" },
      body: json ? JSON.stringify(body) : body,
      signal,
    });
  } catch (error) {
    throw signal?.aborted ? error : new Error("The server does not answer. Start `rh serve` again.");
  }
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server answered with status ${response.status}.`);
}

export const ask = async (route, body = {}, signal) => (await post(route, { ...view, ...body }, signal)).json();
export const fetchFile = async (body) => (await post("download", { ...view, ...body })).blob();

// For long work, whose answer is lines of progress and then the result.
export async function follow(route, body, onProgress, signal) {
  const response = await post(route, body instanceof Blob ? body : { ...view, ...body }, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    for (const step of lines.map((line) => JSON.parse(line))) {
      if (step.error) throw new Error(step.error);
      if (!("done" in step)) return step;
      onProgress(step);
    }
  }
  throw new Error("The server broke off. Its terminal may say why.");
}

export function adopt(state) {
  const before = session.state;
  if (JSON.stringify(before) === JSON.stringify(state)) return;
  session.state = state;
  session.events.dispatchEvent(new Event("state"));
  if (before && before.revision !== state.revision) session.events.dispatchEvent(new Event("revised"));
}

let turn = Promise.resolve();

// Requests for a new state go one at a time, so that an old answer never follows a newer one.
function inTurn(request) {
  const done = turn.then(request).then(adopt);
  turn = done.catch(() => {});
  return done;
}

export const poll = () => inTurn(async () => (await post("state", {})).json());
export const change = (route, body) => inTurn(() => ask(route, { revision: session.state.revision, ...body }));

export function undo() {
  const undone = session.state.undo;
  change("undo").then(() => toast(`Took back ${undone}.`), report);
}

export const announce = (text) => toast(text, { action: { label: "Undo", run: undo } });
