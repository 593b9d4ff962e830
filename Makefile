# A thin front for CMake. Each target first installs the Debian packages that it lacks.

CORES := $(shell nproc)
WERROR ?= OFF
PREFIX ?= /usr/local
MAKEFLAGS += --no-print-directory

# $(call configure,FOLDER,OPTIONS), and so on
configure = cmake -S . -B build/$(1) --log-level=WARNING -DAMPELAGO_WERROR=$(WERROR) -DCMAKE_RULE_MESSAGES=OFF $(2)
compile = $(call configure,$(1),$(2)) && cmake --build build/$(1) --parallel $(CORES)
run_tests = ctest --test-dir build/$(1) --output-on-failure --no-tests=error --parallel $(CORES) $(2)
sanitized = -DBUILD_TESTING=ON -DCMAKE_BUILD_TYPE=Debug -DAMPELAGO_SANITIZE=$(1)
COMMA := ,

.PHONY: all demo test test-asan test-tsan fuzz test-system soak lint bench ablation bench-islands bench-service bench-scaling package install clean

all:
	@scripts/packages build
	@echo "Building Ampelago in build/release"
	@$(call compile,release,-DBUILD_TESTING=OFF)

demo: all
	build/release/bin/ampelago solve examples/demo.json --time 10s -o build/demo-plan.json -o build/demo-plan.html

test:
	@scripts/packages build test
	@$(call compile,release,-DBUILD_TESTING=ON)
	$(call run_tests,release)

test-asan:
	@scripts/packages build test
	@$(call compile,asan,$(call sanitized,address$(COMMA)undefined))
	$(call run_tests,asan)

test-tsan:
	@scripts/packages build test
	@$(call compile,tsan,$(call sanitized,thread))
	$(call run_tests,tsan,--label-regex threaded)

# A short seeded run of each fuzzer, or with FUZZ_SECONDS a long one. FUZZERS picks among them.
fuzz:
	@scripts/packages build test fuzz
	@$(call configure,fuzz,$(call sanitized,address$(COMMA)undefined$(COMMA)fuzzer-no-link) -DCMAKE_C_COMPILER=clang)
	@cmake --build build/fuzz --parallel $(CORES) --target fuzzers
	scripts/fuzz build/fuzz $(FUZZ_SECONDS)

system_tests = cd tests/system && PYTHONPATH=../e2e PATH="/usr/bin:$$PATH:/usr/sbin" python3 -B -m unittest -v

# Needs root.
test-system: all package
	@scripts/packages test system
	$(system_tests) $(ONLY)

soak: all
	@scripts/packages test
	$(system_tests) soak

lint:
	@scripts/packages build test lint
	@$(call configure,lint,-DBUILD_TESTING=ON -DCMAKE_BUILD_TYPE=Debug)
	scripts/lint build/lint

# See docs/benchmarks.md. The values go through the environment, so that a pattern needs no second quoting.
SET ?= evrptw
DATA ?= .
SEEDS ?= 1
ISLANDS ?= 2
PEER_TIMES ?= 1
VARIANTS ?= 16,16:none,1x16
export SET DATA ONLY SEEDS ISLANDS OPTIONS PEER MEASURE PROBLEM
bench_options = --data "$$DATA" --only="$$ONLY" --seeds "$$SEEDS" --islands "$$ISLANDS" --options="$$OPTIONS" \
	$(if $(TIME),--time "$(TIME)")
bench: all
	@scripts/packages bench $(if $(PEER),plot)
	@PATH="/usr/bin:$$PATH" python3 -B bench/bench.py "$$SET" $(bench_options) --peer="$$PEER" --peer-times "$(PEER_TIMES)"

ablation: all
	@scripts/packages bench
	@python3 -B bench/ablation.py $(bench_options)

bench-islands: all
	@scripts/packages bench plot
	@PATH="/usr/bin:$$PATH" python3 -B bench/islands.py "$$SET" $(bench_options) --variants "$(VARIANTS)"

bench-service: all
	@scripts/packages bench
	@python3 -B bench/service.py

bench-scaling: all
	@scripts/packages bench
	@PATH="/usr/bin:$$PATH" python3 -B bench/scaling.py "$$MEASURE" "$$PROBLEM" $(if $(TIME),--seconds "$(TIME:s=)")

package:
	@scripts/packages build package
	packaging/build-deb

install: all
	cmake --install build/release --prefix "$(PREFIX)"

clean:
	rm -rf build
