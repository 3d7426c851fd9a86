# Shortcuts for a checkout. Each sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin
SOURCES := pyproject.toml setup.py $(shell find include csrc -name '*.[ch]')
C_FILES = $(shell find include csrc tests examples benchmarks -name '*.[ch]')
WARNINGS := -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Werror -Iinclude -Icsrc

.PHONY: demo test test-packaging test-portable test-torch wheels benchmark lint
.PRECIOUS: .venv/with-%

demo: .venv/with-clarabel
	$(BIN)/python examples/degenerate.py

test: .venv/with-test
	$(BIN)/python -m pytest -q -n auto

test-packaging: .venv/with-test
	$(BIN)/python -m pytest -q -m packaging

# ARGS="-k arm" chooses a platform.
test-portable: .venv/with-test
	tools/install_debian.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user gcc-mingw-w64-x86-64 wine
	$(BIN)/python -m pytest -q -m portable $(ARGS)

test-torch: .venv/with-test
	$(BIN)/python -m pip install -q --disable-pip-version-check torch==2.13.0
	$(BIN)/python -m pytest -q -m torch

wheels: .venv/with-wheels
	$(BIN)/python tools/build_wheels.py

benchmark: .venv/with-benchmark
	$(BIN)/python benchmarks/compare.py $(ARGS)

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict cro_py benchmarks examples tools setup.py
	$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	find csrc -mindepth 2 -name '*.c' -not -path '*/builds/*' | xargs -P2 -I{} $(BIN)/clang-tidy --quiet {} -- $(WARNINGS)
	ls csrc/builds/double_*.c | xargs -P2 -I{} gcc $(WARNINGS) -O2 -c {} -o /dev/null
	gcc $(WARNINGS) -fsyntax-only csrc/builds/*.c
	clang $(WARNINGS) -fsyntax-only csrc/builds/*.c
	gcc $(WARNINGS) -D_POSIX_C_SOURCE=200809L -Itests/helpers -fsyntax-only tests/helpers/*.c tests/*/test_*.c tests/*/fuzz_*.c examples/*.c benchmarks/*.c

.venv/with-%: $(SOURCES)
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	touch $@
