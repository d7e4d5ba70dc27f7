# Each target sets up its own virtual environment; only Python 3.11+ is needed.

PYTHON ?= python3
PYTEST_ARGS ?= -m "not sweep"

.PHONY: test lint demo docs bench clean

test: build/env-test/ready
	build/env-test/bin/python -m pytest -n auto $(PYTEST_ARGS)

lint: build/env-lint/ready
	build/env-lint/bin/ruff check .
	build/env-lint/bin/ruff format --check .
	build/env-lint/bin/mypy
	build/env-lint/bin/lint-imports --no-cache

demo: build/env-docs/ready
	build/env-docs/bin/sphinx-build -q -W -b html example-docs/sphinx build/demo/sphinx
	build/env-docs/bin/mkdocs build -q --strict -f example-docs/mkdocs/mkdocs.yml -d "$(CURDIR)/build/demo/mkdocs"
	@echo "Sphinx: file://$(CURDIR)/build/demo/sphinx/index.html"
	@echo "MkDocs: file://$(CURDIR)/build/demo/mkdocs/index.html"

docs: build/env-docs/ready
	build/env-docs/bin/sphinx-build -q -W -b html docs build/docs
	@echo "Manual: file://$(CURDIR)/build/docs/index.html"

bench: build/env-bench/ready
	build/env-bench/bin/python -m benchmarks $(BENCH_ARGS)

clean:
	rm -rf build

# The environment's name is the extra that it installs.
build/env-%/ready: pyproject.toml
	$(PYTHON) -m venv build/env-$*
	build/env-$*/bin/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
