"""From displays to steps, and the comments that steer it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.documents.sorting.chains import chains_of
from derive.documents.sorting.sorter import sort_relations
from derive.documents.sources.macros import Stream
from derive.documents.sources.tokens import tokenize
from derive.documents.sources.walker import Walker


@pytest.mark.parametrize(
    ("display", "chains"),
    [
        (r"a &= b \\ &= c.", [["a", "b", "c"]]),
        (r"a &= b \\ c &= d", [["a", "b"], ["c", "d"]]),
        (r"a &= b \\ &\quad - c \\ &= d", [["a", "b - c", "d"]]),
        (r"a &= b \\ -c &= d", [["a", "b"], ["-c", "d"]]),
        (r"a &= b + \\ &+ c = \\ &= d", [["a", "b + c", "d"]]),
        (r"& a \\ &\quad = b", [["a", "b"]]),
        (r"a &= b & c &= d \\ &= e & &= f", [["a", "b", "e"], ["c", "d", "f"]]),
        (r"a &= b && \text{as $x > 0$} \\ &= c", [["a", "b", "c"], ["x", "0"]]),
        (r"a &= b, \quad x > 0 \\[2pt] &= c", [["a", "b", "c"], ["x", "0"]]),
        (r"\begin{array}{rcl} a &=& b \\ &=& c \end{array}", [["a", "b", "c"]]),
        (r"{\small \begin{aligned} a &= b \end{aligned}}", [["a", "b"]]),
        (r"a = b \quad\text{and}\quad c = d \Rightarrow e = f", [["a", "b"], ["c", "d"], ["e", "f"]]),
        (r"\Pr(W=1) = \sum_{i=1}^n x \hphantom{=} \tag{2}", [[r"\Pr(W=1)", r"\sum_{i=1}^n x"]]),
        (r"a &= \left( b \right. \\ & \left. - c \right)", [["a", r"\left( b \right. \left. - c \right)"]]),
        (r"a &= (b \\ &= c", [["a", "(b", "c"]]),
        (r"a = 1,200.5, b = 2 \text{ dollars}", [["a", "1{,}200.5"], ["b", "2"]]),
        (r"a = b, \quad k = 0, 1, \dots, n", [["a", "b"], ["k", r"0, 1, \dots, n"]]),
        (r"a \overset{(3)}{=} \underbrace{b}_{=0} \quad (1.2)", [["a", "{b}"]]),
        (r"a &= b \intertext{so that $c = d$} &= e", [["a", "b", "e"]]),
    ],
)
def test_chains_are_followed_through_the_layout(display, chains):
    assert [chain.sides for chain in chains_of(tokenize(display)) if chain.links] == chains


def test_each_relation_has_a_result_at_the_line_of_its_sign(entries):
    found = entries(
        "\\begin{align}\ny\n&= 1 + 1 \\\\\n&= 2 \\tag{2.4}\n\\end{align}\n\\[ X \\sim N \\label{law} \\]"
    )
    assert [(each.result.id, each.result.line) for each in found] == [
        ("step 1 of (2.4)", 3),
        ("step 2 of (2.4)", 4),
        ("step 1 of (law)", 6),
    ]


@pytest.mark.parametrize(
    ("display", "reason"),
    [
        (r"f(x) = x^2", "definition"),
        (r"a + b := c", "definition"),
        (r"a + b \overset{\text{def}}{=} c + 1", "definition"),
        (r"X + Y \sim N(0, 1)", "distribution"),
        (r"0 < x", "condition"),
        (r"A^\top B + 1 = B A", "matrices"),
        (r"1 + 2 + 4 + \dots + 2^n = 2^{n+1} - 1", "dots"),
        (r"1 - 2 + \dots + n = 0", "dots"),
        (r"1 + x = 1 + O(x)", "order"),
    ],
)
def test_what_is_no_step_is_skipped_with_its_reason(entries, display, reason):
    (entry,) = entries(rf"\[ {display} \]")
    assert entry.step is None and reason in entry.result.reason


def test_a_display_may_go_on_in_the_next(entries):
    (entry,) = entries("$$ 1 + 1 = 1 $$\n\n$$ + 1 $$", "paper.md")
    assert entry.step.right == "1 + 1"


@pytest.mark.parametrize(("name", "form"), [("a.tex", "% derive: {}\n"), ("a.md", "<!-- derive: {} -->\n")])
def test_a_comment_holds_for_the_next_display_or_the_whole_file(entries, name, form):
    display = "$$ x + q = 1 + 1 $$\n"
    text = form.format("assume $x > 0$") + form.format("define q = 1 - x") + display + display
    text += form.format("skip too hard") + display + form.format("assume-file x < 9")
    first, second, third = entries(text, name)
    assert (first.step.stated, second.step.stated) == (("x > 0", "x < 9"), ("x < 9",))
    assert [(each.name, each.value) for each in first.step.definitions] == [("q", "1 - x")]
    assert not second.step.definitions
    assert third.step is None and "too hard" in third.result.reason
    assert all(each.step is None for each in entries(display + form.format("skip-file"), name))


@pytest.mark.parametrize(
    ("comment", "message"),
    [
        ("asume x > 0", "did you mean assume"),
        ("", "the words are"),
        ("assume", "needs a condition"),
        ("assume x >", "cannot be read"),
        ("define x + 1", "one name and its value"),
        (r"define x = \frac{1}", "cannot be read"),
    ],
)
def test_a_malformed_comment_is_reported(entries, comment, message):
    problem, entry = entries(f"\n% derive: {comment}\n\\[ 1 + 1 = 2 \\]")
    assert (problem.result.id, problem.result.line) == ("input", 2) and message in problem.result.reason
    assert entry.step is not None


def test_a_comment_with_no_display_after_it_is_reported(entries):
    (problem,) = entries("% derive: skip\nThe end.")
    assert "no display follows" in problem.result.reason


def test_what_a_step_carries_does_not_grow_with_the_document(entries):
    found = entries("".join(rf"Let $a = {k} b$, $a > {k}$. \[ y = a + b = b + a \]" for k in range(300)))
    assert len(found[-1].step.definitions) == len(found[41].step.definitions)
    assert len(found[-1].step.far) == len(found[41].step.far)


_PIECES = r"""\[ \] $$ $ { } ( ) [ ] & \\ = < , . : - + x 1 ^ _ \quad \text \text{for}
\left \right \begin \end \begin{array} \end{array} \begin{align} \end{align}
\overset \tag \label \underbrace \def \newcommand \let \a #1 \rm \implies \dots % \input"""


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(st.lists(st.sampled_from([*_PIECES.split(), " ", "\n", "\n\n"]), max_size=30), st.booleans())
def test_any_text_is_sorted_and_every_result_is_placed_in_it(pieces, latex):
    text = r"\[" + " ".join(pieces) + r"\]"
    walker = Walker(Stream(tokenize(text, latex=latex), {}), ("paper",), latex, lambda *_: iter(()))
    for entry in sort_relations(list(walker.passages())):
        assert 1 <= entry.result.line <= text.count("\n") + 1
