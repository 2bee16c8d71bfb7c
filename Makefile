PYTHON ?= python3
BOARD ?= pico
DIST := dist
BIN := .venv/bin
READY := .venv/.installed
STUBS := build/stubs/.installed
SIGNALK := tests/signalk/node_modules/.package-lock.json
PIP_INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=8
# These take hours, so one that fails does not stop the rest.
run_each = @failed=; for name in $(basename $(notdir $(wildcard tests/$(1)/[!_]*))); do \
	echo "$$name"; $(BIN)/python -m "tests.$(1).$$name" || failed="$$failed $$name"; done; \
	test -z "$$failed" || { echo "Failed:$$failed"; exit 1; }

.PHONY: drawings screens help setup sim demo image flash release test lint micropython test-micropython test-extra test-all bench bench-long soak clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-17s %s\n", $$1, $$2}' Makefile

setup: $(READY) ## Install seacall and its tools in .venv

sim: $(READY) ## Open the simulator in a browser
	$(BIN)/seacall sim

demo: $(READY) ## Show one ship's distress alert received by another
	$(BIN)/seacall sim examples/distress.toml

image: $(READY) ## Build build/seacall-pico.uf2 (BOARD=pico2 for a Pico 2)
	@mkdir -p build
	$(BIN)/seacall image --board $(BOARD) --output build/seacall-$(BOARD).uf2

flash: $(READY) ## Put seacall on the Pico that is plugged in, and set it up
	$(BIN)/seacall flash

release: $(READY) ## Build the wheel, the boards' images, their notices and checksums in dist/
	mkdir -p "$(DIST)"
	cd "$(DIST)" && rm -f SHA256SUMS seacall-*.whl seacall-*.uf2 seacall-*.txt
	$(BIN)/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$(DIST)" .
	cd "$(DIST)" && "$(abspath $(BIN))/seacall" image --board pico
	cd "$(DIST)" && "$(abspath $(BIN))/seacall" image --board pico2
	cd "$(DIST)" && "$(abspath $(BIN))/seacall" image --pins pico2
	cd "$(DIST)" && "$(abspath $(BIN))/python" -m seacall_host.build.notices
	cd "$(DIST)" && sha256sum seacall-*.whl seacall-*.uf2 seacall-*.txt > SHA256SUMS

test: $(READY) ## Run the tests that need nothing but Python
	$(PYTEST)

lint: $(READY) $(STUBS) ## Check style, format, imports and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/mypy --config-file tests/on_micropython/mypy.ini firmware boards/common \
		boards/pico/seacall_pico boards/portable

micropython: $(READY) ## Build build/micropython32 (needs Debian and gcc-multilib)
	$(BIN)/python -m tests.on_micropython.build

test-micropython: micropython ## Run the firmware's tests on 32-bit MicroPython
	$(PYTEST) -m peer tests/on_micropython tests/test_portability.py

test-extra: micropython $(SIGNALK) ## Run the slow tests, and those that need ../shared or other programs
	$(PYTEST) -m 'shared or peer or slow'

test-all: micropython $(SIGNALK) ## Run every test
	$(PYTEST) -m ''

screens: $(READY) ## Take the screens' snapshots again, and draw the manual's pictures from them
	SEACALL_TAKE_SCREENS=1 $(BIN)/pytest tests/host_tools/operations tests/host_tools/telex
	$(BIN)/python -m tests.figures.screens
	$(BIN)/python -m tests.figures.states

drawings: $(READY) ## Redraw the schematic and the parts list in docs/
	cd boards/pico && ../../$(BIN)/python -m hardware

bench: $(READY) ## Run each benchmark in tests/benchmarks/
	$(call run_each,benchmarks)

bench-long: $(READY) ## Count the receiver's false and wrong calls at length
	$(BIN)/python -m tests.benchmarks.sensitivity --long

soak: micropython ## Run each long version of the reliability tests in tests/soak/
	$(call run_each,soak)

clean: ## Remove builds and caches, but not .venv
	rm -rf build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find . -name .venv -prune -o -name __pycache__ -prune -exec rm -rf {} +

# Debian's Python has no ensurepip unless python3-venv is installed; its own pip can stand in.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("seacall needs Python 3.11")'
	if $(PYTHON) -c 'import ensurepip' 2>/dev/null; then $(PYTHON) -m venv .venv; \
	else $(PYTHON) -m venv --without-pip .venv && $(PYTHON) -m pip --python $(BIN)/python install pip; fi

$(READY): pyproject.toml | $(BIN)/pip
	$(PIP_INSTALL) --editable '.[dev]'
	@touch $@

$(STUBS): tests/on_micropython/stubs.txt | $(BIN)/pip
	rm -rf $(@D)
	$(PIP_INSTALL) --target $(@D) --requirement $<
	@touch $@

$(SIGNALK): tests/signalk/package-lock.json
	cd $(<D) && npm ci --ignore-scripts --omit=optional --no-audit --no-fund
