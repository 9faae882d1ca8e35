import pytest

from tests.extras import need

ABSENT = {"modules": ["no_such_module"], "programs": ["no-such-program"]}


@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip), ("1", pytest.fail)])
def test_a_missing_extra_skips_with_its_name_but_fails_in_ci(monkeypatch, tmp_path, ci, outcome):
    monkeypatch.setenv("CI", ci)
    need(modules=["json"], files=[tmp_path])
    for kind, names in (ABSENT | {"files": [tmp_path / "absent"]}).items():
        with pytest.raises((pytest.skip.Exception, pytest.fail.Exception)) as stop:
            need(**{kind: names})
        assert stop.type is outcome.Exception
        assert str(names[0]) in str(stop.value)
