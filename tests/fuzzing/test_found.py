"""Every input that the fuzzer ever broke a parser with, and some seeds, so that the targets themselves stay alive."""

import pytest

from fuzzing.targets import FOUND, TARGETS, seeds


@pytest.mark.parametrize("name", TARGETS)
def test_each_input_is_read_or_refused(name):
    inputs = [*seeds(name)[:5], *(path.read_bytes() for path in sorted(FOUND.glob(f"{name}/*")))]
    assert inputs
    for data in inputs:
        TARGETS[name](data)
