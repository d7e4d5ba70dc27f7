"""The commands of math that are more than a symbol."""

from bibext.tex.symbols import names, pairs

FUNCTIONS = names("""
    arccos arcsin arctan cos cosh cot coth csc deg det dim exp gcd hom inf ker lg lim liminf limsup ln log
    max min Pr sec sin sinh sup tan tanh
""")
# Each with the alphabet of LaTeX that it selects.
FONTS = pairs("""
    mathrm mathrm  mathup mathrm  mathit mathit  mathnormal mathit  mathsf mathsf  mathtt mathtt
    mathbf mathbf  bold mathbf  bm mathbf  boldsymbol mathbf  pmb mathbf  mathbfit mathbf
    mathbb mathbb  Bbb mathbb  mathds mathbb  mathbbm mathbb
    mathcal mathcal  mathscr mathcal  scr mathcal  Cal mathcal
    mathfrak mathfrak  frak mathfrak  germ mathfrak
""")
FONT_SWITCHES = pairs("""
    rm mathrm  it mathit  mit mathit  sl mathit  em mathit  bf mathbf  sf mathsf  ssf mathsf  tt mathtt
    sc mathrm  cal mathcal
""")
ACCENTS = pairs("""
    grave \u0300  acute \u0301  hat \u0302  widehat \u0302  tilde \u0303  widetilde \u0303  bar \u0304
    overline \u0304  breve \u0306  dot \u0307  ddot \u0308  mathring \u030a  check \u030c
    vec \u20d7  overrightarrow \u20d7  overleftarrow \u20d6
""")
FRACTIONS = pairs("frac frac  tfrac frac  dfrac frac  cfrac frac  binom binom  tbinom binom  dbinom binom")
INFIX = pairs("over frac  choose binom")
# Sizes, which a line of a bibliography has no room for.
IGNORED = names("""
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr bigm displaystyle
    textstyle scriptstyle scriptscriptstyle limits nolimits nonumber mathstrut
""")
GROUPS = names("ensuremath mathord mathop mathbin mathrel mathopen mathclose mathpunct mathinner boxed")
MATRICES = names("matrix pmatrix bmatrix vmatrix cases")
CELL_ENDS = ("&", "\\\\", "\\end")
LARGE_OPERATORS = frozenset(("lim", *"∑∏∐∫∬∭∮⋂⋃⋀⋁⨁⨂"))
