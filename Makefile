.PHONY: test suite test-debian13 test-conda check bench accuracy train train-dead demo docs pictures pin translations zip environment

SHIPPED = __init__.py plugin.py algorithms core gui

# With two test processes, the threads of BLAS would only get in each other's way.
PYTEST = tools/run env OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 pytest -q -n 2 --dist worksteal

# Side by side, as the linters use one core and would leave the other idle.
test: environment
	$(MAKE) --jobs=2 --no-print-directory check suite

suite: environment
	$(PYTEST)

# The same suite on QGIS 3.40, numpy 2 and shapely 2. The first run downloads Debian 13.
test-debian13:
	tools/debian13 $(PYTEST)

# And on conda-forge's QGIS 3.44, which has PDAL, as the Windows and macOS installers do.
test-conda:
	tools/conda-qgis $(PYTEST)

# flake8 runs for its Qt 6 rules alone. QGIS's plugin repository blocks on Bandit's findings.
check: environment
	tools/run ruff check .
	tools/run ruff format --check .
	tools/run env -u PYTHONPATH mypy -p crownwise
	tools/run flake8 --select=QGS101,QGS102,QGS103,QGS104,QGS106,QGS107,QGS4 $(SHIPPED)
	tools/run bandit --quiet --recursive $(SHIPPED)

# One script alone: make bench ONLY=forest
bench: environment
	tools/run python tools/tables.py benchmarks $(ONLY)

accuracy: environment
	tools/run python tools/tables.py accuracy $(ONLY)

# Takes about two hours of one core, and goes on from build/training if it was stopped. The weights
# stay there; with SHIP=1 they replace the shipped ones, and the guarded method is fitted to them.
# With malloc's default thresholds, every large tensor would be paged in anew.
train: environment
	tools/run pip install --quiet -r tools/training/requirements.txt
	tools/run pytest -q tests/training
	tools/run env OPENBLAS_NUM_THREADS=1 MALLOC_MMAP_THRESHOLD_=1000000000 \
	  MALLOC_TRIM_THRESHOLD_=4000000000 python -m crownwise.tools.training.train $(if $(SHIP),--ship)
	$(if $(SHIP),tools/run python -m crownwise.tools.training.guarded)

# Takes two minutes. With SCORE=1 it writes nothing, and scores the method at sites left out.
train-dead: environment
	tools/run pip install --quiet -r tools/training/requirements.txt
	tools/run env OPENBLAS_NUM_THREADS=1 python -m crownwise.tools.dead_trees.train $(if $(SCORE),--score)

demo:
	tools/install
	tools/run python tools/demo.py

docs: environment
	tools/run python tools/reference.py

# Some alone: make pictures ONLY="job method"
pictures: environment
	tools/run python -m crownwise.tools.pictures $(ONLY)

# Adds new parameters, fields and names to tests/public_face.txt, and never removes any.
pin: environment
	tools/run env CROWNWISE_PIN=1 pytest -q tests/algorithms/test_provider.py -k public_face

# To start another language: make translations NEW=de
translations:
	python3 tools/translations.py $(NEW)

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
