"""Certificates: the time to write and to check them beside the time to solve, and their size."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random

from ..forms import irreducible_cubic
from ..measure import Bench, Figure, Problem, measure
from .thue_mahler import NINE_PRIMES

SUITES = ["thue", "thue-mahler", "cubic-forms", "reducible-forms", "ramanujan-nagell"]


def drawn(suite: str, random: Random) -> Problem:
    """A problem like those of the suite."""
    number = random.randrange(1, 700)
    return {
        "thue": ["thue", irreducible_cubic(random), "--rhs", "1"],
        "thue-mahler": ["thue-mahler", irreducible_cubic(random), "--primes", "2,3,7,41"],
        "cubic-forms": ["thue-mahler", irreducible_cubic(random), "--primes", "2,3"],
        "reducible-forms": ["thue-mahler", f"[{number},1,1,0]", "--primes", "2,3,5"],
        "ramanujan-nagell": ["ramanujan-nagell", "x^2+7", "--base", str(number + 1)],
    }[suite]


def figures(bench: Bench, name: str, problems: Sequence[Problem], target: str = "") -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{index}.json") for index in range(len(problems))]
        solving = bench.batch(problems)
        writing = bench.batch(
            [*problem, "--certificate", str(file)] for problem, file in zip(problems, files, strict=True)
        )
        checking = measure([bench.binary.with_name("diophant-check"), *files])
        size = sum(file.stat().st_size for file in files) / len(files) / 1000
    yield Figure(f"{name}: solving and writing {size:,.1f} kB", writing, "solving", solving.seconds, "", len(files))
    yield Figure(f"{name}: checking", checking, "solving", solving.seconds, target, len(files))


def run(bench: Bench) -> Iterator[Figure]:
    for suite in SUITES:
        problems = bench.suite(suite, partial(drawn, suite), 100)
        problems = [problem for problem in problems if "--assume-grh" not in problem]
        yield from figures(bench, f"{len(problems)} of {suite}", problems, "at most 20 ×")
    readme = "thue-mahler [1,-23,5,24] --primes 2,3,5,7"
    yield from figures(bench, f"`{readme}`", [readme.split()], "100 kB, 1 s")
    others = ["s-unit --primes 2..13"]
    if bench.long:
        others += ["s-unit --primes 2..17", f"thue-mahler {NINE_PRIMES}", "goormaghtigh --n 5 --x 2..719"]
    for words in others:
        yield from figures(bench, f"`{words}`", [words.split()])
