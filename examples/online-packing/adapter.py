"""Prints the bins that each heuristic uses: python3 adapter.py HEURISTICS INSTANCE [SECONDS]

HEURISTICS is a .py file or a folder of them. A heuristic is a function of (item, bins). A file's heuristics are
those in its list HEURISTICS, as `evolve` writes it. Without one, they are all its functions named priority, as
FunSearch writes it, or else score or heuristic, as EoH does, or else versions such as priority_v2. A name may
be used many times. Each heuristic has a process of its own and SECONDS (10) for each list, so one that fails
or hangs costs only its own line.

INSTANCE holds the number of items, the capacity and the sizes. Or it is an OR-Library file, and the bins of
all its lists are added up.
"""

import __future__
import ast
import importlib.util
import math
import multiprocessing
import os
import re
import signal
import sys
import types
from pathlib import Path

import numpy as np

# Generated files often leave out their imports, or keep FunSearch's decorators.
sys.modules["funsearch"] = types.SimpleNamespace(evolve=lambda f: f, run=lambda f: f)
GIVEN = {"np": np, "math": math, "funsearch": sys.modules["funsearch"]}

# The first of these that a file uses is the name of its heuristics. The others may be their helpers.
NAMES = ["priority", "score", "heuristic", r"(priority|score|heuristic)_v\d+"]

RESULTS = os.fdopen(os.dup(1), "w")


def read_lists(path):
    """Gives each list's capacity and sizes. Whole numbers stay integers, as they are in FunSearch and EoH."""
    number = lambda word: int(word) if word.isdigit() else float(word)
    first, *named = re.split(r"(?m)^\s*[A-Za-z]\S*", Path(path).read_text("utf-8-sig"))
    for part in named or [first]:
        numbers = [number(word) for word in part.split()]
        if named:
            capacity, count, _best_known, *sizes = numbers
        else:
            count, capacity, *sizes = numbers
        if len(sizes) != count or not all(0 < size <= capacity for size in sizes):
            sys.exit(f"{path}: expected {count} sizes, above 0 and up to {capacity}")
        yield capacity, sizes


def bins_used(priority, capacity, items):
    """There is a bin for every item from the start. Of those that an item fits, the first best one gets it."""
    free = np.full(len(items), capacity, dtype=np.array([capacity, *items]).dtype)
    for item in items:
        fitting = np.nonzero(free - item >= 0)[0]
        free[fitting[np.argmax(priority(item, free[fitting]))]] -= item
    return int((free != capacity).sum())


def statements_in(file):
    source = importlib.util.decode_source(file.read_bytes())
    try:
        return ast.parse(source, file).body
    except SyntaxError:
        # Published sets put a description in braces before each function, which is not Python.
        blank = lambda match: "\n" * match[0].count("\n")
        return ast.parse(re.sub(r"(?ms)^\{.*?\}[ \t]*$", blank, source), file).body


def load(file):
    """Runs the file. Gives its globals, and each heuristic with the globals to restore before it is called."""
    module = sys.modules["heuristic_file"] = types.ModuleType("heuristic_file")
    defined = vars(module)
    defined.update(GIVEN, __file__=str(file))
    versions = []
    for statement in statements_in(file):
        code = compile(ast.Module([statement], []), file, "exec", __future__.annotations.compiler_flag)
        exec(code, defined)
        if isinstance(statement, ast.FunctionDef):
            versions.append((statement.name, dict(defined)))

    if "HEURISTICS" in defined:
        return defined, [(function, {}) for function in defined["HEURISTICS"]]
    for pattern in NAMES:
        found = [(then[name], then) for name, then in versions if re.fullmatch(pattern, name)]
        if len(found) > 1:
            return defined, found
        # A lone heuristic sees the file as it ends, and may have been assigned or imported.
        for name, value in defined.items():
            if re.fullmatch(pattern, name) and callable(value):
                return defined, [(value, {})]
    sys.exit(f"{file} defines no function named priority, score or heuristic")


def in_a_process(work, seconds):
    """Gives the number that the work returns, or else why there is none."""

    def run():
        signal.setitimer(signal.ITIMER_REAL, seconds)
        result.value = work()

    context = multiprocessing.get_context("fork")
    result = context.RawValue("q", -1)
    process = context.Process(target=run)
    process.start()
    process.join()
    return result.value if result.value >= 0 else "timeout" if process.exitcode == -signal.SIGALRM else "crash"


def report(name, result):
    print(re.sub(r"\s", "_", name), result, file=RESULTS, flush=True)


def evaluate(file, lists, seconds):
    """Reports on each heuristic of the file, and returns how many there are."""
    sys.path.insert(0, str(file.parent))
    defined, heuristics = load(file)
    signal.setitimer(signal.ITIMER_REAL, 0)
    names = [getattr(function, "__name__", "") for function, _ in heuristics]
    labels = names if len(set(names)) == len(names) else range(1, len(names) + 1)
    for label, (priority, helpers) in zip(labels, heuristics):

        def total():
            defined.update(helpers)  # A later heuristic may have reused the names of this one's helpers.
            return sum(bins_used(priority, capacity, items) for capacity, items in lists)

        report(file.stem if len(names) == 1 else f"{file.stem}.{label}", in_a_process(total, seconds))
    return len(names)


def main(heuristics, instance, seconds=10):
    lists = list(read_lists(instance))
    seconds = float(seconds) * len(lists)
    path = Path(heuristics)
    files = [path] if path.is_file() else sorted(path.glob("[!._]*.py"))
    if not files:
        sys.exit(f"{path} holds no .py files")
    os.dup2(2, 1)  # What a heuristic prints must not pass for a result.
    for file in files:
        outcome = in_a_process(lambda: evaluate(file, lists, seconds), seconds)
        if isinstance(outcome, str):
            report(file.stem, outcome)


if __name__ == "__main__":
    main(*sys.argv[1:])
