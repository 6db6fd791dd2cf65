import json

import pytest

import derive

RUIN = ["ruin.exponential", "u=1000", "mean_claim=9.5", "rate=0.1", "premium=1"]
CLUMP = ["scan.clump_cdf", "x=3", "k=10", "r=3"]
FIELDS = (
    "id verdict expected method certified reading conditions witness sides reason source file line seconds"
)


def test_eval_prints_the_number_and_nothing_else(derive_command):
    done = derive_command("eval", *RUIN, "--digits", 6)
    assert (done.exit_code, done.stdout, done.stderr) == (0, "0.00491998\n", "")


def test_eval_gives_the_fraction_where_there_is_one(derive_command):
    answer = json.loads(
        derive_command("eval", "-e", r"\frac{x}{3} + \lambda", "x=1", "lambda=0.5", "--json").stdout
    )
    assert (answer["schema"], answer["exact"], answer["certified"], answer["digits"]) == (1, "5/6", True, 30)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            ["eval", *CLUMP, "p=1.5"],
            "error: p=1.5 is outside the domain of scan.clump_cdf: it needs 0 < p < 1",
        ),
        (["eval", *CLUMP, "p=nan"], "p=nan is not a finite number"),
        (["eval", *CLUMP], "needs a value for p"),
        (["eval", *CLUMP, "p=0.1", "p=0.2"], "p is given twice"),
        (["eval", *CLUMP, "p"], "name=value"),
        (["eval", *CLUMP, "p=[0.1,0.2]"], "one number, not a list"),
        (["eval", *CLUMP, "p=__import__('os').getpid()"], "not a finite number"),
        (["eval", "scan.clump_cdf", "x=3", "k=2.5", "r=1", "p=0.1"], "k=2.5 is outside the domain"),
        (["eval", "scan.clump_cdf", "x=3", "k=1e12", "r=1", "p=0.1"], "past the limit on work"),
        (["eval", "compound.poisson_pmf", "n=1", "rate=1", "severity=[0.5,0.6]"], "sum to exactly 1"),
        (["eval", "ruin.exponentail"], "did you mean ruin.exponential?"),
        (["eval", *RUIN, "premum=2"], "did you mean premium?"),
        (["eval", *RUIN, "--digits", "0"], "digits=0"),
        (["eval", *RUIN, "--digits", "100001"], "100,000"),
        (["eval", "-e", "1/x", "x=0"], "undefined"),
        (["verify", "riun"], "did you mean ruin?"),
        (["verify", "--jobs", "0"], "jobs=0"),
        (["verify", "--timeout", "nan"], "timeout=nan"),
        (["show", "ruin.exponental"], "did you mean ruin.exponential?"),
        (["latex", "ruin", "-o", "no/such/folder.tex"], "cannot be written"),
        (["check"], "either files or -e"),
        (["check", "-e", r"\frac{1}{2 = x"], "error:"),
        (["check", "-e", "x = 1", "--assume", "x > 1", "--assume", "x < 0"], "contradict"),
        (["check", "missing.py"], "no such file"),
        (["audit", "ruin.exponential", "math:nothing"], "math has no nothing"),
        (["audit", "ruin.exponential", "numeric.poisson:inverse_moment"], "must take the keywords"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(derive_command, words, message):
    done = derive_command(*words)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_python_callers_get_the_same_message():
    with pytest.raises(
        ValueError, match=r"^p=1\.5 is outside the domain of scan\.clump_cdf: it needs 0 < p < 1$"
    ):
        derive.evaluate("scan.clump_cdf", x=3, k=10, r=3, p=1.5)


def test_a_chain_gives_one_result_a_step(derive_command):
    done = derive_command("check", "-e", r"(x+1)^2 = x^2 + 2x + 1 \le x^2", "--json")
    printed = json.loads(done.stdout)
    assert (done.exit_code, printed["schema"]) == (1, 1)
    assert [result["verdict"] for result in printed["results"]] == ["proved", "refuted"]
    assert set(FIELDS.split()) <= set(printed["results"][0])


def test_an_erratum_that_stays_refuted_is_as_expected(derive_command):
    done = derive_command("verify", "spacings.short_runs_pmf")
    assert done.exit_code == 0
    assert "an erratum, as expected" in done.stdout


def test_list_and_show(derive_command):
    listed = json.loads(derive_command("list", "ruin", "--json").stdout)["formulas"]
    assert {"id": "ruin.exponential", "parameters": ["u", "mean_claim", "rate", "premium"]}.items() <= next(
        formula for formula in listed if formula["id"] == "ruin.exponential"
    ).items()
    assert "Helmers & Tarigan, (1.10)" in derive_command("show", "ruin.exponential").stdout


def test_a_file_of_claims_cannot_print_into_the_json(derive_command, tmp_path):
    claims = tmp_path / "my claims.py"
    claims.write_text(
        "from derive import *\nprint('noise')\nx = real('x')\nclaim = Inequality('a', x**2, '>', 0)\n"
    )
    done = derive_command("check", claims, "--json")
    (result,) = json.loads(done.stdout)["results"]
    assert (done.exit_code, result["witness"], result["file"]) == (1, {"x": "0"}, str(claims))
    assert list(tmp_path.iterdir()) == [claims]


def test_a_broken_file_of_claims_is_reported_by_line(derive_command, tmp_path):
    (tmp_path / "claims.py").write_text("x = 1\ny = z\n")
    assert (
        "claims.py:2: cannot be loaded: NameError" in derive_command("check", tmp_path / "claims.py").stderr
    )
