// The words that people use in tables of results. They rank the readings and raise questions, and never refuse a file.
import { unitNamed } from "../../rows/amounts.js";
import { splitUnit, withoutAccents } from "../../rows/names.js";

const either = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;
const anyOf = (words: string): RegExp => new RegExp(`^${either(words)}$`, "i");

/** Whole headings, less any unit, separators and a final "id" or "name". The first that matches decides. */
const HEADINGS = {
  instance: anyOf("(instance|problem|benchmark|dataset|task|file|case)s? instancia instanz istanza"),
  id: anyOf("id name hash key index inst unnamed:0"),
  algorithm: anyOf(
    "(algorithm|solver|heuristic|method|model|classifier|planner|tool|configuration)s? algo? config algor[iy]th?m(e|o|us)? алгоритм",
  ),
  repetition: anyOf("repetition rep repeat replicate replication run seed trial fold iteration"),
  status: anyOf("status runstatus outcome"),
  time: anyOf("(run|running|cpu|wall|wallclock|solve|solving|elapsed)?times? seconds secs? duration elapsed"),
  penalised: anyOf("par\\d+(runtime|time|score)?"),
  loss: anyOf("error errors loss gap bins makespan rmse mse mae regret"),
  gain: anyOf("fitness .*accuracy auc f1 precision recall reward"),
  quality: anyOf("score quality objective"),
  value: anyOf("value performance cost"),
};

/** More words for the end of a heading, as in `function_name` or `test_acc`. They are too loose to decide a table's shape. */
const ENDINGS = {
  instance:
    anyOf(`function func graph input query domain family data map env environment game workload formula path
    bench testcase trace distribution scenario suite corpus circuit matrix image puzzle (sub)*section graphe grafo fichier ar(ch|qu)ivo datei`),
  algorithm:
    anyOf(`framework optimi[sz]er scheme learner estimator approach strategy policy agent engine program prog
    command implementation impl library system variant version options params? prover verifier language lang
    compiler backend technique architecture llm codec compressor meth?od[eoa]`),
  repetition: anyOf("resample host hostname node machine"),
  metric: anyOf("metric measure statistic stat indicator"),
  outcome: anyOf("result answer verdict termination state reason category"),
  unit: anyOf("units?"),
  limit: anyOf("timeout cutoff limit timelimit"),
  spread: anyOf("std sd stddev stdev stderr sem variance deviation"),
  time: anyOf("latency"),
  loss: anyOf("incorrect logloss mape smape rmsle err perplexity"),
  gain: anyOf("acc correct auroc r2 speedup throughput"),
  quality: anyOf("obj best fval (tour|path|route)length distan(ce|cia) cout [ck][ou]st(o|e|en)"),
  usage: anyOf("memory mem memusage rss"),
};

const [headingRole, endingRole] = [matcher(HEADINGS), matcher(ENDINGS)];

export type Role = keyof typeof HEADINGS | keyof typeof ENDINGS;

/** Words to pass over at the end of a heading: `time_mean` and `time_s` are both times. */
const QUALIFIER = anyOf(
  "id name [mnuµ]?s secs? seconds [kmg]i?b mean avg average median total test train val \\d+",
);

/** Words that show a time wherever they stand in a heading. */
const OF_TIME = anyOf(
  "(run|cpu|wall)?time(m?s)? [mnuµ]s secs? seconds millis tempo tiempo temps (lauf)?zeit czas время",
);

const MEAN = anyOf("mean avg ave average median");

/** Words that reverse a measure's direction, as in "reduction in cost" and "solved per time". */
const REVERSING = anyOf("saved savings? reduction improvement gain(ed)? per neg(ative)? inv(erse)? survival");

/** Words that say only which part of a run was measured. */
const STAGE = anyOf(
  "training validation search exec(ution)? fit predict(ion)? inference final peak real user solver compute computation",
);

/** Whether a name such as "mean", "Avg. time" or "stats.mean" is that of a measure's mean. */
export const isMean = (name: string): boolean => /^(mean|average|avg)\b|\.mean$/i.test(name);

/** Sorts the mean of a measure before its other statistics. */
export const meanFirst = (a: string, b: string): number => Number(MEAN.test(b)) - Number(MEAN.test(a));

/** What a column with this heading holds, if the whole heading says so. */
export function roleOf(heading: string): Role | undefined {
  return headingRole(wordOf(heading));
}

/** What a column with this heading may hold, going by its last word that tells anything. */
export function hintOf(heading: string): Role | undefined {
  const words = wordsOf(heading);
  const last = words.findLast((word) => !QUALIFIER.test(word));
  const byTime = words.some((word) => OF_TIME.test(word)) ? "time" : undefined;
  if (last === undefined) return roleOf(heading) ?? byTime ?? (MEAN.test(words[0]) ? "value" : undefined);
  if (words.some((word) => ENDINGS.spread.test(word))) return "spread";
  if (/^(date|start|end|n|num|number|rank)$/.test(words[0]) && words.length > 1) return undefined;
  const hint =
    roleOf(heading) ?? endingRole(wordOf(heading)) ?? headingRole(last) ?? endingRole(last) ?? byTime;
  if (hint === "repetition" && /^(best|max|first|last|total)$/.test(words[0])) return undefined;
  // scikit-learn negates its losses, so that higher is always better.
  return hint === "loss" && words.includes("neg") ? "gain" : hint;
}

export const isTime = (role?: Role): boolean => role === "time" || role === "penalised";
export const isQuality = (role?: Role): boolean => role === "loss" || role === "gain" || role === "quality";
export const isMeasure = (role?: Role): boolean => isTime(role) || isQuality(role) || role === "value";

/** Whether a column of this role is measured, and not set by whoever planned the runs. */
export const isMeasured = (role?: Role): boolean => isMeasure(role) || role === "spread" || role === "usage";

/** Words for things that one study compares and another uses as its instances. */
export const EITHER_SIDE =
  /model|bench|func|prog|command|library|system|version|variant|options|params|test|case|section/i;

export const hasTimeUnit = (heading: string): boolean =>
  unitNamed(splitUnit(heading).unit ?? "")?.dimension === "time";

/** Whether a heading such as "a_time" or "a_s" says that its algorithm was timed. */
export function speaksOfTime(heading: string): boolean {
  const words = wordsOf(heading);
  return (
    /_s$/.test(heading) ||
    (words.some((word) => OF_TIME.test(word)) && !words.some((word) => REVERSING.test(word)))
  );
}

/** Whether lower is better for a measure of this name, if the name tells. */
export function isLowerBetter(measure: string): boolean | undefined {
  const [hint, words] = [hintOf(measure), wordsOf(measure)];
  if (hint === "gain") return false;
  if (words.some((word) => REVERSING.test(word))) return undefined;
  const isCost = isTime(hint) || hint === "loss" || hint === "usage" || words.at(-1) === "cost";
  return isCost || hasTimeUnit(measure) || undefined;
}

/** Whether we know every word of a measure's name. An unknown word may change its sense, as in "survival time". */
export function isPlainMeasure(measure: string): boolean {
  const words = wordsOf(measure).filter((word) => !QUALIFIER.test(word) && !STAGE.test(word));
  return (
    words.length === 0 ||
    isMeasured(headingRole(words.join("")) ?? endingRole(words.join(""))) ||
    OF_TIME.test(words.join(""))
  );
}

/** The table's own word for an instance or an algorithm, in the singular: "solver" from "Solver_Name". */
export function nounOf(heading: string | undefined, role: "instance" | "algorithm"): string {
  const noun = wordOf(heading ?? "").replace(/s$/, "");
  return roleOf(noun) === role && !/^(algo?|config)$/.test(noun) ? noun : role;
}

/** The words of a heading, in lower case and without its unit. */
export function wordsOf(heading: string): string[] {
  const spaced = splitUnit(heading).name.replace(/([a-z])([A-Z][a-z])/g, "$1 $2");
  return withoutAccents(spaced.toLowerCase()).match(/[\p{L}\d]+/gu) ?? [];
}

function wordOf(heading: string): string {
  const { name } = splitUnit(withoutAccents(heading.toLowerCase()));
  return name.replace(/[ _](m?s|secs?|seconds)$|[\s_.-]/g, "").replace(/(?<=...)(id|name)$/, "");
}

/** Finds the first pattern that matches. Most words match none, and one test of all the patterns shows that sooner. */
function matcher<Key extends string>(patterns: Record<Key, RegExp>): (word: string) => Key | undefined {
  const any = new RegExp(
    Object.values<RegExp>(patterns)
      .map(({ source }) => source)
      .join("|"),
    "i",
  );
  return (word) =>
    any.test(word) ? (Object.keys(patterns) as Key[]).find((key) => patterns[key].test(word)) : undefined;
}

const LIMIT_WORDS = `timed?[\\s_-]?out t[/.]?o\\.? tle oot timlim memlim time[\\s_-]?limit mem(ory)?[\\s_-]?(out|limit) m[/.]?o\\.? mle oom
  out[\\s_-]of[\\s_-](java[\\s_-])?(memory|time) dnf unsolved unknown`;
const FAULT_WORDS = `crash(ed)? segfault segmentation[\\s_]fault error exception fail(ed|ure)? abort(ed)? killed wrong
  incorrect invalid not[\\s_-]applicable`;

/** A cell in place of a value that marks a failed run. */
export const FAILURE = anyOf(
  `${LIMIT_WORDS} ${FAULT_WORDS} other [-+]?(inf|infinity|∞) >=?\\s*\\d[\\d.,]*\\s*[a-z]{0,3}`,
);

/** The same at the start of a status, as in "ERROR (recursion)", or at its end, as in "search-out-of-time". */
export const FAILED_STATUS = new RegExp(
  `^${either(`${LIMIT_WORDS} ${FAULT_WORDS}`)}(?![a-z\\d])|(?<!^no)[\\s_-]${either("out-of-(memory|time) time-?out error unknown")}$`,
  "i",
);

/** Whether any word of a cell tells of a failure, as in "SAT-INCORRECT", "3600 (TO)" or "OutOfMemoryError". */
export function speaksOfFailure(cell: string): boolean {
  const words = wordsOf(cell.replace(/[()]/g, " "));
  // "To" is a word of English too, so it counts only at the end.
  const rests = words
    .map((_, at) => words.slice(at).join(" "))
    .filter((rest, at) => words[at - 1] !== "no" && !rest.startsWith("to "));
  return rests.some((rest) => FAILED_STATUS.test(rest));
}

/** Whether any word of a cell tells of a success, as in "OPTIMAL_SOLUTION", and none of anything else. */
export function speaksOfSuccess(cell: string): boolean {
  const words = wordsOf(cell);
  const isGood = (word: string): boolean =>
    SUCCESS.test(word) || SAYS_SUCCESS.test(word) || word === "satisfied";
  return words.some(isGood) && !words.some((word) => /^not?$/.test(word)) && !speaksOfFailure(cell);
}

/** A run that was stopped at a limit. It may still have found a solution of some quality. */
export const STOPPED = new RegExp(`^${either(LIMIT_WORDS)}(?![a-z\\d])|out-of-`, "i");

/** A status that marks a run that finished. A verifier's "false(reach)" is an answer like any other. */
export const SUCCESS =
  anyOf(`ok solved success(ful)? succeeded done finished completed? (un)?sat(isfiable)? optimal optimum
  (in)?feasible correct valid pass(ed)? converged false\\(.*\\)`);

export const TRUE = anyOf("true yes t y [✓✔✅]\\ufe0f? 1(\\.0)?");
export const FALSE = anyOf("false no f n [✗✘❌] 0(\\.0)?");

/** The headings of columns in which true means success, in which it means failure, and of exit codes. */
const SAYS_SUCCESS =
  /(?<![a-z])(solved|success(ful)?|succeeded|found|has solution|coverage|ok|valid|correct|feasible|finished|completed?|converged|verified|passed|optimal)$/;
const SAYS_FAILURE =
  /(?<![a-z])(timed? ?out|mem ?out|oom|fail(ed|ure)?|errors?|crash(ed)?|censored|unsolved|killed|aborted|invalid|exceeded)$/;
const SAYS_EXIT_CODE = /(?<![a-z])((exit|return|ret|error|status) ?(codes?|status|val(ue)?)|exit|rc|signal)$/;

/** What a heading says that true means, or that the column holds exit codes or other outcomes. */
export function outcomeHint(heading: string): "success" | "failure" | "code" | "other" | undefined {
  const words = wordsOf(heading).join(" ");
  if (SAYS_EXIT_CODE.test(words)) return "code";
  if (SAYS_FAILURE.test(words)) return "failure";
  if (SAYS_SUCCESS.test(words)) return /\b(not|no)\b/.test(words) ? "failure" : "success";
  return hintOf(heading) === "status" || hintOf(heading) === "outcome" ? "other" : undefined;
}

/** Headings of the statistics of a measure. */
export const STATISTIC = anyOf(
  "std.?dev memory iterations rounds cpu mean_.*_(time|score) (mean|median|min|max)\\s[[(].*",
);

/** Headings of counts of the work that a run did. They are seldom the measure, if there is another. */
export const EFFORT = anyOf(
  "(.*[\\s_.])?(nodes|iterations|iters|rounds|evaluations|conflicts|decisions|restarts)",
);

/** Names of rows and columns that sum up the others. */
export const SUMMARY = new RegExp(
  `^${either(`(.*[\\W_])?vbs([\\W_].*)? virtual.?(best|worst).* std.?dev.* stdev standard.deviation geo(metric)?.?mean.* gmean sgm w/t/l w/l/t
    (#|n|no|num(ber)?|total)?\\W*(of.)?_?(solved|unsolved|timeouts|wins|losses|ties)
    (avg|average|mean|median|total|overall)[\\s._]+(rank(ing)?s?|score|time|acc(uracy)?|error|result|perf.*|(of|over|on)\\s.*)`)}\\W*(\\(.*\\))?$`,
  "i",
);

/** Names that may sum up the others, and may as well be those of an algorithm or an instance. */
export const MAYBE_SUMMARY = anyOf(
  "(min(imum)?|max(imum)?|best|worst|mean|median|ave|avg|average|overall|sum|(grand.)?totals?|count|rank|(.+[ _])?(std|sd)|oracle|portfolio|all|par.?(2|10))\\W*(\\(.*\\))?",
);

/** The summaries that are known to be safe to skip at the foot of a table. */
export const FOOT = anyOf("((grand\\s)?totals?|sum|mean|average|avg|median):?");

/** Names that sum up instances, though they may well be those of algorithms. */
export const SUBTOTAL = anyOf("(.+\\s(avg|average|mean|total)|improvement|speed.?up|difference)\\W*");

/** Headings of numbers that describe an instance, or bound its result. */
export const FEATURE =
  anyOf(`(n|num|number|no\\.)[\\s._].+ #.+ n?(vars|variables|clauses|nodes|edges|vertices|items|jobs|machines)
  n?(rows|cols|columns|features|classes|samples|instances|attributes) size length dim(ension)?s? n m \\|[ve]\\| density capacity year
  lb ub`);

/** Headings of bounds and features that no algorithm is likely to share. */
export const SURE_FEATURE = anyOf("bks (lower|upper).?bound best.?known.* optimum feat(ure)?[_.].+");

/** Headings of numbers that describe a model, and so show that the rows are the algorithms. */
export const MODEL_FEATURE = anyOf("#?\\s?(params?|parameters|g?flops)([\\s_(].*)?");

/** Headings of figures that stand beside results to help compare them, and are not results themselves. */
export const COMPARISON = anyOf(
  "(.*[\\s_])?(opt|optimal|optimum|op?timo) p.?val(ue)? (.*[\\s_])?(ratio|speed.?up|diff(erence)?|delta|gain|improvement|Δ)(_mean|_pct)?\\W*",
);

/** The headings of a numbered family of columns, each with a part of the runs of its row. */
export const NUMBERED_RUN = /^(run|rep|trial|seed|fold|split)\w{0,7}[ _#-]?\*/i;
