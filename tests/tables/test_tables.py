import csv
import io
import json

import openpyxl
import pytest

CLEAN = "u,mean_claim,rate,premium,value\n100,9.5,0.1,1,0.561239\n1000,9.5,0.1,1,0.00493\n"
SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "thousands": CLEAN.replace("1000,", '"1,000",').encode(),
    "German thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1000;", "1.000;").encode(),
    "full-width digits": CLEAN.replace("9.5", "９．５").encode(),
    "fenced": f"```csv\n{CLEAN}```\n".encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "loose header": CLEAN.replace("u,mean_claim,rate", " U , Mean Claim,RATE").encode(),
    "title": ("Résultats, mai\n\n" + CLEAN).encode("cp1252"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n").encode(),
    "extra columns": "".join(f"note,{line},=1+1\n" for line in CLEAN.splitlines()).encode(),
    "write.csv": b'"","u","mean_claim","rate","premium","value"\n'
    b'"1",100,9.5,0.1,1,0.561239\n"2",1000,9.5,0.1,1,0.00493\n',
    "write.table": b'"u" "mean_claim" "rate" "premium" "value"\n'
    b'"1" 100 9.5 0.1 1 0.561239\n"2" 1000 9.5 0.1 1 0.00493\n',
    "percent": CLEAN.replace("0.1,", "10%,")
    .replace("0.561239", "56.1239%")
    .replace("0.00493", "0.493 %")
    .encode(),
}


@pytest.fixture
def audited(derive_command, tmp_path):
    def run(content, *words, formula=("ruin.exponential",)):
        path = tmp_path / "my results.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        done = derive_command("audit", *formula, "--table", path, "--json", *words)
        return done, json.loads(done.stdout or "null")

    return run


def verdict(answer):
    wrong = [(row["at"]["u"], row["got"], row["want"]) for row in answer["wrong_rows"]]
    return answer["counts"], wrong, answer["bad_cells"]


def test_the_wrong_row_is_named(audited):
    done, answer = audited(CLEAN)
    assert (done.exit_code, answer["passed"]) == (1, False)
    assert [row["row"] for row in answer["wrong_rows"]] == [3]
    assert audited(CLEAN.replace("0.00493", "0.00492"))[0].exit_code == 0


@pytest.mark.parametrize("variant", SAME)
def test_a_table_as_people_save_it_gives_the_same_result(audited, variant):
    assert verdict(audited(SAME[variant])[1]) == verdict(audited(CLEAN)[1])


def test_a_workbook_is_read_from_the_sheet_that_has_the_header(audited):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in [
        ["Ruin"],
        [],
        CLEAN.split()[0].split(","),
        [100, 9.5, 0.1, 1, 0.5612390000000002],
        [1000, "9,5", 0.1, 1, 0.00493],
    ]:
        sheet.append(row)
    book.save(saved := io.BytesIO())
    answer = audited(saved.getvalue())[1]
    assert verdict(answer) == verdict(audited(CLEAN)[1])
    assert answer["wrong_rows"][0]["row"] == 5


def test_an_ambiguous_number_is_not_guessed(audited):
    table = "u;mean_claim;rate;premium;value\n1,000;1;1;2;3e-1\n"
    done, _ = audited(table)
    assert done.exit_code == 2
    assert "row 2, column u: 1,000 is ambiguous" in done.stderr
    assert audited(table, "--decimal", "comma")[0].exit_code == 0


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("abc,9.5,0.1,1,0.5", "row 4, column u: u=abc is not a finite number"),
        ("1,,0.1,1,0.5", "row 4, column mean_claim: the cell is empty"),
        ("-1,9.5,0.1,1,0.5", "row 4, column u: u=-1 is outside the domain"),
        ("1,9.5,0.1,1,NA", "row 4, column value"),
        ("1,9,5,0.1,1,0.5", "row 4: it has more cells than the header"),
    ],
)
def test_a_bad_cell_costs_only_its_row(audited, row, message):
    done, answer = audited(CLEAN + row)
    assert message in done.stderr
    assert answer["counts"] == {"accurate": 1, "wrong": 1}


@pytest.mark.parametrize(
    ("values", "wrong"),
    [
        (["0.3679", "0.0000"], []),
        (["0.3679", "0"], []),
        (["0.367879441171442", "0"], [3]),
        (["0.3678", "1.9e-22"], [2]),
        (["0.3679", "NaN"], [3]),
        (["0", "1.9e-22"], [2]),
    ],
)
def test_it_allows_for_the_digits_printed_and_no_more(audited, values, wrong):
    _, answer = audited(f"x,value\n1,{values[0]}\n50,{values[1]}\n", formula=("-e", "e^{-x}"))
    assert [row["row"] for row in answer["wrong_rows"]] == wrong


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "has no column"),
        (b"u,rate,value\n1,1,1\n", "no column mean_claim, premium"),
        (CLEAN.split()[0].encode(), "no rows"),
        (CLEAN.replace("value", "value,value").encode(), "which one column is value"),
        (bytes(range(256)) * 4, "binary file"),
        (b"PK\x03\x04 damaged", ".xlsx workbook"),
    ],
)
def test_a_file_that_is_no_table_is_refused(audited, content, message):
    done, _ = audited(content)
    assert done.exit_code == 2
    assert message in done.stderr


def test_eval_writes_a_table_that_the_audit_passes(derive_command, audited, tmp_path):
    (tmp_path / "points.csv").write_text("n,severity\n3,[0,0.5,0.5]\n0,[1/3,2/3]\n")
    done = derive_command("eval", "compound.poisson_pmf", "--table", tmp_path / "points.csv", "rate=2")
    assert [*csv.reader(io.StringIO(done.stdout))][1][:3] == ["3", "2", "[0,0.5,0.5]"]
    assert audited(done.stdout, "--rtol", "1e-29", formula=("compound.poisson_pmf",))[1]["counts"] == {
        "accurate": 2
    }


def test_eval_writes_no_formula_and_keeps_a_bad_row_in_its_place(derive_command, tmp_path):
    (tmp_path / "points.csv").write_text('x,note\n"=cmd()",@a\n-1/4,+b\n')
    done = derive_command("eval", "-e", "x^2", "--table", tmp_path / "points.csv", "--digits", 3)
    assert (done.exit_code, done.stdout) == (2, "x,value\n,\n'-1/4,0.0625\n")
