PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: figures picture demo test release-test validation reference lint

demo: $(VENV)/product.stamp
	mkdir -p out
	$(BIN)/tca example convex-concave > out/convex-concave.toml
	$(BIN)/tca run out/convex-concave.toml -o out/demo

test: $(VENV)/test.stamp
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

release-test: $(VENV)/test.stamp
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile -m release

validation: $(VENV)/test.stamp
	$(BIN)/python -m benchmarks.validation docs/validation.md

reference: $(VENV)/product.stamp
	$(BIN)/python -m tca.study.reference > docs/study-keys.md
	$(BIN)/python -m reports.records.reference docs/results.md
	$(BIN)/python -m reports.verdict.reference > docs/warnings.md

lint: $(VENV)/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

figures: $(VENV)/product.stamp
	$(BIN)/python -m benchmarks.figures docs/images

picture: $(VENV)/test.stamp
	$(BIN)/python -m benchmarks.screenshot design docs/images/design.png
	$(BIN)/tca run tca/examples/convex-concave.toml -o out/picture
	$(BIN)/python -m benchmarks.screenshot out/picture/report.html docs/images/report.png

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/product.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/test.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test,step,cluster]"
	touch $@

$(VENV)/lint.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[lint]"
	touch $@
