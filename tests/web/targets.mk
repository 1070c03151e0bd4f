WEB_LINT := .lint/web
WEB_LINT_BIN := $(WEB_LINT)/node_modules/.bin

.PHONY: lint-web format-web
lint: lint-web
format: format-web

$(WEB_LINT)/node_modules/.package-lock.json: $(WEB_LINT)/package-lock.json
	@command -v npm > /dev/null || .ci/install-packages npm
	cd $(WEB_LINT) && npm ci

lint-web: $(WEB_LINT)/node_modules/.package-lock.json
	$(WEB_LINT_BIN)/prettier --log-level warn --check src/web
	$(WEB_LINT_BIN)/eslint --max-warnings 0 --config $(WEB_LINT)/eslint.config.mjs src/web
	$(WEB_LINT_BIN)/tsc --project src/web

format-web: $(WEB_LINT)/node_modules/.package-lock.json
	$(WEB_LINT_BIN)/prettier --log-level warn --write src/web
