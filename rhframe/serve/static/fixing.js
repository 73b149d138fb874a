// The dialog that offers fixes, shows what each would change, and accepts one.

import { refocus } from "./card.js";
import { $, counted, figure, fill, latest, make, message, outline, scrollToOutline } from "./dom.js";
import { announce, ask, change, follow, session } from "./server.js";

const LISTED = 500;

const fresh = latest();
// Bars wrap to half of the dialog, where two trees stand side by side.
const width = () => Math.max(200, Math.round(innerWidth > 900 ? Math.min(innerWidth, 1200) / 2 - 60 : innerWidth - 70));

export async function propose(selection, wishes, title) {
  const signal = fresh();
  fill($("wish"), title);
  fill($("reason"), "Looking for fixes…");
  $("reason").className = "";
  fill($("effect"));
  $("offer").hidden = $("accept").hidden = true;
  $("fixing").showModal();
  try {
    const offer = await ask("fixes", { place: selection.place, wishes, width: width() }, signal);
    fill($("reason"), message(offer.reason));
    const choices = offer.fixes.map((fix) => {
      const button = make("input", { type: "radio", name: "fix", onchange: () => preview(selection, offer, fix) });
      return make("label", {}, button, make("span", {}, fix.summary));
    });
    fill($("fixes"), choices);
    $("offer").hidden = $("accept").hidden = !choices.length;
    const first = choices[Math.max(0, offer.fixes.findIndex((fix) => !fix.obstacle))]?.firstChild;
    first?.click();
    first?.focus();
  } catch (error) {
    fail(error);
  }
}

function fail(error) {
  if (error.name === "AbortError") return;
  fill($("reason"), message(error.message));
  $("reason").className = "notice error";
  $("reason").scrollIntoView({ block: "nearest" });
  fill($("effect"));
  $("accept").disabled = true;
}

function pair(before, after) {
  const side = (title, markup) => make("figure", {}, make("figcaption", {}, title), figure(markup));
  return make("div", { className: "pair" }, side("Now", before), side("With this fix", after));
}

function differences(lines) {
  const kind = (line) => ({ "+": "more", "-": "less" })[line[0]] ?? "";
  return make("p", { className: "differences" }, lines.map((line) => make("span", { className: kind(line) }, line)));
}

async function preview(selection, offer, fix) {
  const signal = fresh();
  const obstacle = session.state.writable ? fix.obstacle : "Other machines can reach this server, so it saves nothing.";
  const unsaved = fix.kind === "correction" ? "Kept until the server stops. Download it to keep it longer" : "Its text";
  const others = make("div", { id: "others" });
  fill(
    $("preview"),
    obstacle && make("p", { className: "notice" }, message(obstacle)),
    pair(offer.picture, fix.picture),
    differences(fix.differences),
    others,
    fix.texts.map(({ text, file }) => [make("h3", {}, file ? `To be added to ${file}` : unsaved), make("pre", {}, text)]),
  );
  outline($("preview"), selection);
  $("preview").querySelectorAll(".picture").forEach(scrollToOutline);
  $("accept").disabled = Boolean(obstacle);
  $("accept").onclick = () => accept(selection, fix);
  fill($("effect"), "Trying it on the other open sentences…");
  const progress = ({ done, total }) => fill($("effect"), `Tried on ${done.toLocaleString("en")} of ${counted(total, "sentence")}…`);
  try {
    const result = await follow("changes", { fix: fix.id, width: width() }, progress, signal);
    const { length } = result.changes;
    const effect = `It changes ${length ? length.toLocaleString("en") : "none"} of the ${counted(result.others, "other open sentence")}.`;
    const link = make("button", { className: "link", onclick: () => others.scrollIntoView() }, effect);
    fill($("effect"), length ? link : result.others ? effect : "No other sentence is open to try it on.");
    fill(
      others,
      length > 0 && make("h3", {}, "Other sentences that it changes"),
      result.changes.slice(0, LISTED).map(changed),
      length > LISTED && make("p", {}, `And ${counted(length - LISTED, "further sentence")}.`),
    );
  } catch (error) {
    fail(error);
  }
}

function changed({ file, number, text, differences: lines, pictures }) {
  const name = session.state.files.find((one) => one.id === file)?.name ?? "Your text";
  return make(
    "div",
    { className: "changed" },
    make("p", {}, text, " ", make("span", { className: "small" }, `${name}, ${number}`)),
    differences(lines),
    pictures && make("details", {}, make("summary", {}, "Both trees"), pair(...pictures)),
  );
}

async function accept(selection, fix) {
  $("accept").disabled = true;
  fresh();
  try {
    await change("accept", { fix: fix.id });
  } catch (error) {
    return fail(error);
  }
  $("fixing").close();
  refocus(selection);
  const files = fix.texts.map(({ file }) => file).filter(Boolean);
  announce(files.length ? `Saved in ${files.join(" and ")}.` : "In force until the server stops.");
}

$("fixing").addEventListener("close", () => $("fixing").open || fresh());
