"""Runs the independent checker."""

import os
import subprocess
from pathlib import Path

from . import _process


def check_certificate(file: str | os.PathLike[str], time_limit: float | None = None) -> str:
    """The statement that `diophant-check` has verified from this file, and the theorems that it took as given.

    If the certificate does not prove its list complete, `ValueError` names what fails.
    """
    limit = [] if time_limit is None else ["--time-limit", str(float(time_limit))]
    words = [_process.binary("diophant-check"), *limit, str(Path(file).absolute())]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        raise ValueError(done.stderr.strip() or f"`diophant-check` ended with status {done.returncode}")
    return done.stdout.strip()
