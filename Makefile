# Every target installs the tools that it needs, into .tools and node_modules.

PORT ?= 7878
CASES ?= native-prover/tests/fixtures/cases.jsonl
ifeq ($(shell uname),Linux)
TARGETS ?= x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu x86_64-pc-windows-gnu
else
TARGETS ?= $(shell rustc --print host-tuple)
endif
BIN := node_modules/.bin
TARGET := $(or $(CARGO_TARGET_DIR),target)
NODE_MODULES := node_modules/.package-lock.json
PYTHON_LINTERS := .tools/lint/bin/mypy
PYTHON := native-prover/python
MATURIN := .tools/maturin/bin/maturin
WITH_ZIG := PATH="$(CURDIR)/.tools/cross/bin:$$PATH"
MODULE := wasm/js/generated/polycert_bg.wasm
PACKAGE := wasm/dist/index.js
PAGE := web/dist/index.html
SCRIPTS := wasm/js wasm/tests web/src web/tests web/index.html scripts/*.js examples/*.js *.js web/*.js

.PHONY: demo binary page wheel sdist peers test lint format dist benchmark compare check-writers
.PHONY: test-arm test-firefox test-memory test-packages test-platforms

demo: binary page
	$(TARGET)/release/polycert serve --listen 127.0.0.1:$(PORT) --web web/dist

binary:
	cargo build --release --locked --package polycert

page: $(PAGE)

wheel: $(MATURIN)
	rm -rf $(TARGET)/wheels $(PYTHON)/polycert/*.so
	$(MATURIN) build --quiet --release --locked --out $(TARGET)/wheels

sdist: $(MATURIN)
	$(MATURIN) sdist --out $(TARGET)/wheels

# One build serves the Rust tests and the Python module.
test: lint .tools/python/installed
	cargo build --workspace --locked --lib --tests
	cargo test --workspace --locked --tests
	cargo test --workspace --locked --doc
	cp $(TARGET)/debug/libpolycert_python.so $(PYTHON)/polycert/_native.abi3.so
	PYTHONPATH=$(PYTHON) .tools/python/bin/pytest --quiet $(PYTHON)/tests
	scripts/install-chromium.sh
	POLYCERT=$(TARGET)/debug/polycert node --test --test-concurrency=1 wasm/tests/*.test.js web/tests/*.test.js

test-arm:
	scripts/test-on-arm.sh

test-firefox: binary page
	[ -n "$(FIREFOX)" ] || command -v firefox || command -v firefox-esr || scripts/apt-install.sh firefox-esr
	POLYCERT=$(TARGET)/release/polycert node --test web/tests/firefox.js

test-packages: dist
	scripts/test-packages.sh

test-platforms: .tools/cross/installed
	$(WITH_ZIG) scripts/test-platforms.sh $(CASES)

# The tests named here reach every unsafe block of the portable path and of AVX2. Valgrind has no AVX-512.
test-memory:
	command -v valgrind >/dev/null || scripts/apt-install.sh valgrind
	cargo test --locked --package polycert-algebra --lib \
	  --config "target.'cfg(unix)'.runner = 'valgrind --quiet --error-exitcode=1'" -- \
	  runtime:: simd:: threads:: ragged_products products_match_the_definition_on constant_elimination packed_approximant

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

dist: page .tools/cross/installed
	$(WITH_ZIG) scripts/package.sh $(TARGETS)

peers: wheel .tools/peers/installed
	.tools/peers/bin/pip install --quiet --disable-pip-version-check --force-reinstall $(TARGET)/wheels/polycert-*.whl

# Add another peer with PEER='name=command'; docs/performance.md says what the command must do.
benchmark: binary page peers
	cargo build --release --locked --package polycert --example measure
	scripts/install-chromium.sh
	.tools/peers/bin/python scripts/benchmark $(TARGET)/release $(if $(PEER),--peer '$(PEER)') \
	  $(if $(PEER_AVX2),--peer-avx2 '$(PEER_AVX2)') $(if $(ONLY),--only $(ONLY))

compare: binary peers
	.tools/peers/bin/pytest --quiet $(PYTHON)/tests/with_sage.py $(PYTHON)/tests/with_galois.py
	.tools/peers/bin/python scripts/compare_with_sage.py $(TARGET)/release/polycert

check-writers: binary .tools/peers/installed
	command -v gp >/dev/null || scripts/apt-install.sh pari-gp
	.tools/peers/bin/python scripts/check_writers.py $(TARGET)/release/polycert

$(NODE_MODULES): package-lock.json
	npm ci --ignore-scripts --include=dev --no-audit --no-fund

$(MODULE): $(NODE_MODULES) Cargo.lock Cargo.toml scripts/build-wasm.sh scripts/rank-functions.js $(shell find core/src core/verifier/src wasm/src -name '*.rs')
	scripts/build-wasm.sh

$(PACKAGE): $(MODULE) $(wildcard wasm/js/*.ts)
	rm -rf wasm/dist
	$(BIN)/tsc --project wasm
	cp -R wasm/js/generated wasm/dist/

$(PAGE): $(PACKAGE) web/index.html $(wildcard web/*.js web/src/* *.md docs/*.md docs/guides/*)
	$(BIN)/vite build web --logLevel warn

$(PYTHON_LINTERS):
	python3 -m venv .tools/lint
	.tools/lint/bin/pip install --quiet --disable-pip-version-check 'ruff~=0.14.0' 'mypy~=1.18'

$(MATURIN):
	python3 -m venv .tools/maturin
	.tools/maturin/bin/pip install --quiet --disable-pip-version-check 'maturin>=1.9,<2'

.tools/cross/installed:
	python3 -m venv .tools/cross
	.tools/cross/bin/pip install --quiet --disable-pip-version-check 'maturin~=1.16' 'cargo-zigbuild~=0.24.1' 'ziglang~=0.17.1'
	touch $@

.tools/python/installed: $(PYTHON)/tests/requirements.txt
	python3 -m venv .tools/python
	.tools/python/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

.tools/peers/installed: scripts/peers.txt
	python3 -m venv .tools/peers
	.tools/peers/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@
