"use strict";

// What makes a picture usable, here and in the workbench: tips for its labels, and arrow keys within it.
const Picture = {
  // Readies the cells of a picture that has just been put on the page.
  prepare(svg, role) {
    svg.querySelectorAll("g").forEach((cell, index) => {
      // The page has its own tip, which also works from the keyboard, so the browser's must go.
      const title = cell.querySelector("title");
      cell.dataset.tip = title.textContent;
      cell.setAttribute("aria-label", title.textContent);
      cell.setAttribute("role", role);
      title.remove();
      // One tab stop for a tree.
      cell.setAttribute("tabindex", index ? -1 : 0);
    });
  },

  // A cell's tokens, and its depth in the tree.
  place(cell) {
    const [start, end, depth] = cell.dataset.at.split(" ").map(Number);
    return { cell, start, end, depth, label: cell.dataset.tip.split(/\s/)[0] };
  },

  // Up is the parent, down the first child, and left and right the neighbours in the sentence.
  neighbour(cell, key) {
    const here = Picture.place(cell);
    const fits = {
      ArrowUp: (to) => to.depth < here.depth && to.start <= here.start && to.end >= here.end,
      ArrowDown: (to) => to.depth > here.depth && to.start === here.start,
      ArrowLeft: (to) => to.end === here.start,
      ArrowRight: (to) => to.start === here.end,
    }[key];
    const distance = (to) => Math.abs(to.depth - here.depth);
    const cells = [...cell.closest("svg").querySelectorAll("g:not(.c)")].map(Picture.place);
    return cells.filter(fits).sort((a, b) => distance(a) - distance(b))[0]?.cell;
  },

  describe(event) {
    const tip = document.getElementById("tip");
    const cell = event.target.closest?.("[data-tip]");
    tip.hidden = !cell;
    if (!cell) return;
    // Shown anew, it comes above any dialog that has opened since, and its delay starts again.
    if (tip.popover) {
      tip.togglePopover(false);
      tip.getAnimations().forEach((animation) => (animation.currentTime = 0));
      tip.togglePopover(true);
    }
    tip.textContent = cell.dataset.tip;
    tip.style.left = "0";
    const box = cell.getBoundingClientRect();
    const centre = event.clientX ?? box.left + box.width / 2;
    const room = document.documentElement.clientWidth - tip.offsetWidth - 8;
    // Above the node, where it hides none of the node's own words.
    const above = box.top - tip.offsetHeight - 4;
    tip.style.left = `${Math.max(8, Math.min(centre - tip.offsetWidth / 2, room))}px`;
    tip.style.top = `${above < 0 ? box.bottom + 4 : above}px`;
  },

  hideTip() {
    document.getElementById("tip").hidden = true;
  },

  // A tip moves with the node that has the keyboard's focus. Any other goes.
  follow() {
    const focused = document.activeElement;
    const stays = focused?.matches(":focus-visible") && !document.getElementById("tip").hidden;
    stays ? Picture.describe({ target: focused }) : Picture.hideTip();
  },

  move(event) {
    if (event.key === "Escape") Picture.hideTip();
    const cell = event.target.closest?.(".rh-tree g");
    if (!cell || !event.key.startsWith("Arrow") || event.altKey) return;
    event.preventDefault();
    const next = Picture.neighbour(cell, event.key);
    if (!next) return;
    cell.closest("svg").querySelector("[tabindex='0']").setAttribute("tabindex", -1);
    next.setAttribute("tabindex", 0);
    next.focus();
  },
};

addEventListener("mouseover", Picture.describe);
addEventListener("mousedown", Picture.hideTip);
addEventListener("focusin", (event) => event.target.matches(":focus-visible") && Picture.describe(event));
addEventListener("keydown", Picture.move);
addEventListener("scroll", Picture.follow, true);
