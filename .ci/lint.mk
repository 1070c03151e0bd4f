# `make lint`. Each C file has a stamp, so that a second run checks only what changed.
LINT := $(BUILD)/lint
C_FILES := $(sort $(shell find src include tests -name '*.[ch]'))
SCRIPT_FOLDERS := $(wildcard .ci debian examples src tests)
SHELL_FILES = $(shell grep -rlE '^.!/(usr/)?bin/(env )?(ba)?sh$$' $(SCRIPT_FOLDERS))
PYTHON_FILES = $(shell find $(SCRIPT_FOLDERS) -name '*.py')
TYPED_PYTHON_FILES = $(filter-out tests/%,$(PYTHON_FILES))
LINT_CFLAGS = $(TGCD_CFLAGS) -Itests

.PHONY: lint lint-c lint-shell lint-python format
lint: lint-shell lint-python lint-c
lint-c: $(C_FILES:%=$(LINT)/%.ok)

$(LINT)/%.h.ok: %.h .clang-format | packages-build packages-lint
	@mkdir -p $(@D)
	@clang-format --dry-run --Werror $<
	@touch $@

# Some of gcc's warnings come only from its optimiser, hence a full compilation.
$(LINT)/%.c.ok: %.c .clang-format .clang-tidy | packages-build packages-lint
	$(call announce,LINT,$<)
	@clang-format --dry-run --Werror $<
	@$(CC) $(LINT_CFLAGS) -O2 -D_FORTIFY_SOURCE=2 -Werror -MMD -MP -MT $@ -MF $@.d -S $< -o /dev/null
	@clang-tidy --quiet $< -- $(LINT_CFLAGS) -fno-caret-diagnostics
	@touch $@

lint-shell: | packages-lint
	shellcheck $(SHELL_FILES)

lint-python: | packages-lint
	/usr/bin/python3 -m flake8 $(SCRIPT_FOLDERS)
	$(if $(TYPED_PYTHON_FILES),/usr/bin/python3 -m mypy --cache-dir $(LINT)/mypy $(TYPED_PYTHON_FILES))

format: | packages-lint
	clang-format -i $(C_FILES)
