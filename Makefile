GO ?= go
# Installing keeps to the MPI that an earlier "make MPICC=…" has named.
ifneq ($(filter install dist,$(MAKECMDGOALS)),)
-include bin/mpicc.mk
endif
# The compiler wrapper of the MPI to build against. Empty builds without MPI.
MPICC ?= $(shell echo '$(HASH)include <mpi.h>' | mpicc -E -x c /dev/stdin >/dev/null 2>&1 && echo mpicc)
PREFIX ?= /usr/local
RANKS ?= 4
# SHORT= has every conformance case in each scheme under mpirun, and all tests under the race detector.
SHORT ?= -short
GOLANGCI_LINT := v2.15.0
LIBRARIES := python-duckdb python-igraph networkx pandas pyarrow pydot

COMMIT := $(shell git describe --always --dirty 2>/dev/null || echo unknown)
# Every node reads the binary at launch. Stack traces and profiles do without DWARF, which is a fifth of it.
LDFLAGS := -w -X graphmeter/internal/run.Commit=$(COMMIT)
UNOPTIMISED := -N -l -dwarf=false
export GOFLAGS += -buildvcs=false
# The first two keep cgo out of the standard library, so that another MPI rebuilds only what uses it.
# The last leaves out the plot library's formats that we do not write.
PLAIN := netgo,osusergo,minimal
# Only comm/mpi has a file that these leave out.
ALL_TAGS := $(PLAIN),mpi,cluster,browser,interchange
# Go's cache knows a compiler by its name, which a site's MPIs all share.
WITH_MPI = $(if $(MPICC),CC="$(MPICC)" CGO_CPPFLAGS="$(CGO_CPPFLAGS) -DGM_MPI=$(firstword $(shell $(MPICC) -show 2>&1 | cksum))")
TAGS = $(PLAIN)$(if $(MPICC),$(COMMA)mpi$(COMMA)mpicc)
COMMA := ,
HASH := \#
# Vetting is left to lint.
TEST = $(GO) test -vet=off -timeout 30m
# Returning memory to the system and faulting it back in would be a third of the property tests' time.
KEEP_MEMORY := GOGC=400 GORACE=clear_shadow_mmap_threshold=100000000
TEST_MPI = $(WITH_MPI) $(TEST) -tags $(TAGS)
# Open MPI refuses root, and more ranks than cores, unless it is told.
MPI_ENV := OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
	OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
THREADED := ./comm/local ./internal/fragment/dynamic ./internal/machine/par ./kernels ./spmd/...
LINTER := bin/golangci-lint-$(GOLANGCI_LINT)
SCRIPTS = .ci/run benchmarks/forecast benchmarks/simgrid $(wildcard scripts/* jobscripts/*)
PYTHON = $(wildcard internal/bench/platforms/*.py)
# A target that may have just installed MPI goes on in a make of its own, which finds it.
AGAIN = $(MAKE) --no-print-directory

.PHONY: build install uninstall dist run run-eight test test-mpi test-mpich test-report test-interchange test-shaped test-slurm test-install \
	bench-large-message bench-soak lint linter clean

build:
	@test -n "$(MPICC)" || echo "No mpicc found (Debian: libopenmpi-dev openmpi-bin); building without MPI." >&2
	$(WITH_MPI) $(GO) build -tags $(TAGS) -ldflags "$(LDFLAGS)" -o bin/graphmeter ./cmd/graphmeter
	@$(if $(filter command line,$(origin MPICC)),echo 'MPICC ?= $(MPICC)' >bin/mpicc.mk)

bin/man: build
	mkdir -p $@ && $(GO) run -tags $(PLAIN) -ldflags "$(LDFLAGS)" ./internal/cli/manpages $@

install: bin/man
	scripts/install "$(DESTDIR)$(PREFIX)"

uninstall:
	scripts/install --remove "$(DESTDIR)$(PREFIX)"

dist: bin/man
	scripts/dist dist

run:
	@scripts/ensure-packages mpi || echo "Going on with ranks inside one process." >&2
	@$(AGAIN) run-eight

run-eight: build
	bin/graphmeter gen S6-Std -o bin/S6-Std.txt
	$(if $(MPICC),$(MPI_ENV) mpirun -np $(RANKS) bin/graphmeter run all bin/S6-Std.txt,bin/graphmeter run all bin/S6-Std.txt --ranks $(RANKS))

test:
	@scripts/ensure-packages mpi
	$(KEEP_MEMORY) $(if $(SHORT),,GRAPHMETER_WHOLE_MATRIX=1) $(TEST) -tags $(PLAIN) ./...
	$(KEEP_MEMORY) $(TEST) -tags $(PLAIN) -race $(if $(SHORT),$(SHORT) $(THREADED),./...)
	@$(AGAIN) test-mpi

test-mpi:
	$(TEST_MPI) $(SHORT) -parallel 4 -skip '^Test(Commands|Conformance)$$' ./comm/mpi ./cmd/... ./examples

test-mpich: MPICC = mpicc.mpich
test-mpich:
	@scripts/ensure-packages mpi mpich
	MPIRUN=mpirun.mpich $(TEST_MPI) $(SHORT) -run 'Contract|FailsAlone|ConformanceUnderMPI|Launcher' ./comm/mpi ./cmd/...

test-report:
	@scripts/ensure-packages browser
	$(TEST) -tags $(PLAIN),browser -run Browser ./internal/bench/report

# This trades files with other implementations. Debian has neither DuckDB nor pyarrow.
bin/python/bin/python:
	micromamba create --quiet --yes --prefix $(CURDIR)/bin/python --override-channels --channel conda-forge $(LIBRARIES)

test-interchange: bin/python/bin/python
	$(TEST) -tags $(PLAIN),interchange -count=1 -run TestInterchange ./cmd/...

test-install:
	@scripts/ensure-packages mpi packaging
	scripts/try-install

# These two need root.
test-shaped: MPICC = mpicc
test-shaped:
	@scripts/ensure-packages mpi network
	$(TEST_MPI),cluster -count=1 -run TestShapedCluster ./cmd/...

test-slurm: MPICC = mpicc
test-slurm:
	@scripts/ensure-packages mpi network slurm
	$(GO) mod download # there is no network beside that Slurm
	$(WITH_MPI) scripts/with-slurm $(TEST) -tags $(TAGS),cluster -count=1 -run TestSlurm ./cmd/...

# This needs 12 GiB.
bench-large-message:
	$(TEST_MPI) -run - -bench LargeMessage -benchtime 1x -v ./benchmarks

bench-soak:
	$(TEST_MPI) -run - -bench Soak -benchtime 1x -v ./benchmarks

lint: linter
	@scripts/ensure-packages mpi pkg-config shellcheck python-linters
	$(GO) build -tags $(PLAIN) ./...
	GOARCH=arm64 $(GO) build '-gcflags=all=$(UNOPTIMISED)' ./kernels ./internal/files/formats
	$(GO) vet -tags $(ALL_TAGS) ./... && $(GO) vet -tags $(PLAIN) ./comm/mpi
	$(LINTER) run --build-tags $(ALL_TAGS) && $(LINTER) run --build-tags $(PLAIN) ./comm/mpi
	shellcheck $(SCRIPTS)
	flake8 --max-line-length 120 $(PYTHON)
	mypy --strict --cache-dir bin/mypy $(PYTHON)

linter: $(LINTER)

$(LINTER):
	GOBIN="$(CURDIR)/bin" $(GO) install -tags $(PLAIN) '-gcflags=all=$(UNOPTIMISED)' -gcflags=std= -ldflags=-s \
		github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT)
	mv bin/golangci-lint $@

clean:
	rm -rf bin dist
