# `make lint`. Each C file has a stamp, so that a second run checks only what changed.
LINT := $(BUILD)/lint
OWN_FILES := $(sort $(shell find .ci debian examples include src tests \
    -name node_modules -prune -o -type f -print))
C_FILES := $(filter %.c %.h,$(OWN_FILES))
SHELL_FILES = $(shell grep -lE '^.!/(usr/)?bin/(env )?(ba)?sh$$' $(OWN_FILES))
PYTHON_FILES = $(filter %.py,$(OWN_FILES))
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
	$(PYTHON) -m flake8 $(PYTHON_FILES)
	$(PYTHON) -m mypy --cache-dir $(LINT)/mypy $(TYPED_PYTHON_FILES)

format: | packages-lint
	clang-format -i $(C_FILES)
