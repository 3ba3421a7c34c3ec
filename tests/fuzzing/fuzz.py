"""Fuzzes parsers: `python tests/fuzzing/fuzz.py TARGET[=SECONDS] ... [--corpus FOLDER]`, with the extra `fuzz`.

The seconds are of CPU time. The shortest input for each place that raises or hangs is kept under found/, where the test
suite replays it. A corpus folder carries the inputs that reached new code from one run to the next.
"""

import argparse
import hashlib
import mmap
import os
import pkgutil
import resource
import signal
import sys
import tempfile
import time
import traceback
from pathlib import Path

import atheris
import PIL

sys.path.insert(0, str(Path(__file__).parent.parent))
from fuzzing.mutation import Mutator

ROOT = Path(__file__).parents[2]
# Watching a module makes it several times slower, so only those that read are watched.
WATCHED = ("read", "signing", "audit", "materials", "units/parsing", "units/table", "job/laws", "job/stored")
WATCHED += ("formula/parser", "formula/tokens", "formula/expressions", "assess/waivers")
PICTURES = ("PngImagePlugin", "JpegImagePlugin", "TiffImagePlugin", "ImageOps")
MOST_SECONDS_AN_INPUT, MOST_MEMORY, MOST_ABORTS = 10, 4_000_000_000, 20


class Hang(BaseException):
    """No Exception, which a parser might catch."""


def main(wishes, corpus):
    files = (path.relative_to(ROOT / "checker").with_suffix("") for path in (ROOT / "checker").rglob("*.py"))
    unwatched = [".".join(("checker", *file.parts)) for file in files if not file.as_posix().startswith(WATCHED)]
    unwatched += [f"PIL.{each.name}" for each in pkgutil.iter_modules(PIL.__path__) if each.name not in PICTURES]
    with atheris.instrument_imports(include=["checker", "xlrd", "PIL"], exclude=unwatched):
        from fuzzing import sampling, targets

        sampling.one_in = 16
        for name, _, seconds in (wish.partition("=") for wish in wishes):
            (corpus / name).mkdir(parents=True, exist_ok=True)
            for number, seed in enumerate(seeds := targets.seeds(name)):
                (corpus / name / f"seed-{number}").write_bytes(seed)
            # The product imports a module when it first needs it. Here, that is done once for all the runs.
            targets.TARGETS[name](seeds[0])
            print(f"{name}: {run(targets.TARGETS[name], targets.FOUND / name, corpus / name, float(seconds or 600))}")
            sys.stdout.flush()


def run(target, found, corpus, seconds):
    """A library may abort the process. libFuzzer then leaves the input beside the corpus, and the run goes on."""
    count, used, aborts = memoryview(mmap.mmap(-1, 8)).cast("q"), 0.0, 0
    while used < seconds and aborts < MOST_ABORTS:
        if not (child := os.fork()):
            fuzz(target, found, corpus, seconds - used, count)
        _, status, usage = os.wait4(child, 0)
        used, aborts = used + usage.ru_utime + usage.ru_stime, aborts + bool(status)
    return f"{count[0]:,} inputs in {used:.0f} s of CPU, {aborts} aborts"


def fuzz(target, found, corpus, seconds, count):
    def attempt(data):
        if time.process_time() > seconds:
            os._exit(0)
        count[0] += 1
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS_AN_INPUT)
        try:
            target(data)
        except (Exception, Hang) as error:
            keep(found, data, error)
        signal.setitimer(signal.ITIMER_PROF, 0)

    def hang(*_):
        raise Hang

    signal.signal(signal.SIGPROF, hang)
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    # atheris puts the real Mutate in place only when it starts.
    mutator = Mutator([path.read_bytes() for path in corpus.glob("seed*")], lambda *given: atheris.Mutate(*given))
    # Seeds that run the same code, such as the members of one workbook, would otherwise be dropped for the shortest.
    options = ["-keep_seed=1", "-timeout=300", "-rss_limit_mb=0", f"-artifact_prefix={corpus}-"]
    atheris.Setup([sys.argv[0], str(corpus), *options], attempt, custom_mutator=mutator)
    atheris.Fuzz()


def keep(folder, data, error):
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{type(error).__name__} in {frame.name}: {frame.line}"
    path = folder / hashlib.sha256(place.encode()).hexdigest()[:8]
    if not path.exists() or len(data) < path.stat().st_size:
        print(f"found {path}: {place}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="+", metavar="TARGET[=SECONDS]")
    parser.add_argument("--corpus", type=Path, default=Path(tempfile.gettempdir(), "checker-fuzzing"))
    given = parser.parse_args()
    main(given.targets, given.corpus)
