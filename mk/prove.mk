# Proofs, and the jobs that run everything.

export FUNCTION PROOF MACHINE ALIGNMENT JOBS

.PHONY: prove smoke verify assure
prove: ## prove everything, or FUNCTION=name; also MACHINE=x86_32, ALIGNMENT=8
	@proofs/prove.sh

smoke: ## show that no contract is vacuous and no proved code is dead
	@SMOKE=1 proofs/prove.sh

verify: ## the corpus, a short fuzz run and all proofs, then a summary
	@MAKE="$(MAKE)" tools/verify.sh

assure: ## the long runs: proofs for all four configurations, smoke tests, mutants, coverage, cross
	@for machine in x86_64 x86_32; do for alignment in 16 8; do \
	    $(MAKE) prove MACHINE=$$machine ALIGNMENT=$$alignment || exit; done; done
	@for target in smoke mutants coverage cross; do $(MAKE) $$target || exit; done
