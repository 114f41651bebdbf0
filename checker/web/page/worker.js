// Runs the checker away from the page, which can then stay responsive and stop it.
"use strict";

/** @param {News} news */
function tell(news) {
  postMessage(news);
}

/** The module imports nothing, so it can reach nothing but its own memory. @param {string} base64 */
async function load(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const { instance } = await WebAssembly.instantiate(bytes, {});
  return /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
}

/** @param {Exports} checker @param {Blob} input */
async function give(checker, input) {
  const bytes = new Uint8Array(await input.arrayBuffer());
  const start = checker.room_for_input(bytes.length) >>> 0;
  new Uint8Array(checker.memory.buffer, start, bytes.length).set(bytes);
}

/** @param {Exports} checker @param {"semantics" | "check" | "explain"} question */
function ask(checker, question) {
  const length = checker[question]() >>> 0;
  const bytes = new Uint8Array(checker.memory.buffer, checker.answer_start() >>> 0, length);
  return JSON.parse(new TextDecoder().decode(bytes));
}

/** @param {unknown} error */
function cause(error) {
  if (error instanceof DOMException) return "a file cannot be read. If it has changed, choose it again";
  return `the browser could not finish, most likely for lack of memory (${error}). The command disputa-check may be able to`;
}

/** @param {Task} task */
async function work(task) {
  const checker = await load(task.wasm);
  if (!task.case) return tell({ semantics: ask(checker, "semantics") });
  const { pins, certificate, policy } = task.case;
  for (const input of [new Blob([JSON.stringify(pins)]), certificate, ...policy]) await give(checker, input);
  /** @type {Judgement} */
  const judgement = ask(checker, "check");
  tell({ judgement });
  if (judgement.status !== "valid") return;
  try {
    tell({ explanation: ask(checker, "explain") });
  } catch (error) {
    tell({ explanation: { failure: cause(error) } });
  }
}

addEventListener("message", (event) => {
  work(event.data).catch((error) => tell({ judgement: { status: "not-judged", reason: cause(error) } }));
});
