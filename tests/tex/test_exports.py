import pytest
from tex_support import converted, shown, table

ENTITIES = r"""
    a &amp; b \&amp; c {\&}amp; d &amp;amp; e &amp$\mathsemicolon$ f => a & b & c & d & e & f
    &eacute; &#233; &#xE9; \&\#233; &lt; &#36;x&#36; &#92;TeX => é é é é < $x$ \TeX
    K&Ndash;12 R&Amp;D &Eacute; => K–12 R&D É
    \unicode[STIX]{x3B1} \unicode{233} Caf\u00e9 \u{a} => α é Café ă
    R&D; AT&T & co => R&D; AT&T & co
"""
TAGS = r"""
    <i>a</i> <I>b</I> <{I}>c</{I}> => <emph>a</> <emph>b</> <emph>c</>
    $\less$i$\greater$a$\less$/i$\greater$ $<$b$>$c$<$/b$>$ => <emph>a</> <strong>c</>
    {\textless}sub{\textgreater}2{\textless}/sub{\textgreater} &lt;sup&gt;3&lt;/sup&gt; => <sub>2</> <sup>3</>
    <scp>dna</scp> <span class="nocase">pH</span> => <smallcaps>dna</> pH
    <jats:p>A <jats:italic>b</jats:italic></jats:p><jats:p>c<br/>d => A <emph>b</> c d
    <a href="http://e.org/?a&amp;b">c</a> => <link http://e.org/?a&b>c</>
    The <b> tag, a<b and c>d, vector<int> => The <b> tag, a<b and c>d, vector<int>
    <![CDATA[Mud flats]]> => Mud flats
    <script>x</script> => <script>x</script>
    <i>a <b>b</i> c => <emph>a <b>b</> c
"""
MATHML = r"""
    <mml:msub><mml:mi>MoS</mml:mi> <mml:mn>2</mml:mn></mml:msub> => MoS<sub>2</>
    <mi>α</mi><mo>&lt;</mo><mn>1</mn><annotation encoding="tex">x</annotation> => α<1
    <mfrac><mn>1</mn><mn>2</mn></mfrac> => <math \frac{1}{2}>1/2</>
    <mmultiscripts><mi>He</mi><mprescripts/><none/><mn>3</mn></mmultiscripts> => <sup>3</>He
    <mover><mi>a</mi><mo>^</mo></mover> => <emph>â</>
"""
ESCAPED = r"""
    \${\textbackslash}alpha\_\{1\}\$-helix => α<sub>1</>-helix
    {\$}{\$}{\backslash}beta ^2{\$}{\$} => β<sup>2</>
    from \$5 to \$10 => from $5 to $10
    {\textbackslash}emph\{a\} => <emph>a</>
    {\textbackslash}textsc{Fen} 5{\textbackslash}\% => <smallcaps>Fen</> 5%
    {\textbackslash}url\{http://e.org/a\_b\} => <link http://e.org/a_b>http://e.org/a_b</>
    $\backslash$url{\{}http://e.org{\}} => <link http://e.org>http://e.org</>
    \\url{http://e.org} => <link http://e.org>http://e.org</>
    url{http://e.org} => <link http://e.org>http://e.org</>
    The {\textbackslash}section\{A\} command => The \section{A} command
    9th $\{$FEN$\}$ Days on $\{$Mud Flats$\}$ => 9th FEN Days on Mud Flats
    From \{ISO\} and \{CO2\} to {\{MudNet\}} => From ISO and CO2 to MudNet
    \{0,1\}, \{a\}, \{A\} and $\{AB\}$ => {0,1}, {a}, {A} and {<emph>AB</>}
    Pe{\textasciitilde n}a, {\textasciitilde}5 => Peña, ~5
    one.$\backslash$nTwo => one. Two
"""
DOLLARS = r"""
    $5 => $5
    from $5 to $10, or $5-$10 => from $5 to $10, or $5-$10
    US$ 5 and US$ 10 => US$ 5 and US$ 10
    5$ or 10$ => 5$ or 10$
    Micro$oft and Micro$oft => Micro$oft and Micro$oft
    in $ and in millions of $ => in $ and in millions of $
    a $1 billion \emph{bet} on $\alpha$ => a $1 billion <emph>bet</> on α
    $2$ and $3$4 => 2 and 34
    {$}5 and $6$ => $5 and 6
"""


@pytest.mark.parametrize(("field", "expected"), table(ENTITIES))
def test_entities(field, expected):
    assert shown(field) == expected


@pytest.mark.parametrize(("field", "expected"), table(TAGS))
def test_tags(field, expected):
    assert shown(field) == expected


@pytest.mark.parametrize(("content", "expected"), table(MATHML))
def test_mathml(content, expected):
    opening = '<mml:math xmlns:mml="http://www.w3.org/1998/Math/MathML">'
    assert shown(f"a {opening}{content}</mml:math> b") == f"a {expected} b"


def test_one_of_several_alternatives_is_shown():
    field = r"<alternatives><tex-math>$$\pi$$</tex-math><math><mi>π</mi></math></alternatives>"
    assert shown(field) == "π"


@pytest.mark.parametrize(("field", "expected"), table(ESCAPED))
def test_tex_that_was_escaped_on_export(field, expected):
    assert shown(field) == expected


def test_a_command_that_was_joined_to_the_next_letters():
    text, findings = converted(r"Stanis\law Wei\ssbach\textquoterights \AAse \logo")
    assert (text, len(findings)) == ("Stanisław Weißbach’s Åse logo", 5)


@pytest.mark.parametrize(("field", "expected"), table(DOLLARS))
def test_dollar_signs_that_open_no_math(field, expected):
    assert shown(field) == expected
