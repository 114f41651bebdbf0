// What passes between the page, its worker, and src/.

interface Pins {
  files: string[];
  root: string;
  query: string;
  verdict: string;
  semantics: string;
  format: string;
  credulous: boolean;
  herbrand: boolean;
  facts: string;
  constants: string;
}

type Verdict = "true" | "false" | "undefined" | "both" | "yes" | "no" | "vacuous";

/** The page's own words, with any text from a certificate set apart. */
type Sentence = (string | { quoted: string })[];

interface Cut<T> {
  items: T[];
  more: number;
}

interface Findings {
  status: "valid";
  sources: Cut<[string, string]>;
  root: string | null;
  settings: Cut<string>;
  has_several_models: boolean;
  is_framework: boolean;
  is_credulous: boolean;
  is_contradictory: boolean;
  verdicts: Cut<[string, Verdict, string | null]>;
  open_queries: Cut<[string, string]>;
  is_whole: boolean;
  is_selective: boolean;
  shows_terms: boolean;
  models: [number, boolean] | null;
  cost: string | null;
  notes: string[];
  body: string;
  report: string;
}

type Judgement = Findings | { status: "rejected" | "not-judged"; reason: string };
type Explanation = { markup: string } | { failure: string };

/** With no case, the worker only names the semantics. */
interface Task {
  wasm: string;
  case?: { pins: Pins; certificate: Blob; policy: Blob[] };
}

type News = { semantics: string[] } | { judgement: Judgement } | { explanation: Explanation };

interface Exports {
  memory: WebAssembly.Memory;
  room_for_input(length: number): number;
  answer_start(): number;
  semantics(): number;
  check(): number;
  explain(): number;
}
