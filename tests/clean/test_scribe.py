import pytest
from clean_support import cleaned

PAIRS = ["{}", "[]", "()", "<>", "''", '""', "``"]


def converted(source):
    result = cleaned(source, "-scribe")
    assert not result.log
    return " ".join(result.text.split())


@pytest.mark.parametrize("outer", PAIRS)
@pytest.mark.parametrize("inner", PAIRS)
def test_all_delimiters(outer, inner):
    source = f"@BOOK \n {outer[0]}k, KEY={inner[0]}Mixed Case{inner[1]}{outer[1]}"
    assert converted(source) == '@Book{k, key = "Mixed Case", }'


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("a/x", 'a = "x"'),
        ("a / x", 'a = "x"'),
        ("a x", 'a = "x"'),
        ("a<x>", 'a = "x"'),
        ("a = AT&T.#5%", 'a = "AT&T.#5%"'),
        ("a = me@@x.org", 'a = "me@x.org"'),
        ("a = <me@@x.org>", 'a = "me@@x.org"'),
        ('a = "M\\"uller"', 'a = "M{\\"u}ller"'),
        ('a = {M{\\"u}ller}', 'a = "M{\\"u}ller"'),
        ("Author [Bach, P.D.Q.], month Jan.", 'author = "P. D. Q. Bach", month = jan'),
    ],
)
def test_fields(field, expected):
    assert converted(f"@misc(k, key k, {field},)") == f'@Misc{{k, key = "k", {expected}, }}'


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("@comment[a (b]", "@Comment{a (b}"),
        ("@Begin<Comment>\n@misc(k ] \n@end(comment)", "@Comment{ @misc(k ] }"),
        ("@begin(comment)a }\nb@end[comment]", "% a } % b"),
        ("@@home", "@@home"),
        ("@string(acm = <ACM>)", '@String{acm = "ACM"}'),
        ('@preamble("\\x")', '@Preamble{"\\x"}'),
    ],
)
def test_other_blocks(source, expected):
    assert converted(source) == expected


def test_the_key_field_is_required():
    result = cleaned("@begin(comment)\n\n@end(comment)\n@misc(k, a 1)", "-scribe")
    assert result.log == ["%% \"x.bib\", line 4: Scribe requires a key field in entry ``k''."]
    assert not result.has_errors


@pytest.mark.parametrize(
    "broken", ["@misc(k,\n a (x (y) z))", "@misc(k,\n a <x)", "@misc(k,\n a <x}>)", "\n@begin(comment)"]
)
def test_an_error_costs_one_entry(broken):
    result = cleaned(f"{broken}\n@misc<next, key x>", "-scribe")
    [message] = result.log
    assert message.startswith('?? "x.bib", line 2: ')
    assert f"{broken.strip()}\n@Misc{{next," in result.text
