// Building the page. Strings become text nodes, so a user's text is never read as markup.

export const $ = (id) => document.getElementById(id);

// `properties` are the element's own, or with a dash in their names attributes. Empty children are left out.
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (value === undefined) continue;
    name.includes("-") ? element.setAttribute(name, value) : (element[name] = value);
  }
  if (children.length) fill(element, ...children);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(2).filter(Boolean));
}

// A tree that the server has drawn, with all its text escaped. A wide one shrinks a little, and then scrolls.
export function figure(markup, role = "img") {
  const frame = make("div", { className: "picture", innerHTML: markup });
  const svg = frame.firstChild;
  svg.style.setProperty("--width", `${svg.getAttribute("width")}px`);
  Picture.prepare(svg, role);
  return frame;
}

// Outlines some words in the pictures within an element, and the phrases of just those words.
export function outline(element, span) {
  for (const { cell, start, end } of [...element.querySelectorAll(".rh-tree g")].map(Picture.place)) {
    const within = cell.classList.contains("w") && span.start <= start && end <= span.end;
    cell.classList.toggle("chosen", within || (start === span.start && end === span.end));
  }
}

export function scrollToOutline(frame) {
  const boxes = [...frame.querySelectorAll(".w.chosen")].map((cell) => cell.getBoundingClientRect());
  const view = frame.getBoundingClientRect();
  if (!boxes.length || (view.left <= boxes[0].left && boxes.at(-1).right <= view.right)) return;
  const spare = Math.max(16, (view.width - (boxes.at(-1).right - boxes[0].left)) / 2);
  frame.scrollLeft += boxes[0].left - view.left - spare;
}

// A wide tree can be dragged by its background.
addEventListener("pointerdown", (event) => {
  const svg = event.target;
  if (event.pointerType !== "mouse" || event.button || !svg.matches?.(".rh-tree")) return;
  const grip = svg.parentNode.scrollLeft + event.clientX;
  svg.setPointerCapture(event.pointerId);
  svg.onpointermove = (move) => (svg.parentNode.scrollLeft = grip - move.clientX);
  svg.onlostpointercapture = () => (svg.onpointermove = null);
});

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
export const signed = (score) => (score > 0 ? `+${score}` : `${score}`);

// The server's messages put commands between backticks.
export const message = (text) => text.split("`").map((part, at) => (at % 2 ? make("code", {}, part) : part));

let fading;

// Good news goes by itself. An error stays until it is closed.
export function toast(text, { error = false, action } = {}) {
  const clear = () => fill($("toast"));
  const button = (label, act) => make("button", { onclick: () => (clear(), act?.()) }, label);
  const buttons = [action && button(action.label, action.run), error && button("Close")];
  fill($("toast"), make("div", { className: error ? "error" : "" }, make("p", {}, message(text)), buttons));
  clearTimeout(fading);
  if (!error) fading = setTimeout(clear, 6000);
}

export function report(error) {
  if (error.name !== "AbortError") toast(error.message, { error: true });
}

// Each call of the function returned cancels the work that the call before it began.
export function latest() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
