import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import openpyxl
import pytest
import scipy.io

import ibteach as ib
from ibteach.reading import records, source, splitting, table_file, workbook

INPUTS = Path(__file__).with_name("inputs")
TEXT = "x;thé;Größe\nCrème brûlée;1;2\n“São João” – 5 €;3;4\n"
ROWS = [["x", "u", "v"], ["a", 1, 2.5], ["b", 3, 4]]


def xlsx(*sheets, edit=None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        page = book.create_sheet(f"Year {number + 1}")
        for row in rows:
            page.append(row)
    saved, edited = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            if edit and name.endswith("sheet2.xml"):
                assert edit[0] in data
                data = data.replace(*edit)
            new.writestr(name, data)
    return edited.getvalue()


def test_paths_bytes_and_open_files(tmp_path):
    path = tmp_path / "my café.TXT"
    path.write_bytes(data := TEXT.encode())
    with path.open("rb") as file:
        for given in path, str(path), data, memoryview(data), file, io.StringIO(TEXT):
            assert ib.read_table(given).table.tolist() == [[1, 2], [3, 4]]
        assert not file.closed
    assert ib.read_table(path).name == "my café"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_that_need_no_argument(encoding):
    problem = ib.read_table(TEXT.encode(encoding))
    assert problem.x_labels == ("Crème brûlée", "“São João” – 5 €")
    assert (problem.x_name, problem.y_labels) == ("x", ("thé", "Größe"))
    assert any("Windows-1252" in note for note in problem.notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    "word", ["Ñandú", "þýðing", "Täällä", "ação", "20 °C", "m²", "5 µm", "l’été", "½ ¾", "Œuvre"]
)
def test_western_words_raise_no_doubt(word):
    assert ib.read_table(f"x,u,v\na,1,2\n{word},3,4".encode("cp1252")).x_labels[1] == word


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Москва", "cp1251"), ("Да", "cp1251"), ("Wrocław", "cp1250"), ("東京タワー", "cp932")],
)
def test_another_code_page_is_asked_about(word, encoding):
    data = f"x,u,v\na,1,2\n{word},3,4".encode(encoding)
    with pytest.raises(ValueError, match=r"Row 3 .*in doubt.*encoding="):
        ib.read_table(data)
    assert ib.read_table(data, encoding=encoding).x_labels[1] == word


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ("x,u,v\ncafé,1,2\n".encode() + b"th\xe9,3,4", {}, "Row 3.*though other text"),
        (b"x,u,v\nth\xe9,3,4", {"encoding": "utf-8"}, "Row 2 is not valid utf-8"),
        (b"1,2\n3,4", {"encoding": "klingon"}, "unknown"),
        (b"1,2\n3,4", {"encoding": 5}, "unknown"),
        (b"1,2\n3,4", {"sheet": "a"}, "the file is text"),
        (bytes(range(256)), {}, "neither text nor"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, "old .xls"),
        (b"%PDF-1.7", {}, "PDF"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        ("1,2\n3,4", {}, "StringIO"),
        ([[1, 2]], {}, r"Problem\(table\)"),
    ],
)
def test_unreadable_input_is_named(given, options, message):
    with pytest.raises(ValueError, match=message):
        ib.read_table(given, **options)


def test_a_file_past_the_size_limit_is_not_opened(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(source.MAX_BYTES + 1)  # a hole: it takes no space
    with pytest.raises(ValueError, match="limit of 500 MB"):
        ib.read_samples(path)


def test_too_many_rows_are_refused_before_parsing():
    with pytest.raises(ValueError, match="10,000,001 rows, past the limit"):
        ib.read_samples(b"1\n" * (source.MAX_ROWS + 1))


@pytest.mark.parametrize(
    ("module", "limit", "given"),
    [
        (source, "MAX_BYTES", lambda: io.StringIO(TEXT)),
        (table_file, "MAX_ENTRIES", TEXT.encode),
        (workbook, "MAX_UNPACKED_BYTES", lambda: xlsx(ROWS)),
    ],
)
def test_the_other_limits(monkeypatch, module, limit, given):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(ValueError, match="limit of"):
        ib.read_table(given())


def test_a_workbook_with_a_title_a_margin_and_totals():
    rows = [["Survey"], [], *([None, *row] for row in ROWS), [None, "Total", "=C4+C5", 6.5]]
    problem = ib.read_table(xlsx(rows))
    assert (problem.table.tolist(), problem.x_labels) == ([[1, 2.5], [3, 4]], ("a", "b"))


def test_a_workbook_has_no_doubt_about_its_numbers():
    problem = ib.read_table(xlsx([[None, 2019, 2020], [1, 1.234, "2"], [2, 3, 4]]))
    assert (problem.table.tolist(), problem.y_labels) == ([[1.234, 2], [3, 4]], ("2019", "2020"))


def test_samples_from_a_workbook():
    rows = [["Title"], ["Size", "OK", "remark"], *[[1.5, True], [2, False, "late"]] * 10]
    problem = ib.read_samples(xlsx(rows), x="size", y="ok")
    assert (problem.x_labels, problem.y_labels) == (("1.5", "2"), ("FALSE", "TRUE"))
    assert problem.table.tolist() == [[0, 10], [10, 0]]


def test_several_sheets_need_a_choice():
    data = xlsx(ROWS, [[5, 6], [7, 9]])
    with pytest.raises(ValueError, match=r"'Year 1', 'Year 2'.*sheet="):
        ib.read_table(data)
    for sheet in "year 2", 2:
        assert ib.read_table(data, sheet=sheet).table.tolist() == [[5, 6], [7, 9]]
    with pytest.raises(ValueError, match="not among the sheets"):
        ib.read_table(data, sheet="Year 3")


def test_a_cover_or_a_code_book_needs_no_choice():
    data = xlsx([["Collected in May"]], [["name", "meaning"], ["u", "up"]], ROWS)
    table = ib.read_table(data)
    with pytest.warns(UserWarning, match="Too few samples"):
        samples = ib.read_samples(data, x="x", y="u")
    assert (table.table.tolist(), samples.x_labels) == ([[1, 2.5], [3, 4]], ("a", "b"))
    assert "Read the sheet 'Year 3', and passed over 2 others" in table.notes[0]


def test_a_formula_needs_its_saved_result():
    rows = [*ROWS, ["c", "=2+3", 1]]
    with pytest.raises(ValueError, match=r"Row 4 \('c'\), column 2.*=2\+3 was saved without"):
        ib.read_table(xlsx(rows))
    with pytest.raises(ValueError, match=r"Row 4, column 'u'.*saved without"):
        ib.read_samples(xlsx(rows), x="u", y="x")
    saved = xlsx(rows, edit=(b"</f><v />", b"</f><v>5</v>"))
    assert ib.read_table(saved).table[2].tolist() == [5, 1]


def test_a_wrong_stated_size_cuts_no_rows():
    assert ib.read_table(xlsx(ROWS, edit=(b"A1:C3", b"A1:B2"))).shape == (2, 2)


def test_a_damaged_sheet():
    with pytest.raises(ValueError, match="damaged"):
        ib.read_table(xlsx(ROWS, edit=(b"</sheetData>", b"")))


def zipped(data):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/table.csv", data)
        archive.writestr("__MACOSX/folder/._table.csv", b"")
    return file.getvalue()


PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zip": zipped}


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_compressed_file_is_read_within_the_same_limit(suffix, tmp_path, monkeypatch):
    path, packed = tmp_path / f"trips.csv.{suffix}", PACKERS[suffix](TEXT.encode("utf-16"))
    path.write_bytes(packed)
    problem = ib.read_table(path)
    assert (problem.table.tolist(), problem.name) == ([[1, 2], [3, 4]], "trips")
    for broken in packed[:-25], packed[:50] + bytes(20) + packed[70:]:
        with pytest.raises(ValueError, match="damaged"):
            ib.read_table(broken)
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    with pytest.raises(ValueError, match="past the limit"):
        ib.read_samples(PACKERS[suffix](b"a,b\n" * 10_000))


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ((INPUTS / "indented.json").read_bytes(), "JSON"),
        ('\r\n{\r\n  "a": [1, 2]\r\n}'.encode("utf-16"), "JSON"),
        (b'[\n ["a", 1, 2],\n ["b", 3, 4]\n]', "JSON"),
        ((INPUTS / "counts.mtx").read_bytes(), "Matrix Market"),
        (gzip.compress((INPUTS / "counts.mtx").read_bytes()), "Matrix Market"),
        (b"\x28\xb5\x2f\xfd\x04\x58", "Zstandard"),
        (b"\n <table><tr><td>1", "web page"),
    ],
    ids=range(7),
)
def test_another_format_is_named(data, name):
    for reader in ib.read_table, ib.read_samples:
        with pytest.raises(ValueError, match=name):
            reader(data)


def test_the_advice_on_matrix_market_gives_the_table():
    table = scipy.io.mmread(INPUTS / "counts.mtx", spmatrix=False)
    assert round(ib.Problem(table).mutual_information, 4) == 0.1787


@pytest.mark.parametrize("cell", [b"1,", b"1 ", b"1\t"])
def test_too_many_cells_are_refused_before_they_are_parsed(cell, monkeypatch):
    for module in splitting, table_file:
        monkeypatch.setattr(module, "MAX_ENTRIES", 10_000)
    for module in table_file, records:
        monkeypatch.setattr(module, "clean", lambda cell: pytest.fail("a cell was parsed"))
    for reader in ib.read_table, ib.read_samples:
        with pytest.raises(ValueError, match=r"Row 1 alone .* past the limit"):
            reader(cell * 30_000)
    with pytest.raises(ValueError, match="past the limit"):
        ib.read_table((cell * 1000 + b"\n") * 30)


@pytest.mark.slow
@pytest.mark.parametrize("cell", [b"1,", b"a ", b'"1";'])
def test_one_line_of_thirty_million_cells(cell):
    with pytest.raises(ValueError, match="Row 1 alone has more than 5,000,000 cells"):
        ib.read_table(cell * 30_000_000)
