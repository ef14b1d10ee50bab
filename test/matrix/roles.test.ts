import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { howRead, tableManifest } from "../../src/report/table-origin.js";
import { survivesMutations } from "../support/mutate.js";
import { answersTo, outcomeOf, rightInOneRound } from "../support/questions.js";
import { isSound, optionsOf, readContent, workbook, worksheet } from "../support/tables.js";

/** In these tables a slash ends a row. */
const lines = (text) => (typeof text === "string" ? text.replaceAll(" / ", "\n") : text);
const read = (text, args = "") =>
  readContent(lines(text), optionsOf(Array.isArray(args) ? args : args.split(" ").filter(Boolean)));

/** Every combination of the lists, as rows that end in the numbers 1, 2, 3 and so on. */
function crossed(header, ...lists) {
  const rows = lists.reduce(
    (made, list) => made.flatMap((row) => list.split(" ").map((cell) => [...row, cell])),
    [[]],
  );
  return [header, ...rows.map((row, index) => [...row, index + 1].join())].join("\n");
}

const AB = { a: [1, 3], b: [2, 4] };
const HYPERFINE =
  "command,mean,stddev,user,system,parameter_n / a1 1,1,0.1,9,9,1 / b 1,2,0.1,9,9,1 / a1 2,3,0.1,9,9,2 / b 2,4,0.1,9,9,2";
const BENCHEXEC = `tool\t\tT\tT\tT\tT\tT\tT
run set\t\ta\ta\ta\tvalue\tvalue\tvalue
dir/\t\tstatus\tcputime (s)\twalltime (s)\tstatus\tcputime (s)\twalltime (s)
p\treach\tfalse\t1\t9\tERROR (recursion)\t2\t9
p\tmemory\tfalse(free)\t3\t9\ttrue\t4\t9`;

test.each([
  ["BenchExec's table", BENCHEXEC, "--cutoff 10", { a: [1, 3], value: [100, 4] }],
  [
    "pandas' two levels",
    ",memory,memory,time,time / solver,a,b,a,b / instance,,,, / p,9,9,1,2 / q,9,9,3,4",
    "--minimise",
    AB,
  ],
  [
    "pandas' statistics",
    ",,time,time / ,,mean,std / instance,solver,, / p,a,1,9 / p,b,2,9 / q,a,3,9 / q,b,4,9",
    "",
    AB,
  ],
  ["a printed frame", "solver  a  b / instance / p  1  2 / q  3  4", "", AB],
  ["a title over the algorithms", ",Solvers, / instance,a,b / p,1,2 / q,3,4", "", AB],
  [
    "merged cells",
    workbook({
      s: worksheet([
        ["instance", "solver", "time"],
        ["p", "a", 1],
        ["", "b", 2],
        ["q", "a", 3],
        ["", "b", 4],
      ]),
    }),
    "",
    AB,
  ],
  [
    "two header rows in Markdown",
    "| | a | | b | | / |-|-|-|-|-| / | n | mse | sd | mse | sd | / | p | 1 | 9 | 2 | 9 | / | *hard* | / | q | 3 | 9 | 4 | 9 |",
    "",
    AB,
  ],
  [
    "titles over the columns of a long table",
    "Details,,Values / instance,solver,time / p,a,1 / p,b,2 / q,a,3 / q,b,4 / Total,,10",
    "",
    AB,
  ],
  ["two levels with no names for the rows", "a,a,b,b / time,sd,time,sd / 1.0,9,2,9 / 3,9,4,9", "", AB],
  ["a row of units, in a code fence", "```csv / n,a,b / ,[s],ms / p,1,2000 / q,3,4000 / ```", "", AB],
  [
    "a feature that is never the best",
    "instance,n,a,b / p,7,1,2 / q,9,3,4",
    "--minimise",
    { n: [7, 9], ...AB },
  ],
  [
    "a size that follows from the fold",
    "dataset,model,fold,rows,accuracy / p,a,1,50,0 / p,a,2,50,1 / p,a,3,49,2 / p,a,4,49,5 / p,b,1,50,2 / p,b,2,50,2 / p,b,3,49,3 / p,b,4,49,5",
    "",
    { a: [2], b: [3] },
  ],
  ["spreads in columns", "n,a,a_std,b,b_std / p,1,9,2,9 / q,3,9,4,9", "", AB],
  [
    "a status for each algorithm",
    "n,a_time,a_status,b_time,b_status / p,1,ok,2,error / q,3,sat,4,sat",
    "--cutoff 10",
    { a_time: [1, 3], b_time: [100, 4] },
  ],
  ["spreads in cells", "n,a,b / p,**1.0+0.5**,2 (0.1) / q,3.0E+00 ± 3E-01 ≈,4*", "", AB],
  ["units in cells", "n,a,b / p,1 s,2000ms / q,0m3.0s,4e6 µs", "", AB],
  ["units in headings", "n,a (s),b (ms) / p,1,2000 / q,3,4000", "", AB],
  [
    "files joined end to end",
    "instance,solver,time / p,a,1 / p,b,2 / instance,solver,time / q,a,3 / q,b,4",
    "",
    AB,
  ],
  [
    "the measure that agrees with the direction",
    "instance,solver,time,accuracy / p,a,9,1 / p,b,9,2 / q,a,9,3 / q,b,9,4",
    "--maximise",
    AB,
  ],
  [
    "outcomes that the times show already",
    "instance,solver,time,result / p,a,1,sat / p,b,10,timeout / q,a,3,sat / q,b,4,unsat",
    "--cutoff 10",
    { a: [1, 3], b: [100, 4] },
  ],
  [
    "a flag of the instance",
    "instance,solver,time,hard / p,a,1,true / p,b,2,true / q,a,3,false / q,b,4,false",
    "",
    AB,
  ],
  [
    "noise among repetitions",
    "instance,solver,seed,host,time / p,a,1,x,0 / p,a,2,y,2 / p,b,1,x,2 / p,b,2,x,2 / q,a,1,y,3 / q,a,2,y,3 / q,b,1,x,4 / q,b,2,x,4",
    "",
    AB,
  ],
  [
    "algorithms named like summaries",
    "n,min,mean,par2,no_cuts / p,5.5,9,7,1.5 / q,1,2,7,3",
    "--minimise",
    { min: [5.5, 1], mean: [9, 2], par2: [7, 7], no_cuts: [1.5, 3] },
  ],
  ["a heading twice", "n,a,a / p,1,2", "", { a: [1], "a (2)": [2] }],
  [
    "a column left out that holds anything",
    "n,a,b,c / p,1,2,3 / q,3,4,x1 / r,?,?,?",
    "--exclude c --exclude r*",
    AB,
  ],
  [
    "runs left out that hold anything",
    "instance,solver,time / p,a,1 / p,b,2 / p,c,x / q,a,3 / q,b,4",
    "--exclude c",
    AB,
  ],
  ["an algorithm with a gap dropped", "n,a,c,b / p,1,,2 / q,3,9,4", "--missing drop-algorithms", AB],
  [
    "a cutoff for each instance",
    "n,limit,a,b / p,2,1,2 / q,5,3,4",
    "--cutoff-column limit",
    { a: [1, 3], b: [20, 4] },
  ],
  [
    "columns by their numbers",
    "p,a,1 / p,b,2 / q,a,3 / q,b,4",
    "--instance-column 1 --algorithm-column 2",
    AB,
  ],
  [
    "other statuses as successes once the failures are named",
    "instance,solver,time,status / p,a,1,Theorem / p,b,2,GaveUp",
    "--cutoff 10 --failed gaveup",
    { a: [1], b: [100] },
  ],
  ["times on a clock", "n,a,b / p,0:00:01,0:02.00 / q,0 days 00:00:03,00:00:04", "", AB],
  ["gains beside the values", "n,a,b / p,1 (+0.2%),2 ± 1 (−8%) / q,3,4", "", AB],
  [
    "colours and formulas in Markdown",
    "|n|$\\color{#f00}{a}$|![](x.png) `#00ff00` b| / |-|-|-| / |p|$\\mathbf{1\\pm9}$|\\textbf{2}| / |q|$3$|\u001b[1m4\u001b[0m|",
    "",
    AB,
  ],
  [
    "Markdown whose first runs all failed",
    "|n|a|b| / |-|-|-| / |p|TO|MO| / |q|3|4|",
    "--cutoff 10",
    { a: [100, 3], b: [100, 4] },
  ],
  [
    "an index that pandas saved twice",
    ",Unnamed: 0,n,a,b / 0,0,p,1,2 / 1,1,q,3,4",
    "--instance-column n",
    AB,
  ],
  ["a stray cell below no heading", "n,a,b,, / p,1,2,,see log / q,3,4,,", "", AB],
  [
    "three levels of merged headings",
    ",time,,,,loss /  ,mean,,std,,mean,,std / solver,a,b,a,b,a,b,a,b / n / p,1,2,9,9,9,9,9,9 / q,3,4,9,9,9,9,9,9",
    ["--measure", "time mean"],
    AB,
  ],
  [
    "Weka's single quotes",
    "instance,solver,time / 'p,1','a',1 / 'p,1','b',2 / 'q\\'s','a',3 / 'q\\'s','b',4",
    "",
    AB,
  ],
  [
    "a setting that never changes",
    "instance,solver,workers,t / p,a,8,1 / p,b,8,2 / q,a,8,3 / q,b,8,4",
    "",
    AB,
  ],
  [
    "a counter beside random seeds",
    "instance,solver,seed,k,time / p,a,71,0,0 / p,a,72,1,2 / p,b,73,0,2 / p,b,74,1,2",
    "",
    { a: [1], b: [2] },
  ],
  [
    "a proof of infeasibility",
    "instance,solver,time,status / p,a,1,infeasible / p,b,2,optimal",
    "--cutoff 9",
    { a: [1], b: [2] },
  ],
  ["a spread after each algorithm", "n,a,std,b,std / p,1,9,2,9 / q,3,9,4,9", "", AB],
  [
    "an answer after each algorithm",
    "n,a,result,b,result / p,1,sat,2,unknown / q,3,sat,4,sat",
    "--cutoff 10",
    { a: [1, 3], b: [100, 4] },
  ],
  [
    "labels of two words",
    "n,a result,a wall time,b result,b wall time / p,sat,1,unknown,2 / q,sat,3,sat,4",
    "--cutoff 10",
    { "a wall time": [1, 3], "b wall time": [100, 4] },
  ],
  [
    "variants of algorithms",
    "n,a_best,a_first,b_best,b_first / p,1,2,3,4",
    "",
    { a_best: [1], a_first: [2], b_best: [3], b_first: [4] },
  ],
  [
    "a total with no status",
    "instance,solver,time,status / p,a,1,ok / p,b,2,ok / q,a,3,ok / q,b,4,ok / Total,,10,",
    "--cutoff 10",
    AB,
  ],
  [
    "signs of significance",
    "|n|a|b| / |-|-|-| / |p|1.0E+00(+)|$2.0 \\mathrm{E}+00(-)$| / |q|3 ± 1 (≈)|4|",
    "",
    AB,
  ],
  ["a comment above a log", '# run 7 / {"n": "p", "a": 1, "b": 2} / {"n": "q", "a": 3, "b": 4}', "", AB],
  ["spreads on lines of their own", "n,a,b / p,1,2 / ,(0.1),(9) / q,3,4 / ,± 1,± 2", "", AB],
  [
    "numbered algorithms with seeds of their own",
    "instance,config,seed,time / p,1,71,1 / p,2,72,2 / q,1,73,3 / q,2,74,4",
    "",
    { 1: [1, 3], 2: [2, 4] },
  ],
  [
    "an instance named like another statistic than it equals",
    "n,a,b / sum,3,4 / p,1,2 / q,3,4",
    "",
    { a: [3, 1, 3], b: [4, 2, 4] },
  ],
  ["dates beside the results", "n,day,a,b / p,2024/01/05,1,2 / q,2024/01/06,3,4", "", AB],
  [
    "a row of failures that is named like a heading",
    ",a,b / p,1,2 / my_problem,inf,inf / q,3,4",
    "--missing drop",
    AB,
  ],
  ["headings in another language", "Algoritmo,Instancia,Tiempo / a,p,1 / b,p,2 / a,q,3 / b,q,4", "", AB],
  ["models as instances", "model,a,b / p,1,2 / q,3,4", "", AB],
  [
    "numbered rows beside a category",
    "test,family,a,b / 1,x,1,2 / 2,y,3,4 / 3,z,5,6",
    "",
    { a: [1, 3, 5], b: [2, 4, 6] },
  ],
  ["sizes beside a category", "x,note,a,b / 100,easy,1,2 / 200,hard,3,4", "", AB],
  ["numbered rows", "#,instance,a,b / 1,p,1,2 / 2,q,3,4", "", AB],
  [
    "algorithms named like the columns of runs",
    "graph,heuristic,regret,b / p,1.5,2,3 / q,3.5,4,7",
    "",
    { heuristic: [1.5, 3.5], regret: [2, 4], b: [3, 7] },
  ],
  ["times with remarks", "n,a,b / p,1s,2s (3x faster) / q,3s,4s (2x faster)", "", AB],
  ["rates", "n,a,b / p,1 ops/sec,2 ops/sec / q,3 ops/sec,4 ops/sec", "", AB],
  ["a column of optima that bounds the rest", "n,a,b,Optimal / p,1,2,1 / q,3,4,2", "--minimise", AB],
  [
    "box characters",
    "┌───┬───┬───┐ / │ n │ a │ b │ / ╞═══╪═══╪═══╡ / │ p │ 1 │ 2 │ / │ q │ 3 │ 4 │ / └───┴───┴───┘",
    "",
    AB,
  ],
  [
    "a preamble longer than the table",
    "Run on host / Caches: /   L1 /   L2 / Load: 4.2, 3.5 / A warning / n,a,b,note / p,1,2, / q,3,4,",
    "",
    AB,
  ],
  [
    "algorithms named after times",
    "n,a,least_time,most_time / p,1.5,2,3.5 / q,3,4.5,1",
    "",
    { a: [1.5, 3], least_time: [2, 4.5], most_time: [3.5, 1] },
  ],
  ["subtotals at the foot", "n,a,b / p,1,2 / q,3,4 / Category Avg,2,3 / Improvement,-,63", "", AB],
  [
    "labels among many features",
    "n,x,y,z,w,a_ms,b_ms,a_nodes,b_nodes / p,1,1,1,1,1,2,9,9 / q,2,2,2,2,3,4,9,9",
    "",
    { a_ms: [1, 3], b_ms: [2, 4] },
  ],
  ["the second of two like headings left out", "n,a,b,a / p,1,2,9 / q,3,4,9", ["--exclude", "a (2)"], AB],
])("reads %s", async (_, text, args, columns) => {
  expect((await read(text, args)).columns).toEqual(columns);
});

const outcomes = (heading, ...cells) =>
  ["instance,solver,time", "p,a,1", "p,b,2", "q,a,3", "q,b,4"]
    .map((row, i) => `${row},${[heading, ...cells][i]}`)
    .join("\n");
const B_FAILS = { a: [1, 3], b: [100, 4] };

test.each([
  ["a flag of success", outcomes("solved", 1, 0, 1, 1), "--cutoff 10", B_FAILS],
  ["a flag of failure", outcomes("timed_out", "FALSE", "TRUE", "FALSE", "FALSE"), "--cutoff 10", B_FAILS],
  ["a flag with any heading", outcomes("good", "yes", "no", "yes", "yes"), "--cutoff 10", B_FAILS],
  ["words with any heading", outcomes("note", "", "segfault", "", ""), "--cutoff 10", B_FAILS],
  ["SAT's exit codes", outcomes("rc", 10, 0, 20, 10), "--cutoff 10", B_FAILS],
  ["a verifier's answers", outcomes("result", "TRUE", "UNKNOWN", "FALSE", "FALSE"), "--cutoff 10", B_FAILS],
  [
    "a second status",
    outcomes("status,result", "complete,sat", "complete,starexec-unknown", "complete,sat", "complete,sat"),
    "--cutoff 10",
    B_FAILS,
  ],
  ["a status of numbers", outcomes("status", 0, 137, 0, 0), "--cutoff 10", B_FAILS],
  [
    "failures with limits of their own",
    outcomes("status,limit", "ok,10", "TO,10", "ok,5", "ok,5"),
    "",
    B_FAILS,
  ],
  [
    "a crash with a good objective",
    "instance,solver,objective,status / p,a,1,timeout / p,b,2,ok / q,a,3,ok / q,b,0,crash",
    "--minimise",
    { a: [1, 3], b: [2, 3] },
  ],
  ["a marker for failure", "n,a,b / p,1,-1 / q,3,4", "--minimise --missing worst", { a: [1, 3], b: [4, 4] }],
  [
    "Downward Lab's runs",
    '{"x": {"algorithm": "a", "problem": "p", "coverage": 1, "time": 1}, "y": {"algorithm": "b", "problem": "p", "coverage": 0}}',
    "--cutoff 10",
    { a: [1], b: [100] },
  ],
  ["hyperfine's commands", HYPERFINE, "", { "a1 {n}": [1, 3], "b {n}": [2, 4] }],
  [
    "Weka's runs",
    crossed("Key_Dataset,Key_Run,Key_Scheme,Percent_correct", "p q", "1 2", "a b"),
    "",
    { a: [2, 6], b: [3, 7] },
  ],
  ["other headings", crossed("graph,prog,t", "p q", "a b"), "", AB],
  [
    "a setting among repetitions",
    crossed("dataset,model,part,seed,accuracy", "p q", "a b", "x y", "1 2"),
    "",
    { a: [1.5, 9.5], b: [5.5, 13.5] },
  ],
  [
    "a setting with seeds of its own",
    "instance,solver,seed,mode,time / p,a,1,x,1 / p,a,2,y,9 / p,b,3,x,2 / p,b,4,y,9 / q,a,5,x,3 / q,a,6,y,9 / q,b,7,x,4 / q,b,8,y,9",
    "",
    AB,
  ],
  [
    "measures in rows",
    crossed("instance,solver,seed,variable,value", "p", "a b", "1 2", "error memory"),
    "--measure value",
    { a: [2], b: [6] },
  ],
  [
    "measures in the rows of a wide table",
    "data,metric,a,b / p,mse,1,2 / p,mae,9,9 / q,mse,3,4 / q,mae,9,9",
    "",
    AB,
  ],
  [
    "a key of numbers in a wide table",
    "function,dim,run,a,b / f,2,1,0,2.5 / f,2,2,2,1.5 / f,5,1,3,3.5 / f,5,2,3,4.5",
    "",
    AB,
  ],
  ["repetitions with no column", "n,a,b / p,0,2 / p,2,2 / q,3,4", "", AB],
  [
    "algorithms in rows",
    "Method,Venue,p,q / a,ICML,1,3 / b,ICML,2,4 / c,AAAI,0,0",
    "--maximise",
    { ...AB, c: [0, 0] },
  ],
  ["algorithms in rows with their means", "name,p,q,Average / a,1,3,2 / b,2,4,3", "", AB],
  [
    "algorithms as the keys of JSON",
    '{"a": {"p": 1, "q": 3, "r": 0}, "b": {"p": 2, "q": 4, "r": 0}}',
    "",
    { a: [1, 3, 0], b: [2, 4, 0] },
  ],
  ["sizes and bounds", "Instance,n,BKS,a,b / p,15,0.5,1,2 / q,20,2.5,3,4", "--minimise", AB],
  ["a column of the best", "n,a,b,best / p,1,2,1 / q,4,3,3", "--minimise", { a: [1, 4], b: [2, 3] }],
  ["pandas' margins", "n,a,b,All / p,1,2,1.5 / q,3,4,3.5 / All,2,3,2.5", "", AB],
  ["a summary that holds anything", "n,a,b / p,1,2 / q,3,4 / W/T/L,1/0/1,2/0/0", "", AB],
  ["a virtual best among runs", crossed("instance,solver,time", "p", "VBS a b"), "", { a: [2], b: [3] }],
  ["a column with no unit", "n,year,a,b / p,2020,1%,2% / q,2021,3%,4%", "", AB],
  ["an instance with no unit", "n,a,b / p,1%,2% / q,3,4", "", AB],
  [
    "a name that a shell would split",
    "n,a,b,Avg. rank / p,1,2,2 / q,3,4,1",
    "--transpose",
    { p: [1, 2], q: [3, 4] },
  ],
  ["runs with no answer", outcomes("result", "sat", "", "unsat", "unsat"), "--cutoff 10", B_FAILS],
  ["runs with no status", outcomes("status", "ok", "-", "ok", "ok"), "--cutoff 10", B_FAILS],
  ["ticks and crosses", outcomes("check", "✓", "✗", "✓", "✓"), "--cutoff 10", B_FAILS],
  [
    "statuses of several words",
    outcomes("status", "SAT-VERIFIED", "SAT-INCORRECT", "sat", "sat"),
    "--cutoff 10",
    B_FAILS,
  ],
  [
    "an exception among remarks",
    outcomes("note", "", "java.lang.OutOfMemoryError", "", ""),
    "--cutoff 10",
    B_FAILS,
  ],
  ["a time beside a failure", "n,a,b / p,1,2 (TO) / q,3,4", "--cutoff 10", B_FAILS],
  [
    "the cost of an infeasible solution",
    "instance,solver,objective,status / p,a,1,timeout / p,b,2,optimal / q,a,3,feasible / q,b,0,infeasible",
    "--minimise --missing worst",
    { a: [1, 3], b: [2, 3] },
  ],
  [
    "a size that each seed belongs to",
    "size,instance,seed,method,makespan / 10,0,71,a,1 / 10,0,71,b,2 / 20,0,72,a,3 / 20,0,72,b,4 / 10,1,73,a,5 / 10,1,73,b,6 / 20,1,74,a,7 / 20,1,74,b,8",
    "",
    { a: [1, 3, 5, 7], b: [2, 4, 6, 8] },
  ],
  ["a column of two numbers", "n,a,b / p,1/10,2 / q,3/9,4", "", AB],
  ["labels in every cell", "n,a,b / p,AUC:1,AUC:2 / q,AUC:3,AUC:4", "", AB],
  ["a note in one cell", "n,a,b / p,1,2 / q,3 (tuned),4", "", AB],
  ["a column in per cent", "n,a,b,gain / p,1,2,50% / q,3,4,25%", "", AB],
  ["a feature that holds a word", "n,length,a,b / p,176,1,2 / q,varies,3,4", "", AB],
  [
    "statistics in the rows below a merged name",
    "function,,a,b / f,Best,0,0 / ,Ave,1,2 / ,Worst,9,9 / g,Best,0,0 / ,Ave,3,4 / ,Worst,9,9",
    "",
    AB,
  ],
  [
    "algorithms in the rows below two levels",
    ",mean,mean,std,std / instance,p,q,p,q / solver,,,, / a,1,3,9,9 / b,2,4,9,9",
    "",
    AB,
  ],
  [
    "an unknown label beside a time",
    "n,a_len,a_time,b_len,b_time / p,9,1,9,2 / q,9,3,9,4",
    "--minimise",
    { a_time: [1, 3], b_time: [2, 4] },
  ],
  [
    "algorithms in brackets",
    "n,time (a),loss (a),time (b),loss (b) / p,1,9,2,9 / q,3,9,4,9",
    "",
    { "time (a)": [1, 3], "time (b)": [2, 4] },
  ],
  [
    "runs in columns under two settings",
    "instance,solver,mode,r1,r2 / p,a,x,0,2 / p,b,x,2,2 / q,a,x,1,5 / q,b,x,4,4 / p,a,y,9,9 / p,b,y,9,9 / q,a,y,9,9 / q,b,y,9,9",
    "--instance-column instance --algorithm-column solver --columns r*",
    AB,
  ],
  [
    "two further columns of outcomes",
    outcomes("result,verified", "sat,yes", "unknown,yes", "sat,no", "sat,yes"),
    "--cutoff 10",
    { a: [1, 100], b: [100, 4] },
  ],
  ["runs in columns", "instance,solver,run1,run2 / p,a,0,2 / p,b,2,2 / q,a,1,5 / q,b,4,4", "", AB],
  ["instances in columns, with seeds", "model,seed,p,q / a,1,0,2.5 / a,2,2,3.5 / b,1,1,3 / b,2,3,5", "", AB],
  ["pairs that outnumber the plain columns", "n,year,a,b / p,2020,1/9,2/9 / q,2021,3/9,4/9", "", AB],
  [
    "objectives of both directions",
    "instance,solver,sense,objective / p,a,min,1 / p,b,min,2 / q,a,min,3 / q,b,min,4 / r,a,max,9 / r,b,max,8",
    "--minimise",
    AB,
  ],
  [
    "a measure for each instance",
    "task,model,metric,value / p,a,auc,1 / p,b,auc,2 / q,a,auc,3 / q,b,auc,4 / r,a,logloss,9 / r,b,logloss,8",
    "--maximise",
    AB,
  ],
])("reads %s right, at once or in one round", async (_, text, given, columns) => {
  const args = given.split(" ").filter(Boolean);
  const isRight = (table) => isDeepStrictEqual(table.columns, columns);
  expect((await rightInOneRound((more) => read(text, [...args, ...more]), isRight)).columns).toEqual(columns);
  // No choice leads to a second round.
  for (const words of answersTo(await outcomeOf(read(text, args))).slice(0, 1)) {
    expect((await read(text, [...args, ...words])).questions).toEqual([]);
  }
});

test("finds a setting that first changes far down a table of repetitions", async () => {
  const text = crossed(
    "mode,instance,solver,seed,time",
    "x y",
    Array.from({ length: 13_000 }, (_, i) => `p${i}`).join(" "),
    "a b",
    "1 2",
  );
  expect(answersTo(await outcomeOf(read(text))).flat()).toContain("mode=x");
});

test("every further choice of a refusal works too", async () => {
  const text = crossed("instance,solver,mode,time", "p q", "a b", "x y");
  const answers = answersTo(await outcomeOf(read(text)));
  const tables = await Promise.all(answers.map((args) => read(text, args)));
  expect(tables.flatMap(({ questions }) => questions)).toEqual([]);
  expect(tables.map(({ columns }) => columns)).toEqual(
    expect.arrayContaining([
      { a: [1, 5], b: [3, 7] },
      { "a/x": [1, 5], "a/y": [2, 6], "b/x": [3, 7], "b/y": [4, 8] },
      { a: [1, 2, 5, 6], b: [3, 4, 7, 8] },
      { a: [1.5, 5.5], b: [3.5, 7.5] },
    ]),
  );
});

test.each([
  ["a stray unit", "n,a,b / p,1,2 / q,3,4%", "", "has no unit"],
  ["a column that is not there", "n,a / p,1", "--instance-column x", 'no column "x" among "n", "a"'],
  [
    "a pattern that matches nothing",
    "n,a / p,1",
    "--exclude x*",
    'nothing is named "x*"; the algorithms are "a"',
  ],
  ["a table with nothing left", "n,a / p,1", "--exclude p", "the table has no instances"],
  ["two roles for a column", "n,a / p,1", "--instance-column n --algorithm-column n", "two roles"],
  ["units of two kinds", "n,a,b / p,1 s,2 MB", "", "is not in a unit like"],
  ["headings of two kinds", "n,a (s),a (MB) / p,1,2", "", "is not in a unit like"],
])("refuses %s", async (_, text, args, message) => {
  await expect(read(text, args)).rejects.toThrow(message);
});

test.each([
  ["a column on another scale", "n,a,b,x / p,1,2,900 / q,3,1,800", "x"],
  [
    "a column that is the best of the others",
    "n,a,b,x / p,1.5,2,2 / q,3.5,1,3.5 / r,1,2.5,2.5 / s,4.5,1,4.5",
    "x",
  ],
  ["a column that is their mean", "n,a,b,x / p,12,6,9 / q,8,40,24 / r,31,10,20.5 / s,91,70,80.5", "x"],
  [
    "a row that is their mean",
    "n,a,b,c / p,0.91,0.52,0.73 / q,0.35,0.81,0.41 / Mittel,0.63,0.665,0.57",
    "Mittel",
  ],
  ["rows of spreads", "n,a,b / f_mean,1,2 / f_std,3,4", "f_std"],
  ["a column of optima", "n,optimal,a,b / p,1,1,2", "optimal"],
])("asks about %s, until it is kept or left out", async (_, text, name) => {
  const given = ["--maximise", "--instance-column", "n"];
  const answers = answersTo(await read(text, given));
  expect(answers.toSorted()).toEqual([
    ["--exclude", name],
    ["--keep", name],
  ]);
  for (const words of answers) expect((await read(text, [...given, ...words])).questions).toEqual([]);
});

test("asks which of two measures is meant", async () => {
  const answers = answersTo(await outcomeOf(read("instance,solver,rmse,mae / p,a,1,2")));
  expect(answers).toEqual([
    ["--measure", "rmse"],
    ["--measure", "mae"],
  ]);
});

test("warns of a cutoff in another unit", async () => {
  const { warnings } = await read("n,a (ms),b (ms) / p,1500,100 / q,3500,4500", "--cutoff 10");
  expect(warnings).toContain("4 of 4 results failed");
});

test("algorithms that do alike are not taken for each other's mean", async () => {
  const rows = Array.from({ length: 30 }, (_, i) => `p${i},${i}.10,${i}.12,${i}.11`);
  expect((await read(["n,a,b,c", ...rows].join("\n"), "--minimise")).questions).toEqual([]);
});

test("takes the direction from a measure's name only if all of it tells", async () => {
  const under = (measure) => read(`instance,solver,${measure} / p,a,1 / p,b,2`);
  for (const measure of ["total_time", "CPU time (s)", "test_rmse", "cost"])
    expect(await under(measure)).toMatchObject({ minimise: true, questions: [] });
  for (const measure of [
    "time saved (s)",
    "reduction_in_cost",
    "solved_per_time",
    "best_fitness",
    "survival_time",
  ])
    expect(answersTo(await under(measure)).toSorted()).toEqual([["--maximise"], ["--minimise"]]);
});

const RUNS =
  "problem,solver,seed,time,status,host / p,a,1,1,ok,x / p,a,2,1,crash,x / p,b,1,2,ok,x / q,a,1,3,ok,x";

test("marks the cells that failed in any repetition or were filled, and keeps the cutoff", async () => {
  expect(await read(RUNS, "--cutoff 10 --missing worst")).toMatchObject({
    failed: Uint8Array.of(1, 0, 0, 1),
    cutoff: 10,
  });
  expect((await read("n,p,q,r / a,1,10,3 / b,TO,2,3", "--cutoff 10 --transpose")).failed).toEqual(
    Uint8Array.of(0, 1, 0, 1, 0, 0),
  );
  expect((await read("n,a,b / p,1,TO / q,,2 / r,TO,1", "--cutoff 10 --missing drop")).failed).toEqual(
    Uint8Array.of(0, 1, 1, 0),
  );
  expect((await read("n,a,b / p,1,2")).failed).toBeUndefined();
  const penalised = await read("instance,solver,PAR10,status / p,a,1,ok / p,b,99,timeout");
  expect(penalised).toMatchObject({ columns: { a: [1], b: [99] }, failed: Uint8Array.of(0, 1) });
});

test("says how a table was read, and naming what was guessed changes nothing", async () => {
  const args = "--cutoff 10 --exclude q";
  const table = await read(RUNS, args);
  expect(howRead(table)).toEqual([
    'Read as a row for each run; instance from "problem"; algorithm from "solver"; value from "time"; status from "status"; averaged over "seed"',
    'Not used: ignored columns "host"; left out "q"; skipped 1 row on line 5 (--exclude)',
  ]);
  expect(tableManifest(table, { cutoff: 10, statusColumn: ["status"] })).toMatchObject({
    options: { minimise: true, cutoff: 10, status_column: ["status"] },
    read_as: { rows: "runs", instance: ["problem"], ignored: ["host"], excluded: ["q"] },
  });
  const roles =
    "--instance-column problem --algorithm-column solver --repetition-column seed --status-column status --measure time";
  expect(await read(RUNS, `${args} ${roles}`)).toMatchObject({
    columns: table.columns,
    readAs: table.readAs,
  });
});

test("takes the direction in any spelling, and refuses options of the wrong type", async () => {
  const minimises = async (options) => (await readContent("n,a\np,1", options)).minimise;
  expect([
    await minimises({ minimize: true }),
    await minimises({ maximize: false }),
    await minimises({ maximise: true }),
  ]).toEqual([true, true, false]);
  expect((await readContent("n,a\np,1", { cutoff: "5" })).warnings).toContain("taken as 5");
  expect((await readContent("n,a\np,1", { instance_column: "n" })).warnings).toContain("instanceColumn");
});

test.each([
  ["a table with labels", BENCHEXEC, "--cutoff 10"],
  ["cells with units", "n,a (s),b (s) / p,1 s,2 ms ± 1 / q,3.5(1),**4** / Avg. rank,1,2", "--exclude Avg*"],
  ["hyperfine's table", HYPERFINE, "--instance-column parameter_n --algorithm-column command --measure mean"],
  ["outcomes and settings", outcomes("mode,found", "x,true", "x,true", "x,true", "x,true"), "--cutoff 10"],
  ["Weka's CSV", "Key_Dataset,solver,time / 'p,1',a,1 / 'p,1','b \\'c',2 / q,a,3 / q,'b \\'c',4", ""],
  ["a transposed table", "Method,Venue,p,q / a,ICML,1,3 / b,ICML,2,4", "--transpose"],
])("survives mutations of %s", (_, text, args) =>
  survivesMutations(lines(text), async (bytes) => expect(isSound(await read(bytes, args))).toBe(true), 60),
);
