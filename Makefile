BUILD ?= build
VERSION := 2.0.0

LIBRARIES := jansson libmicrohttpd sqlite3 libsystemd libsodium inih cbc clp libzip expat \
    xlsxwriter
CFLAGS ?= -O2 -g -fstack-protector-strong -D_FORTIFY_SOURCE=2
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wformat=2 -Wvla -Wundef -Wwrite-strings -Wfloat-conversion
# Fused multiply-add would let results differ from one processor to another.
TGCD_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNINGS) -D_GNU_SOURCE \
    -DTGCD_VERSION='"$(VERSION)"' -Iinclude $(LIBRARY_CFLAGS)
# Expanded only in recipes, by when the libraries have been installed.
LIBRARY_CFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES))) \
    -isystem /usr/include/suitesparse
LDLIBS = -Wl,--as-needed $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lamd -lm -pthread

SOURCES := $(filter-out src/cli/main.c,$(sort $(shell find src -name '*.c')))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded_files.o
CHART_JS := /usr/share/javascript/chart.js/chart.min.js
EMBEDDED := $(sort $(shell find schema src -name '*.sql' -o -path 'src/api/openapi/*.json' \
    -o -path 'src/messages/*.json' -o -path 'src/web/*' \( -name '*.html' -o -name '*.css' -o -name '*.js' -o -name '*.svg' \)))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
SANITIZED := $(BUILD)/sanitized
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
PYTHON := /usr/bin/python3 -B

# Use every core unless -j says otherwise, or `clean` would race with the other goals.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

# One short line for each file; `make V=1` shows whole commands.
QUIET := $(if $(V),,@)
announce = @mkdir -p $(@D) $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),,&& echo '$1 $2')

.PHONY: all run test test-unit test-e2e test-sanitized clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:
all: $(BUILD)/tgcd

# `| packages-GROUP` on a rule installs what is missing of that group in .ci/packages.
PACKAGE_GROUPS := $(sort $(shell awk '/^[a-z]/ { print "packages-" $$1 }' .ci/packages))
.PHONY: $(PACKAGE_GROUPS)
$(PACKAGE_GROUPS): packages-%:
	@.ci/install-packages $*

$(BUILD)/%.o: %.c | packages-build
	$(call announce,CC,$<)
	$(QUIET)$(CC) $(TGCD_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/embedded_files.c: src/base/embed.sh $(EMBEDDED) $(wildcard $(CHART_JS)) | packages-build
	$(call announce,EMBED,$@)
	$(QUIET)src/base/embed.sh $(EMBEDDED) src/web/vendor/chart.js=$(CHART_JS) > $@

$(BUILD)/embedded_files.o: $(BUILD)/embedded_files.c
	$(QUIET)$(CC) $(TGCD_CFLAGS) -c $< -o $@

$(BUILD)/libtgcd.a: $(OBJECTS)
	$(QUIET)$(RM) $@
	$(QUIET)$(AR) qcs $@ $^

$(BUILD)/tgcd: $(BUILD)/src/cli/main.o $(BUILD)/libtgcd.a
	$(call announce,LINK,$@)
	$(QUIET)$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/tests/%.o: TGCD_CFLAGS += -Itests
$(UNIT_TESTS:=.o) $(TEST_SUPPORT): | packages-test
$(UNIT_TESTS): $(BUILD)/tests/unit/test_%: $(BUILD)/tests/unit/test_%.o $(TEST_SUPPORT) $(BUILD)/libtgcd.a
	$(call announce,LINK,$@)
	$(QUIET)$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -o $@

PORT ?= 8380
run: $(BUILD)/tgcd | packages-run
	@exec $(PYTHON) examples/run.py $< $(BUILD)/run $(PORT)

test: test-unit test-e2e

# Each program's output is held back until it ends, so that parallel runs do not interleave.
test-unit: $(UNIT_TESTS:=.log)
$(UNIT_TESTS:=.log): %.log: % FORCE
	@$< > $@ 2>&1; status=$$?; cat $@; exit $$status

# A file to a job, as most of them spend their time waiting on a daemon.
E2E ?= test_*
E2E_LOGS := $(patsubst %.py,$(BUILD)/%.log,$(wildcard tests/e2e/$(E2E).py))
test-e2e: $(or $(E2E_LOGS),$(error no file in tests/e2e is named $(E2E).py))
$(E2E_LOGS): $(BUILD)/%.log: %.py $(BUILD)/tgcd FORCE | packages-test
	@mkdir -p $(@D)
	@TGCD=$(abspath $(BUILD)/tgcd) $(PYTHON) -m unittest discover -s $(<D) -p $(<F) > $@ 2>&1; \
	status=$$?; echo $<; cat $@; exit $$status

# Reports go to files, so that one from a daemon's child counts even if no test noticed.
test-sanitized:
	@$(RM) $(SANITIZED)/report.*
	@export ASAN_OPTIONS=log_path=$(abspath $(SANITIZED))/report UBSAN_OPTIONS=print_stacktrace=1; \
	$(MAKE) BUILD=$(SANITIZED) CFLAGS='-O1 -g1 $(SANITIZERS)' test; status=$$?; \
	if cat $(SANITIZED)/report.* 2>/dev/null; then exit 1; fi; exit $$status

clean:
	$(RM) -r $(BUILD)

include .ci/lint.mk debian/install.mk
-include $(wildcard tests/*/targets.mk)
-include $(shell find $(BUILD)/src $(BUILD)/tests $(LINT) -name '*.d' 2>/dev/null)
