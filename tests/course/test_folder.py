import json
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ibteach.course.folder import RECORD, Folder


def test_an_untouched_file_follows_the_release(tmp_path):
    outcomes = [Folder(tmp_path).write("a/b.txt", text) for text in (b"1", b"1", b"2")]
    assert outcomes == ["added", "same", "updated"]
    assert (tmp_path / "a/b.txt").read_bytes() == b"2"
    assert sorted(path.name for path in tmp_path.rglob("*")) == [RECORD, "a", "b.txt"]


def test_a_changed_file_is_kept_and_a_newer_release_is_noticed(tmp_path):
    Folder(tmp_path).write("a", b"1")
    (tmp_path / "a").write_bytes(b"my answers")
    outcomes = [Folder(tmp_path).write("a", text) for text in (b"1", b"2", b"2")]
    assert outcomes == ["kept", "kept, outdated", "kept, outdated"]
    assert (tmp_path / "a").read_bytes() == b"my answers"


@pytest.mark.parametrize("record", [b"", b"[]", b'{"files": 3}', b'{"files": ["a"]}', b"\xff"])
def test_a_damaged_record_keeps_everything(tmp_path, record):
    Folder(tmp_path).write("a", b"1")
    (tmp_path / RECORD).write_bytes(record)
    assert Folder(tmp_path).write("a", b"2") == "kept"
    assert (tmp_path / "a").read_bytes() == b"1"


def test_the_record_of_the_first_release_is_understood(tmp_path):
    digest = "6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b"  # SHA-256 of "1"
    (tmp_path / RECORD).write_text(json.dumps({"files": {"a": digest}}))
    (tmp_path / "a").write_bytes(b"1")
    assert Folder(tmp_path).write("a", b"2") == "updated"


def test_links_and_folders_in_a_files_place_are_left_alone(tmp_path):
    course = tmp_path / "course"
    Folder(course).write("linked", b"1")
    (course / "linked").rename(tmp_path / "moved")
    try:
        (course / "linked").symlink_to(tmp_path / "moved")
    except OSError as error:
        if getattr(error, "winerror", None) != 1314:  # ERROR_PRIVILEGE_NOT_HELD
            raise
        pytest.skip("Windows lets only an administrator or Developer Mode make symbolic links")
    (course / "dangling").symlink_to(tmp_path / "nowhere")
    (course / "folder").mkdir()
    for name in ("linked", "dangling", "folder"):
        assert Folder(course).write(name, b"2").startswith("kept")
    assert (course / "linked").is_symlink()
    assert (tmp_path / "moved").read_bytes() == b"1"
    assert not (tmp_path / "nowhere").exists()


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(["release", "edit", "delete"]), st.binary(max_size=1))))
def test_no_order_of_upgrades_and_edits_loses_an_edit(events):
    with tempfile.TemporaryDirectory() as name:
        file, edit = Path(name) / "a", None
        for kind, text in events:
            if kind == "release":
                Folder(Path(name)).write("a", b"ours " + text)
                assert file.read_bytes() == (edit or b"ours " + text)
            elif kind == "edit":
                file.write_bytes(edit := b"theirs " + text)
            else:
                file.unlink(missing_ok=True)
                edit = None
