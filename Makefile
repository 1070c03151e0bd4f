BUILD ?= build
VERSION := 1.0.0

LIBRARIES := jansson libmicrohttpd sqlite3 libsystemd libsodium inih cbc clp
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
    -Wformat=2 -Wvla -Wundef -Wwrite-strings -Wfloat-conversion
# Fused multiply-add would let results differ from one processor to another.
TGCD_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNINGS) -D_GNU_SOURCE \
    -DTGCD_VERSION='"$(VERSION)"' -Iinclude $(LIBRARY_CFLAGS)
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES)))
LDLIBS := -Wl,--as-needed $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lm -pthread

SOURCES := $(filter-out src/cli/main.c,$(sort $(shell find src -name '*.c')))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(BUILD)/embedded_files.o
CHART_JS := /usr/share/javascript/chart.js/chart.min.js
EMBEDDED := $(sort $(shell find schema src -name '*.sql' -o -name openapi.json \
    -o -path 'src/web/*' \( -name '*.html' -o -name '*.css' -o -name '*.js' -o -name '*.svg' \)))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))

.PHONY: all test test-unit test-e2e clean
.SECONDARY:
all: $(BUILD)/tgcd

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(TGCD_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/embedded_files.c: src/base/embed.sh $(EMBEDDED) $(CHART_JS)
	@mkdir -p $(@D)
	src/base/embed.sh $(EMBEDDED) src/web/vendor/chart.js=$(CHART_JS) > $@

$(BUILD)/embedded_files.o: $(BUILD)/embedded_files.c
	$(CC) $(TGCD_CFLAGS) -c $< -o $@

$(BUILD)/libtgcd.a: $(OBJECTS)
	$(RM) $@
	$(AR) qcs $@ $^

$(BUILD)/tgcd: $(BUILD)/src/cli/main.o $(BUILD)/libtgcd.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/tests/%.o: TGCD_CFLAGS += -Itests
$(BUILD)/tests/unit/test_%: $(BUILD)/tests/unit/test_%.o $(TEST_SUPPORT) $(BUILD)/libtgcd.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -o $@

test: test-unit test-e2e

test-unit: $(UNIT_TESTS)
	@for test in $^; do $$test || exit 1; done

test-e2e: $(BUILD)/tgcd
	TGCD=$(abspath $<) /usr/bin/python3 -B -m unittest discover -s tests/e2e

clean:
	$(RM) -r $(BUILD)

-include $(wildcard tests/*/targets.mk)
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
