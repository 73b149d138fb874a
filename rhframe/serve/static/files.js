// Sends files to the server, from the file dialog, a drop or a long paste.

import { $, counted, fill, report, toast } from "./dom.js";
import { adopt, follow } from "./server.js";

const MOST_BYTES = 50_000_000;

// The id of the last file that could be opened, if any.
export async function openFiles(files, lines) {
  let id;
  for (const file of files) {
    try {
      id = (await open(file, lines, "")) ?? id;
    } catch (error) {
      report(error);
    }
  }
  return id;
}

async function open(file, lines, field) {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} has more than 50 MB. Split it, or use \`rh parse\`.`);
  const progress = ({ done }) => toast(`Reading ${file.name}: ${counted(done, "sentence")}…`);
  try {
    const opened = await follow(`open?${new URLSearchParams({ name: file.name, field, lines })}`, file, progress);
    adopt(opened.state);
    if (!$("toast").querySelector(".error")) fill($("toast"));
    return opened.file;
  } catch (error) {
    if (!error.message.includes("The fields are")) throw error;
    const chosen = await askForColumn(error.message.replace("Choose one with --field. ", ""));
    return chosen ? open(file, lines, chosen) : undefined;
  }
}

function askForColumn(question) {
  const dialog = $("column");
  fill(dialog.querySelector("p"), question);
  dialog.returnValue = "";
  dialog.querySelector("form").reset();
  dialog.showModal();
  return new Promise((answer) => (dialog.onclose = () => answer(dialog.returnValue && dialog.querySelector("input").value)));
}
