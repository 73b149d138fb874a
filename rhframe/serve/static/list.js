// A list of any length. Only the blocks of sentences near the window are fetched and kept.

import { focusWord, makeCard } from "./card.js";
import { $, fill, make, message } from "./dom.js";
import { ask } from "./server.js";

const BLOCK = 5;
const GUESSED_HEIGHT = 320;

// Each is { file, number }, and perhaps has remarks.
let items = [];
const near = new Set();
const requests = new WeakMap();
// What a card was made from. One that would come out the same is kept, with its focus and its scrolling.
const sources = new WeakMap();

const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => (entry.isIntersecting ? enter(entry.target) : leave(entry.target))),
  { rootMargin: "1500px 0px" },
);

const itemsOf = (block) => items.slice(block.first, block.first + BLOCK);
export const places = () => items.map((item) => [item.file, item.number]);

// With `cards` for its first block, a list takes the place of the last one with no flicker.
export function show(listed, cards) {
  const list = $("list");
  const kept = cards && listed.length && list.firstChild;
  items = listed;
  watcher.disconnect();
  for (const block of near) requests.get(block)?.abort();
  near.clear();
  for (const block of [...list.children]) if (block !== kept) block.remove();
  addBlocks();
  if (cards && list.firstChild) {
    near.add(list.firstChild);
    put(list.firstChild, cards);
    watcher.observe(list.firstChild);
  }
}

// The same list, with more at its end.
export function extend(listed) {
  const last = $("list").lastChild;
  const grows = listed.length > items.length && items.length % BLOCK > 0;
  items = listed;
  addBlocks();
  if (grows && near.has(last)) load(last);
}

function addBlocks() {
  for (let first = $("list").children.length * BLOCK; first < items.length; first += BLOCK) {
    const block = $("list").appendChild(make("div", { first }));
    block.style.minHeight = `${itemsOf(block).length * GUESSED_HEIGHT}px`;
    watcher.observe(block);
  }
}

export const redraw = () => near.forEach((block) => load(block));

function enter(block) {
  if (near.has(block)) return;
  near.add(block);
  // Those in the window come first. One that is only scrolled past is gone again by its turn.
  const { top, bottom } = block.getBoundingClientRect();
  setTimeout(() => near.has(block) && !requests.has(block) && load(block), bottom > 0 && top < innerHeight ? 15 : 200);
}

function leave(block) {
  if (block.contains(document.activeElement) || !near.delete(block)) return;
  requests.get(block)?.abort();
  requests.delete(block);
  block.style.minHeight = `${block.offsetHeight}px`;
  fill(block);
}

async function load(block) {
  requests.get(block)?.abort();
  const { signal } = requests.set(block, new AbortController()).get(block);
  try {
    const { cards } = await ask("cards", { places: itemsOf(block).map((item) => [item.file, item.number]) }, signal);
    put(block, cards);
  } catch (error) {
    if (signal.aborted) return;
    const again = make("button", { onclick: () => load(block) }, "Try again");
    fill(block, make("p", { className: "notice error" }, message(error.message), " ", again));
  }
}

function put(block, cards) {
  const listed = itemsOf(block);
  cards.forEach((data, at) => {
    const old = block.children[at];
    const source = JSON.stringify([data, listed[at]]);
    if (sources.get(old) === source) return;
    const card = makeCard(data, listed[at]);
    sources.set(card, source);
    old ? swap(old, card) : block.append(card);
  });
  while (block.children.length > cards.length) block.lastChild.remove();
  block.style.minHeight = "";
}

function swap(old, card) {
  const focused = old.contains(document.activeElement) && document.activeElement;
  const scrolled = old.querySelector(".picture")?.scrollLeft;
  old.replaceWith(card);
  if (scrolled) card.querySelector(".picture").scrollLeft = scrolled;
  if (!focused) return;
  if (focused.matches(".approve")) card.querySelector(".approve").focus();
  else focusWord(card, Number(focused.dataset.at?.split(" ")[0] ?? 0));
}

// Brings a sentence to the top of the window, and puts the focus on its first word.
export async function goTo(index) {
  const block = $("list").children[Math.floor(index / BLOCK)];
  if (index < 0 || index >= items.length) return;
  if (!block.querySelector("article")) {
    // A key that is pressed meanwhile must not act on the sentence before.
    document.activeElement.blur();
    near.add(block);
    block.scrollIntoView();
    await load(block);
  }
  const card = block.children[index % BLOCK];
  if (!card?.matches("article")) return;
  focusWord(card, 0);
  card.scrollIntoView();
}

addEventListener("keydown", (event) => {
  const step = { j: 1, k: -1 }[event.key];
  const card = event.target.closest?.("#list article");
  if (!step || !card || event.ctrlKey || event.metaKey || event.altKey) return;
  goTo(card.parentNode.first + [...card.parentNode.children].indexOf(card) + step);
});
