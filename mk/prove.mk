# Proofs, and the jobs that run everything.

# Where `make deps` has unpacked the provers, they come before any others, for this project alone.
export PATH := $(CURDIR)/build/provers/bin:$(PATH)
export FUNCTION ONLY PROOF PORT MACHINE ALIGNMENT JOBS

.PHONY: prove smoke gate analyse model walkthrough verify assure new-system
prove: ## prove everything, or FUNCTION=name; also PROOF=contained, MACHINE=x86_32, ALIGNMENT=8
	@mk/need.sh python3 gcc
	@python3 proofs/runner/prove.py

smoke: ## show that no contract is vacuous and no proved code is dead; ONLY=public is quicker
	@mk/need.sh python3 gcc
	@SMOKE=1 python3 proofs/runner/prove.py

gate: ## show that a false hint fails the proofs, and that no stale result passes
	@mk/need.sh provers
	@env -u FUNCTION -u ONLY -u PROOF -u PORT tests/run.sh provers

analyse: export ANALYSED := $(value FILE)
analyse: build/dist/tagheap_eva.c build/dist/tagheap.h ## run Eva on your program: FILE=app.c
	@mk/need.sh frama-c gcc python3
	@python3 tools/eva/analyse.py

model: build/dist/tagheap_eva.c build/dist/tagheap.h ## test Eva's model against the library and seeded bugs
	@mk/need.sh frama-c gcc
	@tests/run.sh eva

walkthrough: ## run the commands of docs/walkthrough.md in a copy
	@mk/need.sh clang clang-runtime provers
	@env -u FUNCTION -u ONLY -u PROOF -u PORT tests/run.sh walkthrough

verify: ## the corpus, a short fuzz run and all proofs, then a summary
	@MAKE="$(MAKE)" mk/verify.sh

assure: ## the long runs: coverage, cross, smoke tests, mutants, all four proofs, and a new Debian 13
	@for target in coverage cross gate smoke mutants; do $(MAKE) $$target || exit; done
	@for machine in x86_32 x86_64; do for alignment in 8 16; do \
	    $(MAKE) prove MACHINE=$$machine ALIGNMENT=$$alignment || exit; done; done
	@$(MAKE) new-system

new-system: ## run the README's commands in a new Debian 13, or RELEASE=bookworm
	@mk/need.sh mmdebstrap
	@mk/new-system.sh $(or $(RELEASE),trixie)
