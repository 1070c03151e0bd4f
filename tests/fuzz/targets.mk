# `make fuzz` runs each tests/fuzz/fuzz_NAME.c in turn under libFuzzer; `make fuzz-NAME` runs one.
# Corpora are kept in $(FUZZ), and an input that fails is left there too.
FUZZ_SECONDS ?= 600
FUZZ := $(BUILD)/fuzz
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

FUZZ_SEEDS_case := tests/data/every-field.json examples/bid-A.json
FUZZ_SEEDS_result := $(FUZZ)/every-field-result.json
FUZZ_SEEDS_forecast := $(wildcard tests/data/forecast-forms/* tests/data/sheets/* \
    tests/data/forecast-exports/*.csv) examples/forecast-A.csv
FUZZ_SEEDS_bid := $(wildcard tests/fuzz/bid-*.csv) examples/bid-A.csv
FUZZ_SEEDS_workbook := $(wildcard tests/data/forecast-exports/*.xlsx) tests/fuzz/workbook-seed.txt
FUZZ_SEEDS_settings := $(wildcard etc/*.conf)
FUZZ_SEEDS_study := $(wildcard tests/fuzz/study-*.json examples/studies/*.json)
FUZZ_SEEDS_target := tests/fuzz/target-seed.txt

.PHONY: fuzz $(FUZZ_NAMES:%=fuzz-%)
fuzz:
	@for name in $(FUZZ_NAMES); do $(MAKE) fuzz-$$name || exit 1; done

fuzz-result: $(FUZZ_SEEDS_result)
$(FUZZ_SEEDS_result): $(BUILD)/tgcd tests/data/every-field.json
	@mkdir -p $(@D)
	$< clear tests/data/every-field.json > $@

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: | packages-fuzz
	@$(MAKE) BUILD=$(FUZZ) CC=clang CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link' \
	    $(FUZZ)/tests/fuzz/fuzz_$*
	@mkdir -p $(FUZZ)/corpus/$* && cp $(FUZZ_SEEDS_$*) $(FUZZ)/corpus/$*
	$(FUZZ)/tests/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -timeout=20 \
	    -artifact_prefix=$(FUZZ)/$*- -print_final_stats=1 \
	    $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(FUZZ)/corpus/$*

$(addprefix $(BUILD)/tests/fuzz/fuzz_,case result study): $(BUILD)/tests/fuzz/json_mutator.o
$(addprefix $(BUILD)/tests/fuzz/fuzz_,forecast bid workbook): $(BUILD)/tests/fuzz/spreadsheet.o
$(FUZZ_NAMES:%=$(BUILD)/tests/fuzz/fuzz_%): %: %.o $(BUILD)/tests/fuzz/fuzz.o $(BUILD)/libtgcd.a
	$(call announce,LINK,$@)
	$(QUIET)$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(LDLIBS) -o $@
