"""Tables as people save them: the clean file's result, or a message with the option to give."""

from fractions import Fraction

import pytest

import gbp2w

CLEAN = [("a", "b", Fraction(5, 2)), ("b", "c", 7)]
SAVED = {
    "CRLF": "u,v,weight\r\na,b,2.5\r\nb,c,7\r\n",
    "CR": "u,v,weight\ra,b,2.5\rb,c,7",
    "semicolons and decimal commas": "u;v;weight\na;b;2,5\nb;c;7\n",
    "quoted decimal commas": 'u,v,weight\na,b,"2,5"\nb,c,7\n',
    "Excel's separator line": "sep=;\nu;v;weight\na;b;2,5\nb;c;7\n",
    "a title": "Jobs for March, final\n\nu,v,weight\na,b,2.5\nb,c,7\n",
    "a padded title and empty rows": "Jobs,,\n,,\nu,v,weight\na,b,2.5\n,,\n\n  \nb,c,7\n,,\n",
    "no header": "a,b,2.5\nb,c,7\n",
    "a title and no header": "Jobs\na,b,2.5\nb,c,7\n",
    "any order and case": "Duration (s),TARGET,Source\n2.5,b,a\n7,c,b\n",
    "a pandas index": ",id1,id2,size\n0,a,b,2.5\n1,b,c,7\n",
    "extra columns": "#,job,from,to,cost,year\n1,x,a,b,2.5,1999\n2,y,b,c,7\n",
    "other names for the ends": "job,primary,replica,weight\nx,a,b,2.5\ny,b,c,7\n",
    "spaces": 'u, v, weight\n a , "b" , 2.5\nb, c, 7 \n',
    "trailing separators": "u,v,weight,\na,b,2.5,\nb,c,7,,\n",
    "comments": '# made by hand, twice, "ok\nu,v,weight\na,b,2.5\n% a,b,c\n# a,c,3\nb,c,7\n',
    "a header in a comment": "# weight,u,v\n2.5,a,b\n7,b,c\n",
    "bars": "u|v|weight\na|b|5/2\nb|c|7\n",
    "an edge list": "% note\n  a   b  2.5  # the first\n\nb c 7e0\n",
    "tabs and spaces": "a\tb 2.5\nb\tc 7\n",
    "runs of tabs": "a\t\tb\t2.5\nb\t\tc\t7\n",
    "an edge list with decimal commas": "a b 2,5\nb c 7,0\n",
}


def rows(path, **options):
    return list(gbp2w.read(path, **options).rows())


@pytest.mark.parametrize("name", SAVED)
def test_as_people_save_them(name, file):
    assert rows(file(SAVED[name])) == CLEAN


@pytest.mark.parametrize("name", ["New York", "Zoë", "#1", "a#b", "%x", "007", "u", "NaN", "東京"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_names_stay_as_they_are(name, delimiter, file):
    lines = [["u", "v", "weight"], [name, "7", "1"], ["7", "z", "2"]]
    assert rows(file("\n".join(map(delimiter.join, lines)))) == [(name, "7", 1), ("7", "z", 2)]


def test_names_in_an_edge_list(file):
    text = 'u v 1\n"New York" a#b 2\nv #tag 1\n#tag u 2\n'
    assert [row[:2] for row in rows(file(text, "e.txt"))] == [
        *(("u", "v"), ("New York", "a#b"), ("v", "#tag"), ("#tag", "u"))
    ]


def test_a_guessed_code_page_is_never_silent(file):
    path = file("u,v\nZoë,Łódź\n".encode("cp1250"))
    assert "encoding=" in gbp2w.read(path).origin.warnings[0]
    assert rows(path, encoding="cp1250") == [("Zoë", "Łódź", 1)]


def test_names_that_look_alike(file):
    instance = gbp2w.read(file("u,v\na b,Zo\xeb\na\xa0b,Zoe\u0308\n1,1.0\n"))
    assert instance.vertices == ["a b", "Zo\xeb", "1", "1.0"]
    assert len(instance.origin.warnings) == 2


def test_thousands_are_read_where_the_column_settles_them(file):
    assert [w for *_, w in rows(file("u;v;w\na;b;1.234\na;b;1.234,5\na;b;1 234\n"))] == [
        *(1234, Fraction(2469, 2), 1234)
    ]


@pytest.mark.parametrize(
    ("text", "option", "options", "expected"),
    [
        ("u,v,year\na,b,3\n", "--weight", {"weight": "year"}, [("a", "b", 3)]),
        ("u,v,year\na,b,3\n", "--unweighted", {"unweighted": True}, [("a", "b", 1)]),
        ("u,v,size,cost\na,b,3,4\n", "--weight", {"weight": "cost"}, [("a", "b", 4)]),
        ("left,right,kg\na,b,3\n", "--columns", {"columns": "1,2,3"}, [("a", "b", 3)]),
        (
            "left,right\n1,2\n",
            "--no-header",
            {"header": False},
            [("left", "right", 1), ("1", "2", 1)],
        ),
        ("0,a,b,3\n", "--columns", {"columns": [2, 3, 4]}, [("a", "b", 3)]),
        ("# from to time\na b 3\n", "--unweighted", {"unweighted": True}, [("a", "b", 1)]),
        ('u,v,w\na,b,"1,234"\n', "--decimal", {"decimal": "."}, [("a", "b", 1234)]),
        ("u;v;w\na;b;1.234\n", "--decimal", {"decimal": ","}, [("a", "b", 1234)]),
        ("u,v,w\n#a,b,3\na,b,1\n", "--comments", {"comments": True}, [("a", "b", 1)]),
        ("u,v,w\n#a,a,3\n", "--no-comments", {"comments": False}, [("#a", "a", 3)]),
        ("u,v,size\na,b,Small\n", "--weight-map", {"weight_map": "small=2"}, [("a", "b", 2)]),
        ("a,b,small\n", "--weight-map", {"weight_map": {"small": 2}}, [("a", "b", 2)]),
        ("u,v,w\na,b,-1\n", "--weight-map", {"weight_map": "-1=5"}, [("a", "b", 5)]),
        (
            "id1,id2,sign\na,b,1.0\na,b,\n",
            "--weight-map",
            {"weight_map": "1=2,=4"},
            [("a", "b", 2), ("a", "b", 4)],
        ),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_option_that_settles_it(
    text, option, options, expected, file, cli
):
    assert option in cli("solve", file(text)).err
    keyword = option.removeprefix("--").removeprefix("no-").replace("-", "_")
    with pytest.raises(gbp2w.InputError, match=f"{keyword}="):
        rows(file(text))
    assert rows(file(text), **options) == expected


def test_a_fault_far_down_gets_its_own_line_number(file):
    text = 'u,v,weight\n"two\nlines",b,1\n\n# note\n' + "a,b,1\n" * 2000
    for last in ("a,b,x", "a,b", ",b,1", "a,b,1,2", '"a,b,1'):
        with pytest.raises(gbp2w.InputError, match="line 2006"):
            rows(file(text + last))


def test_a_remark_after_a_name_is_doubted_but_a_number_sign_in_a_name_is_not(file):
    remark = gbp2w.solve(gbp2w.read(file("u,v\na,b\nc,b # moved in May\n")))
    assert remark.warnings == (
        "'b # moved in May' is read as one name; put a comment on a line of its own",
    )
    assert gbp2w.solve(gbp2w.read(file("u,v\nrack #1,rack #2\n"))).warnings == ()
