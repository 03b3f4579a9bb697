"""A path that cannot be written is noticed before any work is done."""

import pytest

from seqloc import SeqlocError
from seqloc.writing import require_writable, write_file


@pytest.mark.parametrize("name", ["old.html", "new.html", "new/folder/new.html"])
def test_a_writable_path_is_left_as_it_was(name, tmp_path):
    (old := tmp_path / "old.html").write_text("old")
    require_writable(tmp_path / name)
    assert (list(tmp_path.iterdir()), old.read_text()) == ([old], "old")


@pytest.mark.parametrize("name", [".", "file/report.html", "file/a/report.html", "x" * 300])
def test_it_fails_as_writing_would(name, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(SeqlocError, match="Cannot write") as early:
        require_writable(tmp_path / name)
    with pytest.raises(SeqlocError) as late:
        write_file(tmp_path / name, "")
    assert str(early.value) == str(late.value)
