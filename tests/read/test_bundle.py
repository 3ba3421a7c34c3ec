"""A saved job. The same files, in a folder, give the expected results."""

import io
import zipfile

import pytest

import checker
from checker import InputError, Source
from checker.read.bundle import bundled
from support import run_command

FILES = {
    "pins.yaml": "{name: Pins, ruleset: rules/top.yaml, logs: [{file: logs/day.csv, columns: {Across: 'size [mm]'}}]}",
    "rules/top.yaml": "{name: Top, version: '1', extends: [base.yaml]}",
    "rules/base.yaml": """{name: Base, version: '1', fields: {pin: {size: {unit: mm}}},
        checks: [{id: size, kind: pin, source: a test, require: [size <= 10 mm]}]}""",
    # Not the one that rules/top.yaml extends.
    "base.yaml": """{name: Lax, version: '1', fields: {pin: {size: {unit: mm}}},
        checks: [{id: size, kind: pin, source: a test, require: [size <= 99 mm]}]}""",
    "logs/day.csv": "id,Across\nP1,8\nP2,12\n",
}


def zipped(files, folder="", method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(archive := io.BytesIO(), "w", method) as packed:
        for name, text in files.items():
            packed.writestr(folder + name, text)
    return archive.getvalue()


@pytest.mark.parametrize("folder", ["", "Job 17/"])
def test_it_gives_the_results_of_its_files_in_a_folder(tmp_path, folder):
    saved = Source("job.ZIP", zipped({**FILES, "._pins.yaml": "name: left by macOS"}, folder))
    zipfile.ZipFile(io.BytesIO(saved.data)).extractall(tmp_path)
    assessment = checker.check(saved)
    assert [result.verdict for result in assessment.results] == ["pass", "fail"]
    assert checker.to_csv(assessment) == checker.to_csv(checker.check(tmp_path / folder / "pins.yaml"))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped(FILES)[:-30], "not a whole ZIP"),
        (zipped(FILES).replace(b"P2,12", b"P2,10"), "not a whole ZIP"),
        (zipped({**FILES, "other.yaml": "name: Other"}), "'pins.yaml' and 'other.yaml'"),
        (zipped({"day.csv": "id\n"}), "no component"),
        (zipped({name: text for name, text in FILES.items() if name != "logs/day.csv"}), "was not given"),
        (zipped(FILES, method=zipfile.ZIP_BZIP2), "packed in a way that no saved job is"),
    ],
    ids=["cut short", "altered", "two components", "none", "a log is missing", "no bound on unpacking"],
)
def test_what_is_no_whole_job_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        checker.check(Source("job.zip", data))


def test_it_unpacks_to_no_more_than_the_limit(monkeypatch):
    monkeypatch.setattr("checker.read.bundle.MAX_ATTACHED_BYTES", 100)
    with pytest.raises(InputError, match="more than the limit"):
        checker.check(Source("job.zip", zipped(FILES)))


@pytest.mark.parametrize("name", ["../day.csv", "/day.csv", "C:\\day.csv"])
def test_none_is_written_that_would_unpack_elsewhere(name):
    with pytest.raises(InputError, match="not in or below"):
        bundled(Source("pins.yaml", b"name: Pins", beside={name: b""}))


def test_the_command_does_not_write_over_it(tmp_path):
    (saved := tmp_path / "job.zip").write_bytes(data := zipped(FILES))
    done = run_command("check", saved, "--output", saved)
    assert (done.returncode, saved.read_bytes()) == (2, data)
    assert "would overwrite" in done.stderr
