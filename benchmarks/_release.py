"""The last release, served beside the working tree, so that a benchmark can give ratios."""

import argparse
import io
import subprocess
import tarfile
import tempfile
from collections import Counter
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from tests.browser import serving
from tests.servers import ROOT

RELEASE = "4cc44a4"
"""The git revision to compare with, unless a folder is named. It runs in this environment."""


def parser_with_release(description):
    """A benchmark's command line, with the option that `side_by_side` takes."""
    parser = argparse.ArgumentParser(description=description)
    about = f"a checkout to compare with; by default revision {RELEASE}, from git's history"
    parser.add_argument("--release", type=_checkout, metavar="FOLDER", help=about)
    return parser


def _checkout(text):
    folder = Path(text).resolve()
    if not (folder / "dashboard" / "entroflux").is_dir():
        raise argparse.ArgumentTypeError(f"{text} has no dashboard/entroflux")
    return folder


@dataclass(frozen=True)
class Served:
    """A running server, with its top process. Its measurements include that process's children."""

    name: str
    url: str
    process: psutil.Process

    @property
    def port(self):
        return urlsplit(self.url).port

    def processes(self):
        return [self.process, *self.process.children(recursive=True)]

    def cpu_seconds(self):
        return sum(sum(each.cpu_times()[:4]) for each in self.processes())

    def megabytes(self):
        return sum(each.memory_info().rss for each in self.processes()) / 1e6

    def distinct_megabytes(self):
        """As `megabytes`, but a file that several of the processes map counts once. Linux only."""
        maps = [each for process in self.processes() for each in process.memory_maps()]
        files = Counter()
        for each in maps:
            files[each.path] = max(files[each.path], each.rss - each.anonymous)
        return (sum(each.anonymous for each in maps) + files.total()) / 1e6


@contextmanager
def served(name, tree):
    """`entroflux serve` from the source in this folder, with an empty store."""
    before = set(psutil.Process().children())
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as store,
        serving(ENTROFLUX_STORE=store, PYTHONPATH=str(tree / "dashboard")) as url,
    ):
        (process,) = set(psutil.Process().children()) - before
        yield Served(name, url, process)


@contextmanager
def source_trees(release=None):
    """The release's folder and then the working tree's, by name. With no release, the latter."""
    with tempfile.TemporaryDirectory() as folder:
        trees = {"release": release or _from_history(folder), "now": ROOT}
        yield {name: tree for name, tree in trees.items() if tree}


@contextmanager
def side_by_side(release=None):
    """The release's server and then the working tree's. With no release, the latter alone."""
    with source_trees(release) as trees, ExitStack() as stack:
        yield [stack.enter_context(served(name, tree)) for name, tree in trees.items()]


def _from_history(folder):
    """Unpack the release into this folder. None if git does not have it."""
    try:
        command = ["git", "archive", RELEASE]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"git cannot give revision {RELEASE} here. For ratios, name a folder with --release.")
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return Path(folder)


def compared(values, unit, digits=1):
    """The values of `side_by_side`'s servers in words, with their ratio."""
    *release, now = values
    text = f"{now:.{digits}f} {unit}"
    if release and release[0]:
        text += f" against the release's {release[0]:.{digits}f}: {now / release[0]:.2f} times"
    return text
