# Proofs, and the jobs that run everything.

export FUNCTION PROOF PORT MACHINE ALIGNMENT JOBS

.PHONY: prove smoke gate analyse model verify assure
prove: ## prove everything, or FUNCTION=name; also PROOF=contained, MACHINE=x86_32, ALIGNMENT=8
	@proofs/prove.sh

smoke: ## show that no contract is vacuous and no proved code is dead
	@SMOKE=1 proofs/prove.sh

gate: ## show that a false hint fails the proofs
	@mk/need.sh frama-c why3 z3 cvc5
	@env -u FUNCTION -u PROOF tests/run.sh gate

# Make would expand FILE on its way to the script.
unexport FILE
analyse: export ANALYSED := $(value FILE)
analyse: build/dist/tagheap_eva.c build/dist/tagheap.h ## run Eva on your program: FILE=app.c
	@mk/need.sh frama-c gcc
	@tools/eva/analyse.sh

model: build/dist/tagheap_eva.c build/dist/tagheap.h ## test Eva's model against the library and seeded bugs
	@mk/need.sh frama-c gcc
	@tests/run.sh model

verify: ## the corpus, a short fuzz run and all proofs, then a summary
	@MAKE="$(MAKE)" mk/verify.sh

assure: ## the long runs: coverage, cross, smoke tests, mutants, and proofs for all four configurations
	@for target in coverage cross gate smoke mutants; do $(MAKE) $$target || exit; done
	@for machine in x86_32 x86_64; do for alignment in 8 16; do \
	    $(MAKE) prove MACHINE=$$machine ALIGNMENT=$$alignment || exit; done; done
