"""Real files through the real upload button of lesson 11."""

from playwright.sync_api import expect

from tests.browser.harness import PATIENCE

ROWS = "<b>;1,5;=1+1\r\n$5-$10;2,5;café\r\n_x;3,5;café\r\n<b>;1,0;café\r\n" * 15
GOOD = ("Survey\r\ngroup;size;$a$ <i>\r\n" + ROWS).encode("cp1252")
CELL = "from ibteach.widgets.upload import data_explorer\n(explorer := data_explorer())"
# Longer than the 10 MB that a plain Jupyter server takes in one message.
LONG = b"sky,mode,remark\n" + (b"sun,walk,%s\nrain,bus,\n" % (b"x" * 4000)) * 3000
DOUBTFUL = b"x;u;v\na;1.250;400\nb;150;750\n"


def test_uploading_good_bad_large_and_doubtful_files(server, browser, tmp_path):
    with server.open(browser, [CELL]) as tab:
        tab.run_cell(0)
        widget = tab.widget()

        def upload(name, content, size=None):
            with (tmp_path / name).open("wb") as file:
                file.write(content)
                file.truncate(size)
            with tab.page.expect_file_chooser() as chooser:
                widget.click("Upload")
            chooser.value.set_files(tmp_path / name)

        def shows(text, where=widget.root):
            expect(where).to_contain_text(text, timeout=PATIENCE)

        shows("about species", widget.caption)
        with widget.changing():
            widget.drag((0.3, 0.85))
        shows("2 clusters keep", widget.caption)

        upload("huge.csv", b"", size=100_000_001)
        shows("an upload may have 100 MB", widget.root.get_by_role("alert"))
        upload("long.csv", LONG)
        shows("about mode", widget.caption)
        assert tab.evaluate("explorer.problem.table.tolist()") == "[[3000.0, 0.0], [0.0, 3000.0]]"

        with widget.changing():
            upload("survey.csv", GOOD)
        shows("about $a$ <i>", widget.caption)
        widget.root.get_by_text("The clusters, in words").click()
        with widget.changing():
            widget.slide(1)
        shows("100%", widget.caption)
        for label in "<b>", "$5-$10", "_x", "café", "Dropped 1 row above the data":
            shows(label)
        assert widget.root.locator("table b, .ibteach-caption i, mjx-container").count() == 0

        before, alert = widget.digest(), widget.root.get_by_role("alert")
        upload("photo.csv", b"\x89PNG\r\n")
        shows("photo.csv: The file is a picture", alert)
        upload("counts.csv", DOUBTFUL)
        shows("'1.250' could be 1.25 or 1250", alert)
        assert widget.digest() == before

        with widget.changing():
            arguments = widget.root.get_by_label("arguments")
            arguments.fill("decimal=','")
            arguments.press("Enter")
        shows("Read as a table of counts")
        assert (
            tab.evaluate("explorer.problem.table.tolist()") == "[[1250.0, 400.0], [150.0, 750.0]]"
        )

        with widget.changing():
            widget.root.get_by_label("show").select_option(index=1)
        with widget.changing():
            widget.click("Forward")
        assert tab.errors() == []
