import copy
import datetime
from pathlib import Path

import pytest

import ibteach as ib
from ibteach.lessons.l11_your_own_data.upload import CLUSTERS, STEPS, data_explorer
from ibteach.lessons.l11_your_own_data.upload_file import SAMPLES, TABLE, open_file
from ibteach.lessons.l11_your_own_data.upload_text import notes_html

INPUTS = Path(__file__).parents[2] / "reading" / "inputs"
PRINTED = [
    *(INPUTS / f"{name}.txt" for name in ("ftable", "printed-crosstab", "stata")),
    INPUTS / "two-tier-columns.csv",
    INPUTS / "numeric-tier.csv",
]
OBSERVATIONS = "id,sky,heat,umbrella\n" + "".join(
    f"{n},{['sun', 'rain'][n % 2]},{n * 7 % 60},{'yes' if n % 2 and n % 5 else 'no'}\n"
    for n in range(1, 121)
)


@pytest.fixture(scope="module")
def opening_curve():
    return ib.curve(ib.anes(), progress=False)


@pytest.fixture
def explorer(opening_curve, monkeypatch):
    with monkeypatch.context() as patch:  # every test opens on the same curve
        patch.setattr(
            "ibteach.lessons.l11_your_own_data.upload.curve", lambda *_, **__: opening_curve
        )
        widget = data_explorer("anes")
    yield widget
    widget.close()


def upload(explorer, name, content):
    content = content.encode() if isinstance(content, str) else content
    moment = datetime.datetime(2024, 1, 1, tzinfo=datetime.UTC)
    file = {"name": name, "type": "", "size": len(content), "last_modified": moment}
    explorer.upload.value = ({**file, "content": memoryview(content)},)


def test_an_upload_offers_its_columns_and_passes_over_the_id(explorer):
    upload(explorer, "weather.csv", OBSERVATIONS)
    assert explorer.error is None
    assert [name for name, _ in explorer.x.options] == ["id", "sky", "heat", "umbrella"]
    assert explorer.problem.table.tolist() == [[12, 48], [60, 0]]
    explorer.x.value, explorer.bins.value = (2,), 3
    assert (explorer.problem.x_name, explorer.problem.shape) == ("heat", (3, 2))
    explorer.x.value = (1,)
    explorer.y.value = 2
    assert explorer.problem.shape == (2, 3)  # a measured Y is binned too


def test_a_bad_upload_shows_its_message_and_keeps_the_work(explorer):
    explorer.x.value, explorer.slider.value = (1,), 12
    curve, picture = explorer.curve, bytes(explorer.picture.value)
    for content, message in [
        (b"\x89PNG\r\n", "is a picture"),
        ("", "is empty"),
        ("x,u,v\na,1,2\nb,3,-4", "Row 3"),
        ("x,u,v\n" + "".join(f"x{n},{n % 7},1\n" for n in range(2001)), "this widget takes 2,000"),
    ]:
        upload(explorer, "bad.csv", content)
        assert message in explorer.message.value
        assert (explorer.curve, bytes(explorer.picture.value)) == (curve, picture)
        assert (explorer.data.value, explorer.x.value) == ("ANES 1996", (1,))
    explorer.slider.value = 13
    assert (explorer.error, explorer.curve) == (None, curve)


def test_an_argument_settles_a_doubt_and_is_not_carried_to_the_next_file(explorer):
    upload(explorer, "one.csv", "x;u;v\na;1.250;400\nb;150;750")
    assert "decimal=" in explorer.message.value
    for typed in "decimal", "decimal=print(1)", "colour='red'", "skip={}, encoding=5":
        explorer.arguments.value = typed
        assert isinstance(explorer.error, ValueError)
    explorer.arguments.value = "decimal=','"
    assert explorer.error is None
    assert explorer.problem.table.tolist() == [[1250, 400], [150, 750]]
    upload(explorer, "two.csv", "x,u,v\na,0.5,4\nb,3,1")
    assert (explorer.error, explorer.arguments.value) == (None, "")


def test_a_typed_table_and_the_way_back(explorer):
    explorer.x.value = (2,)
    explorer.use.click()
    assert explorer.problem.x_labels == ("sun", "cloud", "rain")
    assert explorer.x.disabled
    explorer.data.value = "ANES 1996"
    assert (explorer.problem.x_name, explorer.x.disabled) == ("education", False)


def test_an_earlier_choice_comes_back_without_being_solved_again(explorer):
    first, shown = explorer.curve, []
    explorer.status.observe(lambda change: shown.append(change.new), "value")
    assert explorer.bins.disabled
    explorer.y.value = 1
    assert "Finding the curve" in shown[0]
    assert ("Finding" in shown[-1], explorer.curve is first) == (False, False)
    explorer.y.value, explorer.bins.value = 4, 7
    assert explorer.curve is first


def test_arguments_belong_to_the_file_on_show_and_keep_its_columns(explorer):
    upload(explorer, "weather.csv", OBSERVATIONS)
    explorer.x.value, explorer.bins.value = (2,), 2
    explorer.arguments.value = "skip=[2, 3]"
    assert (explorer.problem.x_name, explorer.problem.table.sum()) == ("heat", 118)
    explorer.data.value = "ANES 1996"
    assert (explorer.arguments.value, explorer.arguments.disabled) == ("", True)
    explorer.data.value = "weather.csv"
    assert (explorer.arguments.value, explorer.bins.disabled) == ("skip=[2, 3]", False)


def test_a_list_of_pairs_with_counts_is_weighted():
    file = open_file("pairs", b"x,y,Count\na,u,30\na,v,10\nb,u,4\nb,v,20")
    assert file.read(file.x, file.y, 4)[0].table.tolist() == [[30, 10], [4, 20]]


def test_the_player_runs_to_the_chosen_point_and_the_point_is_remembered(explorer):
    explorer.slider.value = 17
    explorer.view.value = STEPS
    assert (explorer.error, explorer.slider.description, explorer.slider.value) == (None, "step", 0)
    explorer.slider.value = explorer.slider.max
    assert f"{explorer.curve.rate[17]:.3f}"[:-1] in explorer.caption.value
    explorer.view.value = CLUSTERS
    assert (explorer.slider.value, explorer.slider.max) == (17, 40)


@pytest.mark.parametrize("table", ["1,1\n2,2", "a,5,0\nb,0,0\nc,0,5", "x,u,v\na,3,1"])
def test_degenerate_tables_can_be_shown_and_played(explorer, table):
    upload(explorer, "edge.csv", table)
    for view, place in (CLUSTERS, 0), (STEPS, 0), (CLUSTERS, 40), (STEPS, 1):
        explorer.view.value = view
        explorer.slider.value = place
        assert (explorer.error, explorer.data.value) == (None, "edge.csv")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (OBSERVATIONS, SAMPLES),
        ("a,b\nx,u\ny,v", SAMPLES),
        ("a,b,c\n" + "1.5,2,0\n2.5,1,1\n" * 20, SAMPLES),
        ("x,u,v\na,1,2\nb,3,4", TABLE),
        ("Title\n,1,2\n1,5,6\n2,7,8", TABLE),
        ("5 6\n7 8", TABLE),
        ("x,u,v\na,1/8,3/8\nb,1/4,1/4", TABLE),
        ("name,age,size,kind\nAda,30,5,u\nBo,41,7,v", SAMPLES),
        ("sex,town,u,v\nF,a,30,10\nF,b,5,25\nM,a,7,9\nM,b,9,2", TABLE),
        ("a,b,Freq\n1,1,30\n1,2,10\n2,1,5\n2,2,25", SAMPLES),
        *((path.read_text(), TABLE) for path in PRINTED),
    ],
    ids=lambda value: value[:12],
)
def test_the_kind_of_file_is_told_from_its_shape(text, kind):
    assert open_file("file", text.encode()).kind == kind


def test_a_file_arrives_in_pieces_and_one_too_large_is_named(explorer, monkeypatch):
    replies, data = [], OBSERVATIONS.encode()
    monkeypatch.setattr(explorer.upload, "send", replies.append)

    def send(name, size, start, piece):
        part = {"ticket": name, "name": name, "size": size, "start": start}
        explorer.upload._handle_custom_msg(part, [memoryview(piece)])
        return replies[-1]["next"]

    assert send("huge.csv", 150_000_000, 0, b"") is None
    assert "huge.csv has 150.0 MB" in explorer.message.value
    assert send("given up.csv", 900, 0, b"x" * 500) == 500
    assert send("weather.csv", len(data), 0, data[:700]) == 700
    assert send("given up.csv", 900, 500, b"x" * 400) is None
    assert send("weather.csv", len(data), 700, data[700:]) is None
    assert (explorer.error, explorer.problem.table.tolist()) == (None, [[12, 48], [60, 0]])


def test_the_list_of_members_follows_the_slider_and_not_the_frames_drawn_ahead(explorer):
    explorer.slider.value = 40
    listed = explorer.members.value
    explorer.scene.at(0)
    assert (explorer.members.value, listed.count("<tr>")) == (listed, 8)


def test_a_curve_that_is_not_proved_says_how_to_ask_for_more(opening_curve):
    assert "budget=" not in notes_html(opening_curve, TABLE, [])
    loose = copy.copy(opening_curve)
    loose.lower_bound = opening_curve.relevance
    assert "ib.curve(explorer.problem, budget=" in notes_html(loose, TABLE, [])


@pytest.mark.parametrize(
    ("name", "first", "stride"), [("id", 1001, 1), ("case", 50, 3), ("UserID", 900, -7)]
)
def test_an_id_is_not_taken_for_x(name, first, stride):
    rows = (f"{first + stride * n},{'ab'[n % 2]},{'uv'[n % 3 > 0]}\n" for n in range(60))
    assert open_file("f.csv", f"{name},sky,mode\n{''.join(rows)}".encode()).x == (1,)


def test_advice_names_the_widgets_own_menu(explorer):
    upload(explorer, "mine.csv", OBSERVATIONS.encode())
    explorer.kind.value = TABLE
    assert f"“{explorer.kind.description}” to “{SAMPLES}”" in str(explorer.error)
    assert "read_samples" not in str(explorer.error)
