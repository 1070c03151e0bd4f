WEB_LINT := .lint/web
WEB_LINT_BIN := $(WEB_LINT)/node_modules/.bin

.PHONY: lint-messages lint-web format-web test-web screenshot
lint: lint-web lint-messages
format: format-web

$(WEB_LINT)/node_modules/.package-lock.json: $(WEB_LINT)/package-lock.json
	@command -v npm > /dev/null || .ci/install-packages npm
	cd $(WEB_LINT) && npm ci

lint-web: $(WEB_LINT)/node_modules/.package-lock.json
	$(WEB_LINT_BIN)/prettier --log-level warn --check src/web src/messages/*.json src/api/openapi
	$(WEB_LINT_BIN)/eslint --max-warnings 0 --config $(WEB_LINT)/eslint.config.mjs src/web
	$(WEB_LINT_BIN)/tsc --project src/web

lint-messages: | packages-lint
	$(PYTHON) tests/web/check_messages.py

format-web: $(WEB_LINT)/node_modules/.package-lock.json
	$(WEB_LINT_BIN)/prettier --log-level warn --write src/web src/messages/*.json src/api/openapi

test-web: $(BUILD)/tgcd | packages-test
	TGCD=$(abspath $<) $(PYTHON) -m unittest discover -s tests/e2e -p 'test_web_*.py'

screenshot: $(BUILD)/tgcd | packages-test
	TGCD=$(abspath $<) PYTHONPATH=tests/e2e $(PYTHON) tests/web/screenshot.py docs/screenshot.png
