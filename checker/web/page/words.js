// What a valid certificate proves, for a reader who knows no logic.
/* exported answerInWords, closingWords, pinsInWords */
"use strict";

/** What a model is called. @param {Findings} findings */
function outcome(findings) {
  if (findings.is_framework) return "position";
  return findings.cost === null ? "outcome" : "best outcome";
}

/**
 * The class of a verdict's badge, the badge, and what it means.
 * @param {Verdict} verdict @param {string | null} grade @param {Findings} findings @returns {[string, string, string]}
 */
function answerInWords(verdict, grade, findings) {
  if (verdict === "true" && grade === "contradictory") return ["both", "Yes, but", "This follows from the rules, but they contradict each other here."];
  if (verdict === "true" && findings.shows_terms) return ["holds", "Listed", "The rules and the facts put this on the list."];
  const allowed = `${outcome(findings)} that the rules allow`;
  switch (verdict) {
    case "true":
      return ["holds", "Yes", "This follows from the rules and the facts."];
    case "false":
      return ["fails", "No", "By the rules and the facts, this is not so."];
    case "undefined":
      return ["open", "Undecided", "The rules settle this neither way."];
    case "both":
      return ["both", "Both", "The rules contradict each other here: they make this both so and not so."];
    case "yes":
      return findings.is_credulous
        ? ["holds", "Possible", `This is so in at least one ${allowed}. It may not be so in others.`]
        : ["holds", "Always", `This is so in every ${allowed}.`];
    case "no":
      return findings.is_credulous
        ? ["fails", "Never", `This is so in no ${allowed}.`]
        : ["fails", "Not always", `There is at least one ${allowed} in which this is not established. It may be so in others.`];
    case "vacuous":
      return ["open", "Void", `The rules allow no ${outcome(findings)} at all, so they say nothing about this.`];
  }
}

/** @param {[number, boolean]} models @param {string} noun */
function modelsInWords([count, isAll], noun) {
  if (count === 0) return isAll ? `The rules allow no ${noun} at all.` : `No ${noun} is listed, and nothing is said of whether there is one.`;
  const listed = count === 1 ? `Below is one ${noun} that the rules allow.` : `Below are ${count.toLocaleString("en")} ${noun}s that the rules allow.`;
  return `${listed} ${isAll ? `There is no other ${noun}.` : "There may be others too."}`;
}

/** @param {[string, string]} query @param {string} unlisted @returns {Sentence} */
function openQueryInWords([query, variables], unlisted) {
  const named = variables ? [", whatever is put for ", { quoted: variables }] : [];
  return ["Nothing of the form ", { quoted: query }, ` ${unlisted} is so`, ...named, "."];
}

/** The rest of what is proved. @param {Findings} findings @returns {Sentence[]} */
function closingWords(findings) {
  if (findings.is_contradictory) return [["The rules contradict each other, so they give no answer at all."]];
  const { verdicts, open_queries: open } = findings;
  /** @type {Sentence[]} */
  const words = findings.models ? [[modelsInWords(findings.models, outcome(findings))]] : [];
  if (verdicts.more > 0) {
    words.push([`${verdicts.more.toLocaleString("en")} more answers are proved, and are not shown here. To look one up, give it as the answer that you expect.`]);
  }
  const unlisted = verdicts.more > 0 ? "beyond all those answers" : "that is not listed here";
  words.push(...open.items.map((query) => openQueryInWords(query, unlisted)));
  if (open.more > 0) words.push([`The same goes for ${open.more.toLocaleString("en")} more such questions.`]);
  if (findings.is_whole && !findings.has_several_models && !findings.is_selective) words.push([`Nothing ${unlisted} is so.`]);
  if (findings.is_whole && findings.is_selective && !findings.is_framework) {
    words.push(["The rules choose what is listed, so something that is not listed may still be so."]);
  }
  if (findings.shows_terms) {
    words.push(["The rules also list labels of their own choice, so something that is listed need not be so. To be sure of one, give it as the answer that you expect."]);
  }
  if (findings.cost !== null) words.push([`The cost is ${findings.cost}, and no outcome costs less.`]);
  return words;
}

/** For each thing that a reader can pin, whether it is pinned, and what that means. @param {Pins} pins @param {Findings} findings @returns {[boolean, string][]} */
function pinsInWords(pins, findings) {
  const hasOptions = [pins.query, pins.semantics, pins.format, pins.facts, pins.constants].some((own) => own.trim()) || pins.credulous || pins.herbrand;
  /** @type {[boolean, string, string][]} */
  const all = [
    [pins.files.length > 0, "The rules are exactly the files that you gave.", "The rules are the sender's choice. They may not be the real policy."],
    [pins.query.trim() !== "", `It gives the answer that you expect: ${pins.query.trim()} is ${pins.verdict}.`, "The question is the sender's choice. See that it is the one that you care about."],
    [hasOptions, "Its settings and given facts are the ones in your fields.", "Its settings and any given facts are the sender's choice. They are listed below."],
  ];
  if (findings.root !== null) {
    all.splice(1, 0, [pins.root.trim() !== "", "The records are from the dataset whose root you gave.", "The records are the sender's choice. They may not be the published ones."]);
  }
  return all.map(([isPinned, yes, no]) => [isPinned, isPinned ? yes : no]);
}
