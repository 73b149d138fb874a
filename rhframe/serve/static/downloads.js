// Menus of files to save.

import { make, report } from "./dom.js";
import { fetchFile } from "./server.js";

const FORMATS = [
  ["svg", "SVG picture", ".svg"],
  ["ptb", "Penn brackets", ".mrg"],
  ["conllu", "CoNLL-U", ".conllu"],
  ["json", "JSON", ".jsonl"],
];

export async function save(body, name) {
  try {
    const href = URL.createObjectURL(await fetchFile(body));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    report(error);
  }
}

// `chosen` gives the sentences' places, and a name for their file.
export function formatButtons(chosen) {
  return FORMATS.map(([format, label, suffix]) => {
    const onclick = () => save({ format, places: chosen().places }, chosen().name + suffix);
    return make("button", { onclick }, label);
  });
}

export function downloadMenu(chosen) {
  const summary = make("summary", { "aria-label": "Download this sentence" }, "Download");
  return make("details", { className: "menu" }, summary, make("div", {}, formatButtons(chosen)));
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (menu === except) continue;
    if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
    menu.open = false;
  }
}

addEventListener("click", (event) => closeMenus(event.target.closest?.("summary")?.parentNode));
addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());
