// Reads the fields, and runs one check at a time.
/* global element, drawStatus, drawFindings, drawExplanation */
"use strict";

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (part(id));
}

const WORKER = URL.createObjectURL(new Blob([part("worker").textContent ?? ""], { type: "text/javascript" }));

/** @type {Worker | undefined} */
let running;

/** @param {Task["case"]} own @param {(news: News) => void} hear */
function start(own, hear) {
  const worker = new Worker(WORKER);
  worker.onmessage = (event) => hear(event.data);
  worker.onerror = () => hear({ judgement: { status: "not-judged", reason: "this browser cannot run the checker" } });
  /** @type {Task} */
  const task = { wasm: part("wasm").textContent ?? "", case: own };
  worker.postMessage(task);
  return worker;
}

function stopWork() {
  if (running) running.onmessage = null;
  running?.terminate();
  running = undefined;
  part("busy").hidden = true;
}

/** A result must not outlast the fields that it was for. */
function clearResult() {
  stopWork();
  for (const id of ["status", "findings", "reasons"]) part(id).replaceChildren();
  delete part("status").dataset.status;
}

/** @param {File[]} policy @returns {Pins} */
function readPins(policy) {
  const text = (/** @type {string} */ id) => field(id).value;
  return {
    files: policy.map((file) => file.name),
    root: text("root"),
    query: text("query"),
    verdict: text("verdict"),
    semantics: text("semantics"),
    format: text("format"),
    credulous: field("credulous").checked,
    herbrand: field("herbrand").checked,
    facts: text("facts"),
    constants: text("constants"),
  };
}

/** @param {Judgement} judgement */
function showStatus(judgement) {
  // A file's name is the sender's too.
  const name = (field("certificate").files?.[0]?.name ?? "").replace(/[\p{Cc}\p{Cf}]/gu, "\ufffd");
  part("status").replaceChildren(drawStatus(judgement, name));
  part("status").dataset.status = judgement.status;
}

/** @param {boolean} isAskedFor Whether to take the reader to the result. */
function check(isAskedFor) {
  clearResult();
  const certificate = field("certificate").files?.[0];
  if (!certificate) {
    if (isAskedFor) field("certificate").focus();
    return;
  }
  const policy = [...(field("policy").files ?? [])];
  const pins = readPins(policy);
  part("doing").textContent = "Checking…";
  part("busy").hidden = false;
  running = start({ pins, certificate, policy }, (news) => {
    if ("explanation" in news) {
      part("reasons").replaceChildren(...drawExplanation(news.explanation));
      stopWork();
    } else if ("judgement" in news) {
      showStatus(news.judgement);
      if (news.judgement.status === "valid") {
        part("findings").replaceChildren(...drawFindings(pins, news.judgement));
        part("doing").textContent = "Finding the reasons…";
      } else {
        stopWork();
      }
      if (isAskedFor) part("status").focus();
    }
  });
}

part("fields").addEventListener("submit", (event) => {
  event.preventDefault();
  check(true);
});
part("fields").addEventListener("input", clearResult);
part("fields").addEventListener("change", (event) => check(event.target === field("certificate")));
part("fields").addEventListener("reset", clearResult);

part("stop").addEventListener("click", () => {
  stopWork();
  if (!part("status").dataset.status) showStatus({ status: "not-judged", reason: "you stopped the check" });
  part("status").focus();
});

// A file that is dropped anywhere but on the policy's field is the certificate.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const files = event.dataTransfer?.files;
  if (!files?.length) return;
  event.preventDefault();
  const isPolicy = event.target instanceof Node && part("policy-place").contains(event.target);
  if (isPolicy || files.length === 1) {
    field(isPolicy ? "policy" : "certificate").files = files;
    check(!isPolicy);
  } else {
    field("certificate").value = "";
    clearResult();
    showStatus({ status: "not-judged", reason: "drop one certificate at a time" });
  }
});

const naming = start(undefined, (news) => {
  naming.terminate();
  if ("semantics" in news) part("semantics").append(...news.semantics.map((name) => element("option", "", name)));
});
