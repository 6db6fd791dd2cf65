import os
import subprocess
import sys
from xml.etree import ElementTree

CLAIMS = """
from derive import Derivation, Identity, Step, real
x = real("x")
chain = Derivation("square", (x + 1)**2, [Step(x**2 + 2*x + 1, "expand"), Step(x**2 + 1, "forget")])
erratum = Identity("erratum", x**2, x, expected="refuted")
again = [erratum]
"""


def run(folder, *words, **environment):
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, env=os.environ | environment)


def test_each_claim_is_an_item_under_xdist_and_in_junit(tmp_path):
    (tmp_path / "my_claims.py").write_text(CLAIMS)
    done = run(tmp_path, "-m", "pytest", "-n", 2, "--junitxml", "out.xml")
    cases = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    failed = {case.get("name"): case.find("failure") is not None for case in cases}
    assert failed == {"square.1": False, "square.2": True, "erratum": False}
    assert "at x = 1 the left side is 4 and the right side is 2" in done.stdout


def test_a_named_file_is_collected_once_and_k_selects(tmp_path):
    (tmp_path / "my_claims.py").write_text(CLAIMS)
    assert "1 passed, 2 deselected" in run(tmp_path, "-m", "pytest", "my_claims.py", "-k", "erratum").stdout


def test_other_projects_load_nothing_heavy_and_keep_their_own_claims_files(tmp_path):
    (tmp_path / "claims.py").write_text("raise SystemExit('an insurer has such a file')\n")
    (tmp_path / "test_other.py").write_text(
        "import sys\ndef test_it():\n"
        "    assert 'derive.pytest_plugin' in sys.modules\n"
        "    assert not {'sympy', 'numpy', 'mpmath', 'click'} & set(sys.modules)\n"
    )
    assert "1 passed" in run(tmp_path, "-m", "pytest").stdout


def test_a_third_party_catalogue_installs_through_the_entry_point(tmp_path):
    (tmp_path / "theirs.py").write_text(
        "from derive import Formula, real\nx = real('x')\n"
        "cube = Formula('toy.cube', expr=x**3, parameters=[x], symbol='c', reference=lambda x: x * x * x)\n"
    )
    (info := tmp_path / "theirs-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: theirs\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[derive.catalogues]\ntheirs = theirs\n")
    assert run(tmp_path, "-m", "derive", "eval", "toy.cube", "x=2", "--digits", 1).stdout == "8\n"
    assert "1 result: 1 tested" in run(tmp_path, "-m", "derive", "verify", "toy").stdout
