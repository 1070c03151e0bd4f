# make bench [CASES='a.json b.json'] [RATIO=100] [BENCH_FLAGS='--peers cbc']
# make bench-scaling [BENCH_FLAGS='--base 31 3365 15']
BENCH := tests/bench
RATIO ?= 100

$(BENCH)/node_modules/.package-lock.json: $(BENCH)/package-lock.json
	@command -v npm > /dev/null || .ci/install-packages npm
	cd $(BENCH) && npm ci

.PHONY: bench bench-scaling
bench: $(BUILD)/tgcd $(BENCH)/node_modules/.package-lock.json | packages-bench
	@$(PYTHON) $(BENCH)/bench.py $< $(CASES) --ratio $(RATIO) $(BENCH_FLAGS)

bench-scaling: $(BUILD)/tgcd | packages-bench
	@$(PYTHON) $(BENCH)/scaling.py $< $(BENCH_FLAGS)
