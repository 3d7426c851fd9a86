# Shortcuts for a checkout. Each sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin
LIBRARY = MAKEFLAGS= make -s -j$(shell getconf _NPROCESSORS_ONLN) -f tools/library.mk
PIP_INSTALL := -m pip install -q --disable-pip-version-check --no-compile
INSTALL := $(BIN)/python $(PIP_INSTALL)
TOOL_TESTS := $(wildcard tests/tools/test_*.py)
NEWEST_ONLY := %pypsa.py %skfolio.py
C_FILES = $(shell find include csrc tests examples benchmarks -name '*.[ch]')
WARNINGS := -std=c11 -Wall -Wextra -Wpedantic -Wshadow -Werror -Iinclude -Icsrc

.PHONY: library release-library demo coverage stress test test-long test-julia test-benchmarks test-packaging test-portable test-tools test-newest-tools test-torch wheels benchmark lint
.PRECIOUS: .venv/with-%

demo:
	@$(MAKE) -s -j2 library .venv/with-clarabel
	$(BIN)/python examples/degenerate.py

# ARGS="-k saddle" or ARGS=tests/formats chooses some.
test:
	@$(MAKE) -s -j2 library .venv/with-test
	$(BIN)/python -m pytest -q -n auto $(ARGS)

# With the library's assertions. ARGS="40000" is the full run.
stress: .venv/with-test
	$(LIBRARY) FLAVOUR=checked BUILDS="double_32 double_64"
	CRO_LIBRARY=$(CURDIR)/build/checked/libcro.so $(BIN)/python tests/stress.py $(or $(ARGS),500)

# Lines and branches, of the Python and of the C.
coverage: .venv/with-test,coverage
	$(LIBRARY) FLAVOUR=coverage
	find build/coverage -name '*.gcda' -delete
	CRO_LIBRARY=$(CURDIR)/build/coverage/libcro.so $(BIN)/python -m pytest -q -n auto -m "not (julia or packaging or portable or torch or benchmarks)" --cov=cro_py --cov-branch --cov-report=term-missing:skip-covered
	$(BIN)/gcovr build/coverage --filter csrc --merge-mode-functions=separate --merge-lines  --gcov-ignore-parse-errors=negative_hits.warn_once_per_file --txt --print-summary

test-long: library .venv/with-test
	$(BIN)/python -m pytest -q -n auto -m long $(ARGS)

# It needs julia on the PATH. conda-forge has it.
test-julia: library .venv/with-test
	$(BIN)/python -m pytest -q -m julia

test-packaging: library .venv/with-test
	$(BIN)/python -m pytest -q -m packaging

test-tools: library .venv/with-test .venv/with-tools
	$(BIN)/python -m pytest -q $(filter-out $(NEWEST_ONLY),$(TOOL_TESTS)) $(ARGS)

# The newest release of each tool, on the newest Python that is installed.
test-newest-tools: library .venv-newest/installed
	.venv-newest/bin/python -m pytest -q $(filter-out %cobra.py,$(TOOL_TESTS)) $(ARGS)

.venv-newest/installed: pyproject.toml
	$$(tools/newest_python.sh) -m venv --clear .venv-newest
	CRO_LIBRARY=later .venv-newest/bin/python $(PIP_INSTALL) -e ".[newest-tools]"
	touch $@

test-benchmarks: library .venv/with-test .venv/with-benchmark
	$(BIN)/python -m pytest -q -m benchmarks

# ARGS="-k arm" chooses a platform.
test-portable: library .venv/with-test
	tools/install_debian.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user gcc-mingw-w64-x86-64 wine
	$(BIN)/python -m pytest -q -m portable $(ARGS)

test-torch: library .venv/with-test
	$(INSTALL) torch==2.13.0
	$(BIN)/python -m pytest -q -m torch

wheels: .venv/with-wheels
	$(BIN)/python tools/build_wheels.py

benchmark: .venv/with-benchmark release-library
	$(BIN)/python benchmarks/compare.py $(ARGS)

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict cro_py benchmarks examples tools setup.py
	@$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	find csrc -mindepth 2 -name '*.c' -not -path '*/builds/*' | xargs -P2 -I{} $(BIN)/clang-tidy --quiet {} -- $(WARNINGS) -D_POSIX_C_SOURCE=200809L
	ls csrc/builds/double_*.c | xargs -P2 -I{} gcc $(WARNINGS) -O2 -c {} -o /dev/null
	gcc $(WARNINGS) -fsyntax-only csrc/builds/*.c
	clang $(WARNINGS) -fsyntax-only csrc/builds/*.c
	gcc $(WARNINGS) -D_POSIX_C_SOURCE=200809L -Itests/helpers -fsyntax-only tests/helpers/*.c tests/*/test_*.c tests/*/fuzz_*.c examples/*.c benchmarks/*.c

release-library: | .venv
	$(INSTALL) --no-deps -e .

ifeq ($(shell uname),Linux)
library:
	@$(LIBRARY)
	@rm -f cro_py/libcro.so; cp build/plain/libcro.so cro_py/
.venv/with-%: export CRO_LIBRARY = later
else
library: release-library
endif

.venv:
	$(PYTHON) -m venv .venv

.venv/with-%: pyproject.toml | .venv
	$(INSTALL) -e ".[$*]"
	touch $@
