OPTIMISER_OBJECTS := $(addprefix $(BUILD)/tests/optimiser/,functions.o rivals.o)
FIRST_SEED ?= 1

$(BUILD)/tests/optimiser/table3: $(BUILD)/tests/optimiser/table3.o $(OPTIMISER_OBJECTS) $(BUILD)/libtgcd.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

.PHONY: bench-optimiser
bench-optimiser: $(BUILD)/tests/optimiser/table3
	@$< $(FIRST_SEED)
