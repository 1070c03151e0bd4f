# make bench-study [STUDY_CASE=day.json] [STUDY_SPEC=spec.json]
STUDY_CASE ?= examples/four-provinces.json
STUDY_SPEC ?= examples/studies/quota-penalty-grid.json

.PHONY: bench-study
bench-study: $(BUILD)/tgcd
	@$(PYTHON) tests/study/bench_study.py $< $(STUDY_CASE) $(STUDY_SPEC)
