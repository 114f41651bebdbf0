// Draws a result. Text from a certificate goes only into text nodes.
/* global answerInWords, closingWords, pinsInWords */
/* exported element, drawStatus, drawFindings, drawExplanation */
"use strict";

/** All that an explanation may have. */
const TAGS = new Set(["A", "B", "CODE", "DETAILS", "DIV", "H2", "H3", "H4", "LI", "OL", "P", "SECTION", "SPAN", "SUMMARY", "UL"]);
const ATTRIBUTES = { class: /^[a-z ]*$/, id: /^[snf][\d-]+$/, href: /^#[snf][\d-]+$/, value: /^\d+$/, open: /^$/, "aria-hidden": /^true$/ };

/** @param {string} tag @param {string} classes @param {...(Node | string)} children */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  made.append(...children);
  return made;
}

/** @param {Judgement} judgement @param {string} name */
function drawStatus(judgement, name) {
  const [tone, title, meaning] = {
    valid: ["holds", "✓ Valid", "Every step of its proof has been checked."],
    rejected: ["fails", "✗ Rejected", "Do not rely on it."],
    "not-judged": ["open", "? Not judged", "It has been neither accepted nor rejected."],
  }[judgement.status];
  const box = element("div", `status ${tone}`, element("h2", "", title), element("p", "", element("code", "", name)), element("p", "", meaning));
  if (judgement.status !== "valid") box.append(element("p", "reason", "The reason: ", element("bdi", "", judgement.reason), "."));
  return box;
}

/** @param {Pins} pins @param {Findings} findings */
function drawPins(pins, findings) {
  const lines = pinsInWords(pins, findings);
  const item = (/** @type {[boolean, string]} */ [isPinned, words]) =>
    element("li", isPinned ? "holds" : "open", element("span", "badge", isPinned ? "Pinned" : "Not pinned"), element("span", "", words));
  const list = element("ul", "verdicts", ...lines.map(item));
  if (lines.some(([isPinned]) => isPinned)) return [list];
  const advice = "Anyone can make a valid certificate for rules of their own. To know that this one is about your case, fill in the fields above.";
  return [element("div", "status open", element("p", "", element("b", "", "Nothing is pinned. "), advice)), list];
}

/** @param {Findings} findings */
function drawAnswers(findings) {
  const item = (/** @type {[string, Verdict, string | null]} */ [query, verdict, grade]) => {
    const [tone, badge, meaning] = answerInWords(verdict, grade, findings);
    const words = element("span", "", element("code", "words", query), `${meaning} `, element("span", "note", grade ? `(${verdict}, ${grade})` : `(${verdict})`));
    return element("li", tone, element("span", "badge", badge), words);
  };
  const part = (/** @type {Sentence[number]} */ own) => (typeof own === "string" ? own : element("code", "quoted", own.quoted));
  const answers = findings.verdicts.items.map(item);
  return [
    ...(answers.length > 0 ? [element("ul", "verdicts answers", ...answers)] : []),
    ...closingWords(findings).map((words) => element("p", "", ...words.map(part))),
    ...(findings.models?.[0] ? [element("pre", "", findings.body)] : []),
  ];
}

/** @param {Findings} findings */
function drawBasis({ sources, root, settings }) {
  const list = element("dl", "");
  const add = (/** @type {string} */ term, /** @type {(Node | string)[]} */ ...parts) => list.append(element("dt", "", term), element("dd", "", ...parts));
  for (const [name, hash] of sources.items) add("Rules", element("bdi", "", name), element("code", "hash", `SHA-256 ${hash}`));
  if (sources.more > 0) add("Rules", `and ${sources.more} more files`);
  if (root !== null) add("Records", "Those of the dataset with this root", element("code", "hash", root));
  for (const line of settings.items) {
    const [kind = "", value = ""] = line.split(/ +(.*)/s);
    add({ fact: "Taken as given", constant: "Set to", format: "Read as" }[kind] ?? "Way of reasoning", element("code", "", value));
  }
  if (settings.more > 0) add("Taken as given", `and ${settings.more} more`);
  return list;
}

/** @param {Pins} pins @param {Findings} findings */
function drawFindings(pins, findings) {
  const warnings = findings.notes.map((note) => element("p", "", element("bdi", "", note)));
  const hidden = element("p", "", element("b", "", "The rules hold text that a reader cannot see. "), "They may not say what they seem to.");
  return [
    ...(warnings.length > 0 ? [element("div", "status open", hidden, ...warnings)] : []),
    element("h2", "", "Is it about your case?"),
    ...drawPins(pins, findings),
    element("h2", "", "What is proved"),
    ...drawAnswers(findings),
    element("h2", "", "What it rests on"),
    drawBasis(findings),
    element("p", "", "The proof shows what follows from these. It does not show that the rules are fair, or that the facts are true."),
    element("details", "exact", element("summary", "", "In the checker's own words"), element("pre", "", findings.report)),
  ];
}

/** The same, with nothing but what an explanation may have. @param {Node} node @returns {Node | string} */
function copy(node) {
  if (!(node instanceof Element) || !TAGS.has(node.tagName)) return node.textContent ?? "";
  const made = element(node.tagName, "", ...[...node.childNodes].map(copy));
  for (const [name, form] of Object.entries(ATTRIBUTES)) {
    const value = node.getAttribute(name);
    if (value !== null && form.test(value)) made.setAttribute(name, value);
  }
  return made;
}

/** @param {Explanation} explanation */
function drawExplanation(explanation) {
  if ("failure" in explanation) return [element("h2", "", "Reasons"), element("p", "", `They cannot be shown: ${explanation.failure}.`)];
  const parts = [...new DOMParser().parseFromString(explanation.markup, "text/html").body.childNodes];
  return [...parts.map(copy), element("footer", "", "A flag such as -q or --full is for the command disputa explain, which can show more.")];
}
