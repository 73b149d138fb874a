// The frame of the page: which sentences are listed, how they are drawn, and the state of the server.

import { select, selection } from "./card.js";
import { $, counted, fill, latest, make, message, report } from "./dom.js";
import { formatButtons, save } from "./downloads.js";
import { openFiles } from "./files.js";
import { fillMenus } from "./inspector.js";
import * as list from "./list.js";
import { ask, change, follow, on, poll, session, undo, view } from "./server.js";

const TYPED = 0;
const POLL_MILLISECONDS = 1500;

// The file whose tab is chosen, and whether a search or a review is shown in its place.
let tab = TYPED;
let listing = false;
let typedCharacters = Infinity;
let offline = false;
const fresh = latest();

const fileOf = (id) => session.state.files.find((file) => file.id === id);
const numbered = (file, length) => Array.from({ length }, (_, at) => ({ file, number: at + 1 }));

function head(summary, { notes = [], count = 0, error = false } = {}) {
  fill($("summary"), message(summary), notes.map((note) => make("span", { className: "warning" }, note)));
  $("summary").className = error ? "notice error" : "";
  $("progress").hidden = true;
  $("back").hidden = !listing;
  $("jump").hidden = listing || count <= 20;
  $("jump").lastElementChild.max = count;
  $("welcome").hidden = listing || tab !== TYPED || Boolean(view.text.trim());
}

function showTab(id) {
  [tab, listing] = [id, false];
  select(null);
  fresh();
  drawTabs();
  list.show([]);
  $("typing").hidden = tab !== TYPED;
  if (tab === TYPED) return showTyped();
  const { count, notes } = fileOf(tab);
  head(counted(count, "sentence"), { notes, count });
  list.show(numbered(tab, count));
}

let typing = false;
let typedAgain = false;

// One request is under way at most, and the next follows it at once. So there is no delay to tune.
async function showTyped() {
  if (typing) return void (typedAgain = true);
  [typing, typedAgain] = [true, false];
  const current = () => tab === TYPED && !listing;
  try {
    const { count, notes, cards } = await ask("typed");
    if (current()) {
      head(count > 1 ? counted(count, "sentence") : "", { notes, count });
      list.show(numbered(TYPED, count), cards);
    }
  } catch (error) {
    if (current()) head(error.message, { error: true });
  }
  typing = false;
  if (typedAgain) showTyped();
}

async function showList(route, body, waiting) {
  const signal = fresh();
  listing = true;
  select(null);
  drawTabs();
  list.show([]);
  head(waiting);
  $("progress").removeAttribute("value");
  $("progress").hidden = false;
  const progress = ({ done, total, items }) => {
    $("progress").value = done / total;
    if (items) list.extend(items);
  };
  try {
    const { items, summary } = await follow(route, body, progress, signal);
    head(summary);
    list.extend(items);
  } catch (error) {
    if (!signal.aborted) head(error.message, { error: true });
  }
}

function drawTabs() {
  const focused = $("tabs").contains(document.activeElement);
  const tabs = [{ id: TYPED, name: "Your text" }, ...session.state.files].map(({ id, name }) => {
    const close = () => change("close", { file: id }).catch(report);
    return make(
      "div",
      { className: id === tab && !listing ? "current" : "" },
      make("button", { onclick: () => showTab(id), "aria-current": id === tab && !listing }, name),
      id !== TYPED && make("button", { className: "local", onclick: close, "aria-label": `Close ${name}` }, "✕"),
    );
  });
  fill($("tabs"), tabs);
  if (focused) $("tabs").querySelector(".current button")?.focus();
}

const saveCorrections = () => save({ format: "corrections" }, "fixes.corrections");

function drawNotices() {
  const { fault, writable, unsaved } = session.state ?? { writable: true };
  const notice = (kind, text, ...more) => make("p", { className: `notice ${kind}` }, message(text), more);
  fill(
    $("notices"),
    offline && notice("error", "The server does not answer. Start `rh serve` again, and this page will go on."),
    fault && notice("error", `A file was changed and does not load, so the trees are as before. ${fault}`),
    !writable && notice("", "Other machines can reach this server and it has no login, so it is read-only."),
    unsaved > 0 &&
      notice("", `${counted(unsaved, "correction")} in no file. Start with \`--corrections FILE\` to save as you go. `,
        make("button", { className: "link", onclick: saveCorrections }, "Download")),
  );
}

let openFileNames;

function drawState() {
  const { state } = session;
  document.body.classList.toggle("read-only", !state.writable);
  fill($("parser"), state.parser, state.writable && state.correctionsFile && ` · corrections go to ${state.correctionsFile}`);
  $("parser").dataset.tip = $("parser").textContent.replace(" · ", "\n");
  $("undo").disabled = !state.undo;
  $("undo").dataset.tip = state.undo ? `Take back ${state.undo}` : "Nothing to take back";
  $("disagreements").hidden = !state.otherChunker;
  $("disagreements").dataset.tip =
    `Sentences that the ${state.otherChunker} chunker parses otherwise` +
    (state.otherChunker === "roberta" ? "\nIt is slow, and its first use downloads 500 MB." : "");
  const name = () => (listing ? "list" : (fileOf(tab)?.name.replace(/^.*[\\/]|\.[^.]*$/g, "") ?? "text"));
  const approved = () => save({ format: "approved" }, "approved.mrg");
  fill(
    $("download").lastElementChild,
    make("p", {}, "The sentences below"),
    formatButtons(() => ({ places: list.places(), name: name() })),
    make("p", {}, "Your work"),
    make("button", { onclick: approved, disabled: !state.approved }, `${counted(state.approved, "approved tree")}, for rh train`),
    make("button", { onclick: saveCorrections }, "The corrections file"),
  );
  drawNotices();
  const names = JSON.stringify(state.files.map(({ id, name, count }) => [id, name, count]));
  if (names !== openFileNames) showTab(openFileNames ? (fileOf(tab)?.id ?? TYPED) : view.text ? TYPED : (state.files[0]?.id ?? TYPED));
  openFileNames = names;
}

async function watch() {
  const was = offline;
  offline = await poll().then(() => false, () => true);
  if (offline !== was) drawNotices();
  setTimeout(watch, POLL_MILLISECONDS);
}

// A browser may refuse storage. Then the page only forgets its settings.
function remembered(storage, name, value) {
  try {
    if (value === undefined) return JSON.parse(window[storage].getItem(name));
    window[storage].setItem(name, JSON.stringify(value));
  } catch {
    return null;
  }
}

const radios = (name) => [...document.getElementsByName(name)];

function readLook() {
  for (const name of ["style", "labels"]) view[name] = radios(name).find((radio) => radio.checked).value;
  view.width = Math.max(200, $("list").clientWidth - 36);
  $("label-kinds").disabled = view.style === "arcs";
  document.body.classList.toggle("fit", $("fit").checked);
  remembered("localStorage", "look", { style: view.style, labels: view.labels, fit: $("fit").checked });
}

function readText() {
  view.text = $("text").value.toWellFormed?.() ?? $("text").value;
  view.input = $("lines").checked ? "lines" : "text";
  remembered("sessionStorage", "typed", { text: view.text, lines: $("lines").checked });
}

async function open(files) {
  const id = await openFiles(files, $("lines").checked);
  if (id) showTab(id);
}

function onTyping() {
  if ($("text").value.length > typedCharacters) {
    if (!session.state.writable) return head(`The text has more than ${counted(typedCharacters, "character")}. Shorten it.`, { error: true });
    open([new File([$("text").value], "pasted.txt")]);
    $("text").value = view.text;
    return;
  }
  readText();
  if (selection) select(null);
  if (session.state) listing ? showTab(TYPED) : showTyped();
}

const look = remembered("localStorage", "look");
for (const name of ["style", "labels"]) for (const radio of radios(name)) radio.checked ||= radio.value === look?.[name];
$("fit").checked = Boolean(look?.fit);
$("text").value ||= remembered("sessionStorage", "typed")?.text ?? "";
$("lines").checked = Boolean(remembered("sessionStorage", "typed")?.lines);
readLook();
readText();

$("text").oninput = $("lines").onchange = onTyping;
$("tools").firstElementChild.onchange = () => (readLook(), list.redraw());
new ResizeObserver(() => {
  const before = view.width;
  readLook();
  if (view.style === "bars" && view.width !== before) list.redraw();
}).observe($("tools"));
$("welcome").onclick = ({ target }) => {
  if (!target.matches("button")) return;
  $("text").value = target.textContent;
  $("text").focus();
  onTyping();
};
$("search").onsubmit = (event) => {
  event.preventDefault();
  const pattern = $("pattern").value;
  pattern.trim() ? showList("list", { kind: "matches", pattern }, "Searching…") : showTab(tab);
};
$("doubts").onclick = () => showList("list", { kind: "doubts" }, "Looking through the open sentences…");
$("disagreements").onclick = () => showList("disagreements", {}, `Parsing with the ${session.state.otherChunker} chunker…`);
$("back").onclick = () => (showTab(tab), $("pattern").focus());
$("jump").onkeydown = (event) => event.key === "Enter" && list.goTo(event.target.valueAsNumber - 1 || 0);
$("undo").onclick = undo;
$("help").onclick = () => $("helping").showModal();
$("open").onclick = () => $("files").click();
$("files").onchange = () => {
  open([...$("files").files]);
  $("files").value = "";
};
const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
addEventListener("drop", (event) => hasFiles(event) && (event.preventDefault(), open([...event.dataTransfer.files])));
for (const button of document.querySelectorAll(".dismiss")) button.onclick = () => button.closest("dialog").close();

on("state", drawState);
on("revised", list.redraw);
watch();
ask("labels").then((labels) => {
  fillMenus(labels);
  $("key").innerHTML = labels.key;
  typedCharacters = labels.typedCharacters;
}, report);
