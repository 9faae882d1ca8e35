import pytest
from hypothesis import given
from hypothesis import strategies as st

from ibteach.course.slides.outline import SLIDE_TYPES, Slide, outline
from tests.course.slides.decks import deck


@given(st.lists(st.sampled_from(SLIDE_TYPES)))
def test_no_cell_is_lost_or_moved_unless_it_is_skipped(roles):
    roles = [*roles, "slide"]
    slides = outline(deck((role, "markdown", str(n)) for n, role in enumerate(roles)), "")
    shown = [int(c.source) for slide in slides for cells in slide.fragments for c in cells]
    noted = [int(note) for slide in slides for note in slide.notes]
    assert shown == [n for n, role in enumerate(roles) if role not in ("skip", "notes")]
    assert noted == [n for n, role in enumerate(roles) if role == "notes"]
    assert len(slides) == 1 + roles.count("slide") + roles.count("subslide")
    assert sum(len(slide.fragments) - 1 for slide in slides) == roles.count("fragment")


@pytest.mark.parametrize(
    ("note", "minutes"), [("**3 min.** Ask.", 3), ("1.5 minutes", 1.5), ("Wait 3 min.", 0)]
)
def test_a_note_may_open_with_its_time(note, minutes):
    assert Slide(notes=[note]).minutes == minutes


@pytest.mark.parametrize(("role", "cause"), [("-", "has no slides"), ("Slide", "'Slide' is not")])
def test_a_notebook_that_is_no_deck_is_refused(role, cause):
    with pytest.raises(ValueError, match=f"mine.ipynb.*{cause}"):
        outline(deck([(role, "markdown", "# Title")]), "mine.ipynb")
