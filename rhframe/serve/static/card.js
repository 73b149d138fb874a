// One sentence: its words, its tree, and the selection in them.

import { figure, make, outline, report, scrollToOutline } from "./dom.js";
import { downloadMenu } from "./downloads.js";
import { announce, change, session } from "./server.js";

// The selected tokens of one sentence, or null. `anchor` is the one from which it is extended.
export let selection = null;
let dragging = false;

const cardOf = (element) => element.closest?.("#list article");
const cardAt = (place) => document.querySelector(`#list article[data-place="${place.join(" ")}"]`);
const placeOf = (card) => card.dataset.place.split(" ").map(Number);
const wordsOf = (card) => [...card.querySelectorAll(".words span")];

export function makeCard(data, item) {
  const place = [data.file, data.number];
  const file = item.remarks && (session.state.files.find((one) => one.id === data.file)?.name ?? "Your text");
  const words = data.words.map((word, at) => [
    data.spaced[at] && " ",
    make("span", { role: "option", tabIndex: at ? -1 : 0, "data-at": `${at} ${at + 1}` }, word),
  ]);
  const approve = make(
    "button",
    { className: "approve local", "aria-pressed": data.approved, onclick: () => toggle(place, !data.approved) },
    data.approved ? "✓ Approved" : "Approve",
  );
  const card = make(
    "article",
    { "data-place": place.join(" "), "aria-label": `Sentence ${data.number}` },
    make(
      "div",
      { className: "sentence" },
      make("b", {}, `${data.number}`),
      make("p", { className: "words", role: "listbox", "aria-label": "Words", "aria-multiselectable": true,
        "aria-orientation": "horizontal" }, words),
    ),
    item.remarks && make("div", { className: "remarks" }, item.remarks.slice(0, 12).map((one) => remark(place, one))),
    data.warnings.map((warning) => make("p", { className: "warning" }, warning)),
    figure(data.picture, "button"),
    data.links && make("details", { innerHTML: `<summary>Links that the tree does not show</summary>${data.links}` }),
    make(
      "footer",
      { className: "row" },
      make("p", {}, [file, ...data.notes].filter(Boolean).join(" · ")),
      approve,
      downloadMenu(() => ({ places: [place], name: `sentence-${data.number}` })),
    ),
  );
  const pointed = (item.remarks ?? []).filter((one) => item.marked && one.end);
  wordsOf(card).forEach((word, at) => word.classList.toggle("marked", pointed.some((one) => one.start <= at && at < one.end)));
  for (const { cell, start, end } of [...card.querySelectorAll(".rh-tree g")].map(Picture.place)) {
    cell.classList.toggle("marked", pointed.some((one) => one.start === start && one.end === end));
  }
  paint(card);
  return card;
}

function remark(place, { text, start, end }) {
  if (!end) return make("span", {}, text);
  return make("button", { onclick: (event) => select({ place, start, end, anchor: start }, event.detail === 0) }, text);
}

function toggle(place, approved) {
  const done = approved ? "Approved. This tree now stays as it is." : "It is no longer approved.";
  change("approve", { place, approved }).then(() => announce(done), report);
}

function paint(card) {
  const own = selection?.place.join(" ") === card.dataset.place ? selection : { start: 0, end: 0 };
  wordsOf(card).forEach((word, at) => word.setAttribute("aria-selected", own.start <= at && at < own.end));
  outline(card, own);
}

// With `enter` the focus goes on to the inspector. While the mouse is down, nothing is asked of the server.
export function select(chosen, enter = false) {
  const before = selection && cardAt(selection.place);
  const card = chosen && cardAt(chosen.place);
  selection = chosen && { ...chosen, length: card ? wordsOf(card).length : selection.length };
  for (const one of new Set([before, card])) if (one) paint(one);
  if (!dragging) session.events.dispatchEvent(new CustomEvent("selected", { detail: { enter } }));
}

// Back from the inspector or a dialog, to the word where the selection starts.
export function refocus(chosen) {
  const card = chosen && cardAt(chosen.place);
  if (card) focusWord(card, chosen.start);
}

// The inspector may have come up over the selection, and a wide tree may have it out of sight.
export function reveal(chosen) {
  const card = cardAt(chosen.place);
  if (!card) return;
  const cell = card.querySelector(".rh-tree g:focus");
  if (!cell) scrollToOutline(card.querySelector(".picture"));
  (cell ?? wordsOf(card)[chosen.start])?.scrollIntoView({ block: "nearest" });
}

export function focusWord(card, at) {
  const words = wordsOf(card);
  words.forEach((word, index) => (word.tabIndex = index === at ? 0 : -1));
  words[at]?.focus();
}

function choose(element, extend, enter = false) {
  const place = placeOf(cardOf(element));
  const [start, end] = element.dataset.at.split(" ").map(Number);
  const anchor = extend && `${selection?.place}` === `${place}` ? selection.anchor : start;
  select({ place, start: Math.min(start, anchor), end: Math.max(end, anchor + 1), anchor }, enter);
}

const target = (event) => (cardOf(event.target) ? event.target.closest("[data-at]") : null);

addEventListener("mousedown", (event) => {
  if (event.button || !target(event)) return;
  dragging = true;
  choose(target(event), event.shiftKey);
});

addEventListener("mouseover", (event) => {
  const word = dragging ? target(event) : null;
  if (word?.matches("span, .w") && `${placeOf(cardOf(word))}` === `${selection.place}`) choose(word, true);
});

addEventListener("mouseup", () => {
  if (!dragging) return;
  dragging = false;
  select(selection);
});

addEventListener("keydown", (event) => {
  const element = target(event);
  if (!element || event.ctrlKey || event.metaKey || event.altKey) return;
  const card = cardOf(element);
  const at = Number(element.dataset.at.split(" ")[0]);
  const inWords = element.matches("span");
  const within = `${selection?.place}` === `${placeOf(card)}` && selection.start <= at && at < selection.end;
  const last = wordsOf(card).length - 1;
  const next = { ArrowLeft: Math.max(at - 1, 0), ArrowRight: Math.min(at + 1, last), Home: 0, End: last }[event.key];
  if (event.key === "Enter" || event.key === " ") {
    inWords && within ? select(selection, true) : choose(element, false, true);
  } else if (inWords && next !== undefined) {
    if (event.shiftKey && !within) choose(element, false);
    focusWord(card, next);
    if (event.shiftKey) choose(wordsOf(card)[next], true);
    else if (selection) select(null);
  } else if (event.key === "a" && session.state.writable) {
    card.querySelector(".approve").click();
  } else {
    return;
  }
  event.preventDefault();
});
