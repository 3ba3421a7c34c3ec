"""Runs chosen tests one by one, under a change that must not outlive them."""

import os
import pickle
import sys
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

TESTS = Path(__file__).parent.parent


def passes(test):
    return not any(report.failed for report in runtestprotocol(test, log=False))


def on_tests(work, *paths):
    """What `work` returns for the tests that pytest collects from these paths."""
    answers = []

    class Plugin:
        def pytest_runtestloop(self, session):
            answers.extend([] if session.testsfailed else [work(session.items)])
            return True

    options = ["--tb=no", "-p", "no:cacheprovider", "--hypothesis-profile=unshrunk", "-qq"]
    pytest.main([*options, *(str(TESTS / path) for path in paths)], plugins=[Plugin()])
    if not answers:
        raise SystemExit(f"pytest could not run {', '.join(paths)}")
    return answers[0]


def apart(work, *arguments):
    """In a process of its own, so that nothing that a test has kept outlives it."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            with os.fdopen(writing, "wb") as stream:
                pickle.dump(work(*arguments), stream)
        except BaseException as error:
            print(repr(error), file=sys.__stderr__, flush=True)
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as stream:
        answer = stream.read()
    os.waitpid(child, 0)
    return pickle.loads(answer)
