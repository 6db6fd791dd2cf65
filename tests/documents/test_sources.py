"""Files, macros, and what is not mathematics."""

import os

import pytest

from derive.documents.runs import entries_in
from derive.documents.sources.files import MAX_BYTES
from derive.errors import InputError

_PAPER = (
    "Caf\u00e9 prices, for $x > 0$:\n\\begin{align}\ny &= (x + 1)^2 \\\\\n&= x^2 + 2x + 1\n\\end{align}\n"
)


def sides(entries):
    return [(entry.result.line, entry.step.left, entry.step.right) for entry in entries if entry.step]


def problems(entries):
    return [(entry.result.line, entry.result.reason) for entry in entries if entry.result.id == "input"]


def write(folder, **files):
    for name, text in files.items():
        path = folder / ".".join(name.replace("__", "/").rsplit("_", 1))
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)


@pytest.mark.parametrize(
    "data",
    [
        _PAPER.encode("utf-8-sig"),
        _PAPER.encode("utf-16"),
        _PAPER.encode("utf-16-be"),
        _PAPER.encode("latin-1"),
        _PAPER.replace("\n", "\r\n").encode(),
        _PAPER.replace("\n", "\r").encode(),
        _PAPER.replace(" ", "\u00a0").encode(),
    ],
)
def test_however_a_file_was_saved_it_gives_the_same_steps(tmp_path, entries, data):
    path = tmp_path / "my paper.tex"
    path.write_bytes(data)
    assert [entry.step for entry in entries_in([path])] == [entry.step for entry in entries(_PAPER)]
    assert path.read_bytes() == data


def test_unicode_signs_give_the_same_results(results):
    plain = results(
        r"Let $0 \le \lambda$ and $\mu = \lambda - 1$. \[ y = \sqrt{\lambda^2} - 1 = \mu \le \lambda \]"
    )
    fancy = results(r"Let $0 ≤ λ$ and $μ = λ − 1$. \[ y = \sqrt{λ²} − 1 = μ ≤ λ \]")
    assert fancy == plain
    assert plain[1].verdict == "proved"


@pytest.mark.parametrize(
    ("definition", "use", "expanded"),
    [
        (r"\newcommand{\sq}[1]{(#1)^2}", r"\sq{a+b}", "(a+b)^2"),
        (r"\newcommand\sq[1]{(#1)^2}", r"\sq ab", "(a)^2b"),
        (r"\newcommand*{\pw}[2][2]{#2^#1}", r"\pw{a}+\pw[3]b", "a^2+b^3"),
        (r"\newcommand{\k}{1}\renewcommand{\k}{2}\providecommand{\k}{3}", r"\k+a", "2+a"),
        (r"\def\over#1/#2;{\frac{#1}{#2}}", r"\over 1+a/b;", r"\frac{ 1+a}{b}"),
        (r"\DeclareMathOperator{\erf}{erf}", r"1+\erf a", r"1+\operatorname{erf} a"),
        (r"\let\old\exp\renewcommand{\exp}[1]{\old(#1)}", r"\exp{a}", r"\exp(a)"),
        (r"\newcommand{\l}{\lambda}", r"2\l{}x", r"2\lambda{}x"),
    ],
)
def test_macros_are_expanded(entries, definition, use, expanded):
    assert sides(entries(f"{definition}\n\\[ {use} = 1 + 1 \\]")) == [(2, expanded, "1 + 1")]


def test_a_macro_or_an_environment_may_open_a_display(entries):
    preamble = r"\def\be{\begin{equation}}\def\ee{\end{equation}}\newenvironment{shown}{\[}{\]}"
    found = entries(preamble + "\n\\be 1+1 = 2 \\ee\n\\begin{shown} 2+2 = 4 \\end{shown}")
    assert sides(found) == [(2, "1+1", "2"), (3, "2+2", "4")]


@pytest.mark.parametrize("macro", [r"\def\a{\a}", r"\def\a{\b\b}\def\b{\a\a}", r"\def\a#1{\a{#1#1}}"])
def test_an_endless_macro_costs_only_its_display(entries, macro):
    found = entries(macro + "\n\\[ \\a{x} = 1 \\]\n\\[ 1+1 = 2 \\]")
    assert problems(found) == [(2, r"the macro \a expands without end")]
    assert sides(found) == [(3, "1+1", "2")]


def test_latex_that_is_not_typeset_is_not_read(entries):
    text = r"""% \[ 1+1 = 3 \]
\begin{verbatim} \[ 1+1 = 4 \] \end{verbatim} \verb|$$| 50\% \iffalse \[ 1+1 = 5 \] \fi
\[ 1+1 % = 6
   = 2 \]
\end{document} \[ 1+1 = 7 \]"""
    assert sides(entries(text)) == [(4, "1+1", "2")]


def test_markdown_code_comments_and_prices_are_not_read(entries):
    text = """---
title: "$$ 1+1 = 3 $$"
---
It costs $5, or `$$ 1+1 = 4 $$` <!-- $$ 1+1 = 5 $$ -->

~~~
$$ 1+1 = 6 $$
~~~

    $$ 1+1 = 7 $$

> $$ 1+1
> = 2 $$

```math
2+2 = 4
```

$$

    3+3 = 6

$$
"""
    assert sides(entries(text, "notes.qmd")) == [(13, "1+1", "2"), (16, "2+2", "4"), (21, "3+3", "6")]


@pytest.mark.parametrize("name", ["paper.tex", "paper.md", "paper.txt"])
def test_a_display_that_is_never_closed_costs_only_itself(entries, name):
    found = entries("$$ 1+1 = 3\n\nAnd so we see that\n\n$$ 2+2 = 4 $$\n", name)
    assert "never closed" in found[0].result.reason
    assert sides(found) == [(5, "2+2", "4")]


def test_each_file_of_a_folder_is_read_once_with_its_own_name(tmp_path):
    write(
        tmp_path,
        main_tex="\\documentclass{book}\\usepackage{amsmath,own}\n\\input{a/one}\n\\[ 3+3 = 6 \\]",
        own_sty=r"\newcommand{\two}{2}",
        a__one_tex="\n\n\\[ 1+1 = \\two \\]",
        notes_md="$$ 2+2 = 4 $$",
    )
    found = list(entries_in([tmp_path]))
    assert [os.path.relpath(each.result.file, tmp_path) for each in found] == [
        "a/one.tex",
        "main.tex",
        "notes.md",
    ]
    assert sides(found)[0] == (3, "1+1", "2")


def test_a_chapter_by_itself_has_the_macros_beside_it(tmp_path):
    write(
        tmp_path,
        main_tex=r"\documentclass{book}\def\one{1}\begin{document}\input{chapter}",
        own_sty=r"\newcommand{\two}{2}",
        chapter_tex=r"\[ \one+1 = \two \]",
    )
    assert sides(entries_in([tmp_path / "chapter.tex"])) == [(1, "1+1", "2")]


def test_missing_and_circular_inputs_are_reported(tmp_path):
    write(tmp_path, a_tex="\\input{gone}\n\\input b\n\\[ 1+1 = 2 \\]", b_tex="\n\n\\include{a}")
    found = list(entries_in([tmp_path / "a.tex"]))
    (first, missing), (second, circular) = problems(found)
    assert (first, second) == (1, 3) and "no file" in missing and "circular" in circular
    assert len(sides(found)) == 1


@pytest.mark.parametrize("name", ["../other", "link", "{outside}"])
def test_input_stays_in_the_folder_unless_asked(tmp_path, name):
    name = name.format(outside=tmp_path / "other.tex")
    write(tmp_path, paper__main_tex=rf"\input{{{name}}}", other_tex=r"\[ 1+1 = 2 \]")
    (tmp_path / "paper" / "link.tex").symlink_to(tmp_path / "other.tex")
    main = tmp_path / "paper" / "main.tex"
    (kept_in,) = entries_in([main])
    assert "--allow-outside-input" in kept_in.result.reason
    assert sides(entries_in([main], allow_outside=True)) == [(1, "1+1", "2")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(bytes(range(256)) * 4, "binary"), (b"%PDF-1.5\n", "binary"), (b" " * (MAX_BYTES + 1), "larger")],
    ids=["bytes", "pdf", "large"],
)
def test_a_bad_file_is_fatal_only_by_itself(tmp_path, data, cause):
    (tmp_path / "bad.tex").write_bytes(data)
    write(tmp_path, good_md="$$ 1+1 = 2 $$")
    with pytest.raises(InputError, match=cause):
        list(entries_in([tmp_path / "bad.tex"]))
    bad, good = entries_in([tmp_path])
    assert cause in bad.result.reason and good.step is not None


@pytest.mark.parametrize(
    ("name", "cause"), [("gone.tex", "does not exist"), ("a.docx", "kind"), (".", "no documents")]
)
def test_a_path_with_no_document_is_refused(tmp_path, name, cause):
    (tmp_path / "a.docx").write_text("words")
    with pytest.raises(InputError, match=cause):
        list(entries_in([tmp_path / name]))
