
// So many trees are drawn at once, which is more than a screenshot can hold. The rest wait until they are near.
const AT_ONCE = 300;

const terms = () => document.getElementById("search").value.split(/\s+/).filter(Boolean);
const labelKind = () => (document.getElementById("penn")?.checked ? "penn" : "rh");

// Draws a section's current reading, from the markup that a noscript element holds as text.
function draw(section) {
  const figures = [...section.querySelectorAll("figure")];
  if (figures.length > 1 && !section.querySelector("nav")) addSteps(section, figures);
  const figure = section.querySelector("figure.shown") ?? figures[0];
  const box = figure.querySelector(`:scope > .${labelKind()}, :scope > .arcs`);
  const source = box.querySelector("noscript");
  if (source) {
    box.innerHTML = source.textContent;
    Picture.prepare(box.firstChild, "img");
  }
  mark(box);
}

function mark(box) {
  const wanted = terms();
  for (const cell of box.querySelectorAll(wanted.length ? "g" : "g.marked")) {
    const names = cell.dataset.tip.split("\n")[0].split(/[ ()]/).concat(cell.dataset.tip.match(/by rule (.*)/)?.[1]);
    const word = cell.querySelector(".t")?.textContent.toLowerCase();
    cell.classList.toggle("marked", wanted.some((term) => names.includes(term) || word === term.toLowerCase()));
  }
}

function addSteps(section, figures) {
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
      draw(section);
    });
  }
  figures[0].before(steps);
}

// A term in capitals must be a label or stand in the text just so. Any other may be a rule, or in any case.
function matches(section, term) {
  if (section.dataset.labels.split(" ").includes(term)) return true;
  const text = section.querySelector("h2").textContent;
  return term === term.toUpperCase() ? text.includes(term) : text.toLowerCase().includes(term.toLowerCase());
}

addEventListener("DOMContentLoaded", () => {
  const sections = [...document.querySelectorAll("section")];
  // A counter would skip the sections that a search hides.
  sections.forEach((section, index) => (section.querySelector("h2").dataset.number = index + 1));
  const watcher = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && draw(entry.target)),
    { rootMargin: "1200px" },
  );
  const visible = () => sections.filter((section) => !section.hidden);

  function refresh(atOnce) {
    const wanted = terms();
    document.body.dataset.labels = labelKind();
    for (const section of sections) section.hidden = !wanted.every((term) => matches(section, term));
    document.getElementById("found").value = wanted.length ? `${visible().length} of ${sections.length}` : "";
    visible().slice(0, atOnce).forEach(draw);
    watcher.disconnect();
    visible().forEach((section) => watcher.observe(section));
  }

  document.getElementById("search").addEventListener("input", () => refresh(0));
  document.getElementById("penn")?.addEventListener("change", () => refresh(AT_ONCE));
  addEventListener("beforeprint", () => visible().forEach(draw));
  matchMedia("print").addEventListener("change", (event) => event.matches && visible().forEach(draw));
  refresh(AT_ONCE);
});
