import zlib
from pathlib import PureWindowsPath
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyhanko.pdf_utils import generic

from checker.errors import InputError
from checker.signing import embedded, extract_attachments, new_files, read_attachments, verify_pdf
from checker.signing.attachments import safe_places
from signing.signing_kit import attachments, flipped, render, report, swap_verdict, updated


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_attachments_come_from_the_first_signed_revision(signed):
    assert read_attachments(report()) == attachments()
    assert read_attachments(updated(report(), swap_verdict)) == attachments(verdict="pass")
    assert read_attachments(updated(signed, swap_verdict)) == attachments()


def test_duplicates_are_refused():
    with pytest.raises(InputError, match=r"two attachments have the name 'result\.json'"):
        read_attachments(render([*attachments().items(), ("result.json", b"{}")]))


def with_stream(data, filters=("/FlateDecode",)):
    def change(writer):
        reference = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1]["/EF"].raw_get("/F")
        entries = {generic.NameObject("/Filter"): generic.ArrayObject(map(generic.NameObject, filters))}
        writer.objects[(0, reference.idnum)] = generic.StreamObject(entries, encoded_data=data)

    return updated(report(), change)


def test_a_bomb_is_refused():
    packer = zlib.compressobj(1)
    # After a full flush each megabyte packs to the same bytes, so one can be repeated.
    first, again = (packer.compress(bytes(1_000_000)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    bomb = first + again * 5000
    with pytest.raises(InputError, match="limit of 1,000 MB"):
        read_attachments(with_stream(bomb))


def test_a_long_repetitive_log_is_no_bomb():
    assert len(read_attachments(with_stream(zlib.compress(bytes(30_000_000))))["manifest.json"]) == 30_000_000


@pytest.mark.parametrize(
    ("limit", "said"), [("MAX_ATTACHED_BYTES", "together exceed"), ("MAX_ATTACHMENTS", "more than 3")]
)
def test_the_whole_is_bounded(monkeypatch, limit, said):
    monkeypatch.setattr(embedded, limit, 3)
    with pytest.raises(InputError, match=said):
        read_attachments(report())


def test_malformed_structures_are_refused():
    def with_tree(change):
        def edit(writer):
            reference = writer.root["/Names"].raw_get("/EmbeddedFiles")
            change(reference.get_object(), reference)
            writer.mark_update(reference)

        return updated(report(), edit)

    for pdf, said in [
        (with_stream(zlib.compress(zlib.compress(b"x")), ["/FlateDecode"] * 2), "packed in a way"),
        (with_stream(b"rubbish"), "is damaged"),
        (with_stream(zlib.compress(b"abc" * 9)[:-4]), "cut short"),
        (with_tree(lambda tree, own: [tree.clear(), tree.__setitem__("/Kids", generic.ArrayObject([own]))]), "loops"),
        (with_tree(lambda tree, _: tree["/Names"].pop()), "incomplete"),
        (with_tree(lambda tree, _: tree.__setitem__("/Names", generic.NumberObject(1))), "damaged PDF"),
    ]:
        with pytest.raises(InputError, match=said):
            read_attachments(pdf)
        assert "altered or damaged" in verify_pdf(pdf).problems[1]


def test_extracting_twice_changes_nothing(signed, tmp_path):
    for _ in range(2):
        paths = extract_attachments(signed, tmp_path / "out")
        assert paths == [tmp_path / "out" / name for name in attachments()]
        assert files_in(tmp_path / "out") == attachments()


def test_an_altered_report_is_not_extracted(signed, tmp_path):
    for pdf in (flipped(signed, 12), updated(signed, swap_verdict)):
        with pytest.raises(InputError, match="altered"):
            extract_attachments(pdf, tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_no_name_leaves_the_folder(tmp_path):
    expected = {
        "../up.txt": "up.txt",
        "..\\back.txt": "back.txt",
        "C:\\drive.txt": "C_/drive.txt",
        "..": "attachment",
        "nul.txt": "_nul.txt",
        "COM1": "_COM1",
        ".git/config": "_.git/config",
        "a.txt:stream": "a.txt_stream",
        "dot. ": "dot",
        "../result.json": "result-3.json",
        "RESULT.json": "RESULT-2.json",
        "logs": "logs-2",
        "logs/a.csv": "logs/a.csv",
        "я" * 300 + ".csv": "я" * 73 + ".csv",
    }
    absolute = str(tmp_path / "absolute.txt")
    files = attachments(inputs={name: name.encode() for name in (*expected, absolute)})
    folder = tmp_path / "deep" / "out"
    places = dict(zip(files, extract_attachments(render(files), folder), strict=True))
    assert {name: places[name].relative_to(folder).as_posix() for name in expected} == expected
    assert {name: path.read_bytes() for name, path in places.items()} == files
    assert places["result.json"] == folder / "result.json"
    assert len(files_in(tmp_path)) == len(files_in(folder)) == len(files)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.sets(st.lists(st.sampled_from([*"aA./\\: \0é", "..", "con", "-2", "e\u0301"]), max_size=6).map("".join)))
def test_any_names_get_distinct_places_inside(names):
    paths = [PureWindowsPath(*parts) for parts in safe_places(names).values()]
    assert len(set(paths)) == len(names)
    for path in paths:
        assert path.parts
        assert not path.anchor
        assert not any(part.endswith((".", " ")) or part.split(".")[0].strip() == "con" for part in path.parts)
        assert not set(path.parents) & set(paths)


@pytest.mark.parametrize(("link", "target"), [("logs", "."), ("result.json", "new"), ("result.json", "kept")])
def test_links_in_the_folder_are_not_followed(signed, tmp_path, link, target):
    for name in ("out", "outside"):
        (tmp_path / name).mkdir()
    (tmp_path / "outside" / "kept").write_bytes(b"earlier")
    (tmp_path / "out" / link).symlink_to(tmp_path / "outside" / target)
    with pytest.raises(InputError, match="is a link"):
        extract_attachments(signed, tmp_path / "out")
    assert files_in(tmp_path / "outside") == {"kept": b"earlier"}
    assert [path.name for path in (tmp_path / "out").iterdir()] == [link]


@pytest.mark.parametrize(
    ("earlier", "said"), [("out/component.yaml", "differs"), ("out/logs", "in the way"), ("out", "not a folder")]
)
def test_no_earlier_file_is_destroyed(signed, tmp_path, earlier, said):
    (tmp_path / earlier).parent.mkdir(exist_ok=True)
    (tmp_path / earlier).write_bytes(b"name: Line 13\n")
    with pytest.raises(InputError, match=said):
        extract_attachments(signed, tmp_path / "out")
    assert files_in(tmp_path) == {earlier: b"name: Line 13\n"}


def test_an_interrupted_extraction_leaves_no_file(signed, tmp_path, monkeypatch):
    def write(path, data, private):
        if path.name == "component.yaml":
            raise KeyboardInterrupt
        path.write_bytes(data)

    monkeypatch.setattr(new_files, "write_file", write)
    with pytest.raises(KeyboardInterrupt):
        extract_attachments(signed, tmp_path)
    assert not files_in(tmp_path)


def test_running_out_of_memory_does_not_make_a_report_damaged(monkeypatch):
    pdf = report()
    monkeypatch.setattr("checker.signing.embedded._unpacked", mock.Mock(side_effect=MemoryError))
    for read in (verify_pdf, read_attachments):
        with pytest.raises(MemoryError):
            read(pdf)
