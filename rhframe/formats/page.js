"use strict";

// Draws a figure from the markup that its noscript element holds as text.
function draw(figure) {
  const source = figure.querySelector("noscript");
  if (!source) return;
  source.parentNode.innerHTML = source.textContent;
  figure.querySelectorAll("g").forEach((cell, index) => {
    // The page has its own tip, which also works from the keyboard, so the browser's must go.
    const title = cell.querySelector("title");
    cell.setAttribute("aria-label", title.textContent);
    cell.setAttribute("role", "img");
    title.remove();
    // One tab stop for a tree; the arrow keys move within it.
    cell.setAttribute("tabindex", index ? -1 : 0);
  });
}

function prepare(section) {
  const figures = [...section.querySelectorAll("figure")];
  draw(figures[0]);
  if (figures.length === 1 || section.querySelector("nav")) return;
  const steps = document.createElement("nav");
  let shown = 0;
  for (const [sign, name, step] of [["\u2039", "Previous reading", -1], ["\u203a", "Next reading", 1]]) {
    const button = steps.appendChild(document.createElement("button"));
    button.textContent = sign;
    button.title = name;
    button.setAttribute("aria-label", name);
    button.addEventListener("click", () => {
      figures[shown].className = "left";
      shown = (shown + step + figures.length) % figures.length;
      figures[shown].className = "shown";
      draw(figures[shown]);
    });
  }
  figures[0].before(steps);
}

function describe(event) {
  const tip = document.getElementById("tip");
  const cell = event.target.closest(".rh-tree g");
  tip.hidden = !cell;
  if (!cell) return;
  tip.textContent = cell.getAttribute("aria-label");
  tip.style.left = "0";
  const box = cell.getBoundingClientRect();
  const centre = event.clientX ?? box.left + box.width / 2;
  const room = document.documentElement.clientWidth - tip.offsetWidth - 8;
  // Above the node, where it hides none of the node's own words.
  const above = box.top - tip.offsetHeight - 4;
  tip.style.left = `${scrollX + Math.max(8, Math.min(centre - tip.offsetWidth / 2, room))}px`;
  tip.style.top = `${scrollY + (above < 0 ? box.bottom + 4 : above)}px`;
}

function move(event) {
  if (event.key === "Escape") document.getElementById("tip").hidden = true;
  const cell = event.target.closest(".rh-tree g");
  const forward = { ArrowRight: true, ArrowDown: true, ArrowLeft: false, ArrowUp: false }[event.key];
  if (!cell || forward === undefined) return;
  event.preventDefault();
  (forward ? cell.nextElementSibling : cell.previousElementSibling)?.focus();
}

addEventListener("DOMContentLoaded", () => {
  const sections = document.querySelectorAll("section");
  const watcher = new IntersectionObserver((entries) => {
    for (const entry of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(entry.target);
      prepare(entry.target);
    }
  }, { rootMargin: "1200px" });
  sections.forEach((section) => watcher.observe(section));
  addEventListener("beforeprint", () => sections.forEach(prepare));
  document.body.addEventListener("mouseover", describe);
  document.body.addEventListener("focusin", describe);
  document.body.addEventListener("keydown", move);
});
