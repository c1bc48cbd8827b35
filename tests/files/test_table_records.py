import pytest

from upconcave.errors import InputError
from upconcave.files.tables import read_records


def read(tmp_path, text):
    path = tmp_path / "claims.csv"
    path.write_text(text, encoding="utf-8")
    return read_records(path, ["row", "path_exponent"], ["note"])


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ('row,path_exponent\n"f(a, b)",1/2', 2),
        ("sep=;\nROW;Path Exponent\nf(a, b);1/2\n", 3),
        ("path_exponent\textra\trow\n1/2\tx\tf(a, b)\n", 2),
        ('My claims, 2026\n\nrow,path_exponent,\n,,\n "f(a, b)" ,\xa01/2 ,\n\n', 5),
    ],
)
def test_forms_give_the_same_record(tmp_path, text, line):
    (record,) = read(tmp_path, text)
    assert record.cells == {"row": "f(a, b)", "path_exponent": "1/2", "note": ""}
    assert record.line == line


def test_an_accent_is_one_character_however_it_was_saved(tmp_path):
    assert read(tmp_path, "row,path_exponent\nZoe\u0308,1\n")[0].cells["row"] == "Zo\xeb"


def test_line_numbers_survive_a_cell_of_two_lines(tmp_path):
    records = read(tmp_path, 'row,path_exponent,note\na,1,"x\ny"\nb,2,\n')
    assert [(record.line, record.cells["note"]) for record in records] == [(2, "x\ny"), (4, "")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header line"),
        ("row,note\na,b\n", "line 1: the header has no column path_exponent"),
        ("row,Row,path_exponent\n", "line 1: the header repeats the column row"),
        ("row,path_exponent\na\n", "line 2: 1 cells"),
        ("row,path_exponent,note\nf(a, b),1,\n", "line 2: 4 cells.*double quotes"),
        ('row,path_exponent\na,1\n"b,2\nc,3\n', "line 3: a quote"),
    ],
)
def test_errors_name_line_and_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"claims\.csv.*{message}"):
        read(tmp_path, text)
