- id: bibclean
  name: bibclean
  description: Prettyprint and check BibTeX files in place
  # Through `bibext`, since another bibclean may come first on the PATH.
  entry: bibext bibclean --in-place
  language: python
  files: \.bib$
  # One run sees all files, so that --check-entries finds a crossref in another.
  require_serial: true
- id: bibclean-check
  name: bibclean (check only)
  description: Fail if a BibTeX file has errors or is not prettyprinted
  entry: bibext bibclean --check
  language: python
  files: \.bib$
  require_serial: true
