"""Reading is what is fuzzed, and assessing and printing take most of the time. So only some inputs go the whole way."""

import functools
import json
import zlib
from contextlib import suppress
from unittest import mock

import checker
from checker.read.job import read_job
from checker.read.ruleset.reader import read_ruleset
from checker.rules.registry import installed

# The fuzzer raises this. In the test suite every input goes the whole way.
one_in = 1


def is_sampled(data):
    return zlib.crc32(data) % one_in == 0


@functools.cache
def _shipped(name):
    return read_ruleset(name, installed(), [])


def checked(data, component, ruleset, logs=()):
    """The assessment, if the job can be read and `data` is among the sampled."""
    with suppress(checker.InputError):
        if is_sampled(data):
            return printed(checker.check(component, ruleset, logs=logs))
        if isinstance(ruleset, str):
            with mock.patch("checker.read.job.read_ruleset", lambda name, *_: _shipped(name)):
                read_job(component, ruleset, installed(), logs=logs)
        else:
            read_job(component, ruleset, installed(), logs=logs)
    return None


def printed(assessment):
    assert "rule_error" not in {result.cause for result in assessment.results}
    json.loads(checker.to_json(assessment))
    assert "\x1b" not in checker.to_text(assessment)
    checker.to_csv(assessment).encode()
    return assessment
