.PHONY: test check environment

test: check
	tools/run pytest -q -n 2

check: environment
	tools/run ruff check .
	tools/run ruff format --check .
	tools/run env -u PYTHONPATH mypy -p crownwise

environment:
	tools/install --dev
