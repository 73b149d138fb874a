// The panel on the selected words: why they are as they are, and what can be asked of them.

import { refocus, reveal, select, selection } from "./card.js";
import { $, figure, fill, latest, make, message, report, signed } from "./dom.js";
import { propose } from "./fixing.js";
import { announce, ask, change, on, session } from "./server.js";

const COLUMNS = [
  ["verdict", "The verdict of the rules: -1, 0 or +1"],
  ["learned", "What the learned weights add"],
  ["chunker", "What the chunker's costs take away, in the same unit as the weights"],
];

const fresh = latest();
// What the server said of the selection.
let found = null;

export function fillMenus(labels) {
  const options = (pairs) => pairs.map(([value, meaning]) => make("option", { value }, meaning ? `${value}: ${meaning}` : value));
  fill($("label"), make("option", { value: "" }, "any label"), options(labels.penn));
  fill($("tag"), options(labels.tags));
  fill($("function"), options(labels.functions));
}

async function inspect(enter) {
  const signal = fresh();
  found = null;
  document.body.classList.toggle("inspecting", Boolean(selection));
  $("idle").hidden = Boolean(selection);
  $("busy").hidden = !selection;
  if (!selection) return;
  $("busy").ariaBusy = true;
  const { place, start, end } = selection;
  try {
    found = await ask("why", { place, start, end, width: 360 }, signal);
    present();
  } catch (error) {
    if (signal.aborted) return;
    fill($("selected"), "These words");
    fill($("why"), make("p", { className: "notice error" }, message(error.message)));
  }
  $("actions").hidden = !found || Boolean(found.unexplained);
  $("busy").ariaBusy = false;
  reveal(selection);
  if (enter) $("selected").focus();
}

function present() {
  fill($("selected"), found.words);
  $("label").value = "";
  $("bar").hidden = !found.isPhrase;
  $("want").disabled = found.isPhrase;
  $("tagging").hidden = !found.tag;
  $("tag").value = found.tag ?? "";
  $("functioning").hidden = !found.function;
  $("function").value = found.function ?? "";
  $("retag").disabled = $("refunction").disabled = true;
  const corrections = found.corrections.length > 0 && [
    make("h3", {}, "Corrections of this sentence"),
    found.corrections.map(correction),
  ];
  if (found.unexplained) return fill($("why"), make("p", {}, found.unexplained), corrections);
  fill(
    $("why"),
    make("h3", {}, found.exact ? "Why it is there" : "The smallest phrase around it"),
    found.rows.length ? table(found.rows) : make("p", {}, "Only the whole sentence holds these words."),
    corrections,
    make("h3", {}, "Closest rivals, and what they have instead"),
    found.rivals.length ? found.rivals.map(rival) : make("p", { className: "small" }, "The search kept none that differs here."),
  );
}

const term = ([name, meaning]) => make("abbr", { tabIndex: 0, "data-tip": `${name}\n${meaning}` }, name);

function phrase(row) {
  const role = row.function ? [" as ", term(row.function), ` of “${row.head}”`] : [];
  return [term(row.category), " ", make("i", {}, row.words), ...role];
}

function table(rows) {
  const columns = COLUMNS.slice(0, found.weighted ? 3 : 1);
  const lines = rows.map((row) => {
    const indent = (cell) => (cell.style.setProperty("--depth", row.depth), cell);
    const scores = columns.map((_, at) => make("td", { className: "score" }, at && !row.judged ? "" : signed(row.scores[at])));
    const rules = row.rules.map((rule) =>
      make("p", {}, make("b", { className: rule.verdict < 0 ? "less" : "more" }, signed(rule.verdict)), " ",
        make("code", { tabIndex: 0, "data-tip": `${rule.id}\n${rule.source}` }, rule.id), " ", rule.reason));
    if (!row.judged) rules.push(make("p", {}, "Put there by a correction, a post-parse step, or the joining of fragments."));
    return [
      make("tr", {}, indent(make("td", {}, phrase(row))), scores),
      rules.length > 0 && make("tr", { className: "rules" }, indent(make("td", { colSpan: 4 }, rules))),
    ];
  });
  const titles = columns.map(([name, tip]) => make("th", { className: "score", tabIndex: 0, "data-tip": `${name}\n${tip}` }, name));
  return make("table", {}, make("tr", {}, make("th", {}, "Higher is better"), titles), lines);
}

function rival({ outcome, rows, tags, picture, wishes }) {
  const prefer = () => propose(selection, wishes, "The rival should win");
  return make(
    "div",
    { className: "rival" },
    rows.map((row) => make("p", {}, phrase(row))),
    tags.map(([word, tag]) => make("p", {}, make("i", {}, word), " with the tag ", term(tag))),
    make("p", { className: "small" }, outcome),
    make("details", {}, make("summary", {}, "Its tree"), figure(picture)),
    wishes.length > 0 && make("button", { onclick: prefer }, "This one should win"),
  );
}

function correction({ text, place, line }) {
  const remove = () =>
    change("remove", { place: selection.place, line }).then(() => {
      announce("The correction is removed.");
      $("selected").focus();
    }, report);
  const button = line && session.state.writable && make("button", { onclick: remove, "aria-label": `Remove ${text}` }, "Remove");
  return make("div", { className: "row correction" }, make("code", { "data-tip": place }, text), button);
}

function wish(kind, label, claim) {
  if (found) propose(selection, [{ kind, label, start: selection.start, end: selection.end }], `“${found.words}” ${claim}`);
}

function leave() {
  const chosen = selection;
  select(null);
  refocus(chosen);
}

const named = () => ($("label").value ? `a phrase labelled ${$("label").value}` : "a phrase");
$("want").onclick = () => wish("phrase", $("label").value, `should be ${named()}`);
$("bar").onclick = () => wish("no-phrase", $("label").value, `should not be ${named()}`);
$("retag").onclick = () => wish("tag", $("tag").value, `should have the tag ${$("tag").value}`);
$("refunction").onclick = () => wish("function", $("function").value, `should have the function ${$("function").value}`);
$("label").onchange = () => ($("want").disabled = found?.isPhrase && !$("label").value);
$("tag").onchange = () => ($("retag").disabled = $("tag").value === found?.tag);
$("function").onchange = () => ($("refunction").disabled = $("function").value === found?.function);
$("deselect").onclick = leave;

$("edges").onclick = (event) => {
  const [first, last] = event.target.dataset.move?.split(" ").map(Number) ?? [];
  const [start, end] = [selection.start + first, selection.end + last];
  if (0 <= start && start < end && end <= selection.length) select({ ...selection, start, end, anchor: start });
};

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && selection && !document.querySelector("dialog[open]")) leave();
});
on("selected", (event) => inspect(event.detail.enter));
on("revised", () => selection && inspect(false));
