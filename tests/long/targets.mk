LONG_ENV = TGCD=$(abspath $(BUILD)/tgcd) PYTHONPATH=tests/e2e

.PHONY: test-long bench-http

test-long: $(BUILD)/tgcd | packages-run
	$(LONG_ENV) $(PYTHON) -m unittest discover -s tests/long

bench-http: $(BUILD)/tgcd | packages-wrk
	@$(LONG_ENV) $(PYTHON) tests/long/bench_http.py
