.PHONY: test check bench accuracy demo zip environment

test: check
	tools/run pytest -q -n 2

check: environment
	tools/run ruff check .
	tools/run ruff format --check .
	tools/run env -u PYTHONPATH mypy -p crownwise

# One script alone: make bench ONLY=forest
bench: environment
	tools/run python tools/tables.py benchmarks $(ONLY)

accuracy: environment
	tools/run python tools/tables.py accuracy $(ONLY)

demo:
	tools/install
	tools/run python tools/demo.py

# To publish: make zip TRACKER=https://… REPOSITORY=https://… HOMEPAGE=https://… EMAIL=…
# They are emptied first so that none is taken from the environment, where EMAIL is often set.
export TRACKER =
export REPOSITORY =
export HOMEPAGE =
export EMAIL =
zip:
	python3 tools/package.py --tracker="$$TRACKER" --repository="$$REPOSITORY" \
	  --homepage="$$HOMEPAGE" --email="$$EMAIL"

environment:
	tools/install --dev
