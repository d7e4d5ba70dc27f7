project = "bibext"
author = "The bibext authors"
html_title = project
html_theme = "furo"
html_show_copyright = False

extensions = ["myst_parser", "bibext.sphinx"]
myst_enable_extensions = ["deflist"]
myst_heading_anchors = 3

bibtex_bibfiles = ["../example-docs/references.bib"]
bibtex_default_style = "plain"
