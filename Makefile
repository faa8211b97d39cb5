# Every target installs the tools that it needs, into .tools and node_modules.

PORT ?= 7878
BIN := node_modules/.bin
TARGET := $(or $(CARGO_TARGET_DIR),target)
NODE_MODULES := node_modules/.package-lock.json
PYTHON_LINTERS := .tools/lint/bin/mypy
MODULE := wasm/js/generated/polycert_bg.wasm
PACKAGE := wasm/dist/index.js
PAGE := web/dist/index.html
SCRIPTS := wasm/js wasm/tests web/src web/tests web/index.html scripts/*.js examples/*.js *.js web/*.js

.PHONY: demo binary page test lint format dist benchmark compare check-writers test-arm

demo: binary page
	$(TARGET)/release/polycert serve --listen 127.0.0.1:$(PORT) --web web/dist

binary:
	cargo build --release --locked --package polycert

page: $(PAGE)

test: lint
	cargo test --workspace --locked --tests
	cargo test --workspace --locked --doc
	scripts/install-chromium.sh
	POLYCERT=$(TARGET)/debug/polycert node --test --test-concurrency=1 wasm/tests/*.test.js web/tests/*.test.js

test-arm:
	scripts/test-on-arm.sh

lint: page $(PYTHON_LINTERS)
	cargo fmt --all --check
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET) --all-targets --locked -- --deny warnings
	cargo clippy --workspace --all-targets --locked -- --deny warnings
	$(BIN)/prettier --log-level warn --check $(SCRIPTS)
	$(BIN)/eslint --max-warnings 0 .
	$(BIN)/tsc --project web
	.tools/lint/bin/ruff format --check --quiet
	.tools/lint/bin/ruff check --quiet
	.tools/lint/bin/mypy

format: $(NODE_MODULES) $(PYTHON_LINTERS)
	cargo fmt --all
	cargo fmt --manifest-path fuzz/Cargo.toml
	$(BIN)/prettier --log-level warn --write $(SCRIPTS)
	.tools/lint/bin/ruff format --quiet

dist: binary page
	scripts/package.sh $(TARGET)/release/polycert

# Add another peer with PEER='name=command'; docs/performance.md says what the command must do.
benchmark: binary page .tools/peers/installed
	cargo build --release --locked --package polycert --example measure
	scripts/install-chromium.sh
	.tools/peers/bin/python scripts/benchmark $(TARGET)/release $(if $(PEER),--peer '$(PEER)')

compare: binary .tools/peers/installed
	.tools/peers/bin/python scripts/compare_with_sage.py $(TARGET)/release/polycert

check-writers: binary .tools/peers/installed
	command -v gp >/dev/null || scripts/apt-install.sh pari-gp
	.tools/peers/bin/python scripts/check_writers.py $(TARGET)/release/polycert

$(NODE_MODULES): package-lock.json
	npm ci --ignore-scripts --include=dev --no-audit --no-fund

$(MODULE): $(NODE_MODULES) Cargo.lock Cargo.toml scripts/build-wasm.sh $(shell find core/src core/verifier/src wasm/src -name '*.rs')
	scripts/build-wasm.sh

$(PACKAGE): $(MODULE) $(wildcard wasm/js/*.ts)
	rm -rf wasm/dist
	$(BIN)/tsc --project wasm
	cp -R wasm/js/generated wasm/dist/

$(PAGE): $(PACKAGE) web/index.html $(wildcard web/src/*)
	$(BIN)/vite build web --logLevel warn

$(PYTHON_LINTERS):
	python3 -m venv .tools/lint
	.tools/lint/bin/pip install --quiet --disable-pip-version-check 'ruff~=0.14.0' 'mypy~=1.18'

.tools/peers/installed: scripts/peers.txt
	python3 -m venv .tools/peers
	.tools/peers/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@
