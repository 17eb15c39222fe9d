"""A part of the page is rebuilt only when it has something new to show."""

import json
import os
import subprocess
import sys
from pathlib import Path


def digests_of_a_worker(hash_seed, earlier_c):
    printed = subprocess.check_output(
        [sys.executable, "-m", "tests.ui.subscription_digests", str(earlier_c)],
        env=os.environ | {"PYTHONHASHSEED": str(hash_seed)},
        cwd=Path(__file__).parents[2],
    )
    return json.loads(printed)


def test_two_web_workers_agree_on_every_part_that_holds_controls():
    """Otherwise a pause rebuilds the controls whenever the other worker answers."""
    one, other = digests_of_a_worker(1, earlier_c=0.6), digests_of_a_worker(2, earlier_c=1.3)
    assert {"loops: drawer", "loops: loops-picker", "loops: exchanges"} <= one.keys()
    assert one == other
