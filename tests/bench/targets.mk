# make bench [CASES='a.json b.json'] [RATIO=100] [BENCH_FLAGS='--peers cbc']
# make bench-scaling [BENCH_FLAGS='--base 31 3365 15']
BENCH := tests/bench
RATIO ?= 100

# Debian 12 has HiGHS only inside SciPy, and an old one. Without micromamba, one on PATH will do.
HIGHS := $(abspath $(BUILD))/highs
$(HIGHS)/bin/highs:
	micromamba create --quiet --yes --prefix $(HIGHS) --channel conda-forge highs=1.15.1

.PHONY: bench bench-scaling
bench: $(BUILD)/tgcd $(if $(shell command -v micromamba),$(HIGHS)/bin/highs) | packages-bench
	@PATH="$(HIGHS)/bin:$$PATH" $(PYTHON) $(BENCH)/bench.py $< $(CASES) --ratio $(RATIO) $(BENCH_FLAGS)

bench-scaling: $(BUILD)/tgcd | packages-bench
	@$(PYTHON) $(BENCH)/scaling.py $< $(BENCH_FLAGS)
