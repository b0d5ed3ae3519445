# Fuzzing, crashes, coverage and mutants.

HEAP_HARNESSES := calls damage mistakes
HARNESSES := $(HEAP_HARNESSES) $(STANDALONE)
fuzzers_of = $(foreach name,$(filter $(1),$(HEAP_HARNESSES)),build/fuzz/$(name)-16 build/fuzz/$(name)-8) \
    $(addprefix build/fuzz/,$(filter $(1),$(STANDALONE)))
CHOSEN = $(or $(HARNESS),$(HARNESSES))
REPROS = $(if $(filter $(CHOSEN),$(HEAP_HARNESSES)),build/asan-8/repro build/asan-16/repro)
export CRASH MUTANT HARNESS FUZZ_SECONDS SANITIZE GUIDED HOSTED

$(HEAP_HARNESSES:%=build/fuzz/obj/entry-%.o): build/fuzz/obj/entry-%.o: $(FUZZ_MAIN) | need-clang
	$(call compile,-DHARNESS=$$(echo $* | tr a-z A-Z)_HARNESS)

define FUZZER_RULE
build/fuzz/$(1)-$(2): $$(call sanitized,$(2),src/tagheap.c) build/fuzz/obj/entry-$(1).o build/asan-$(2)/harness.a
	@$$(LINK_FUZZER) $$^ $$(FUZZ_ENGINE) -o $$@
endef
$(foreach a,8 16,$(foreach kind,$(HEAP_HARNESSES),$(eval $(call FUZZER_RULE,$(kind),$(a)))))

# A standalone harness is guided by these objects.
export STAND_INS := -Itests/newlib -Itests/freertos
guiding = $(patsubst %.c,build/fuzz/obj/%.o,$(1))
build/fuzz/obj/%.o: %.c | need-clang
	$(call compile,-DTAGHEAP_ALIGNMENT=16 $(INSTRUMENT))

$(STANDALONE:%=build/fuzz/%): build/asan-16/fuzz/oracles/listing.o
build/fuzz/trace: $(call guiding,$(TRACE_SOURCES) tools/heap/replay.c) build/asan-16/engine-8.o
build/fuzz/dump: $(call guiding,$(DUMP_SOURCES) tools/trace/lines.c) $(SANITIZED_ENGINES) build/asan-16/src/tagheap.o
build/fuzz/regions: $(call guiding,ports/tagheap_regions.c) \
    $(call sanitized,16,fuzz/oracles/model.c fuzz/input/input.c src/tagheap.c)

# A drop-in's harness, and all that it drives, is built with the options that its file defines.
PORT_HARNESSES := $(filter malloc% kernel% names%,$(STANDALONE))
driver_of = $(if $(filter names%,$(1)),ports/every_name ports/small_system,ports/drive ports/options ports/program)
port_of = ports/$(firstword $(subst _, ,$(1)))_port
COUNT_LINES := -fprofile-instr-generate -fcoverage-mapping
options_of = $$(sed -n 's/^.define \([A-Za-z_]*\) \([A-Z0-9_]*\)$$/-D\1=\2/p' fuzz/harnesses/standalone/$(1).c)
define PORT_HARNESS_RULES
build/fuzz/obj/$(1)/%.o: fuzz/harnesses/%.c fuzz/harnesses/standalone/$(1).c | need-clang
	$$(call compile,$$(INSTRUMENT) $$(STAND_INS) $$(call options_of,$(1)))

build/fuzz/obj/$(1)/counted.o: fuzz/harnesses/$(call port_of,$(1)).c fuzz/harnesses/standalone/$(1).c | need-clang
	$$(call compile,-O0 $$(COUNT_LINES) $$(STAND_INS) $$(call options_of,$(1)))

build/fuzz/$(1) build/coverage/$(1): build/asan-16/fuzz/input/input.o build/asan-16/fuzz/oracles/listing.o \
    $(patsubst %,build/fuzz/obj/$(1)/%.o,standalone/$(1) $(call driver_of,$(1)) ports/newlib)

build/fuzz/$(1): build/fuzz/obj/$(1)/$(call port_of,$(1)).o
	@$$(LINK_FUZZER) $$^ $$(FUZZ_ENGINE) -o $$@

build/coverage/$(1): build/fuzz/obj/$(1)/counted.o
	@mkdir -p $$(@D) && $$(LINK_FUZZER) $$(COUNT_LINES) $$^ $$(FUZZ_ENGINE) -o $$@
endef
$(foreach name,$(PORT_HARNESSES),$(eval $(call PORT_HARNESS_RULES,$(name))))

$(patsubst %,build/fuzz/%,$(filter-out $(PORT_HARNESSES),$(STANDALONE))): build/fuzz/%: build/fuzz/obj/fuzz/harnesses/standalone/%.o
	@$(LINK_FUZZER) $^ $(FUZZ_ENGINE) -o $@

.PHONY: fuzzers fuzz-targets fuzz repro minimize corpus coverage mutants
fuzzers:
	@$(MAKE) -s -j$(JOBS) need-clang $(call fuzzers_of,$(CHOSEN)) $(REPROS)

# For a fuzzing service: each fuzzer, and its corpus as a zip, in the folder OUT.
fuzz-targets: $(call fuzzers_of,$(HARNESSES))
	@cp $^ "$(OUT)"
	@for fuzzer in $(^F); do \
	    python3 -m zipfile -c "$(OUT)/$${fuzzer}_seed_corpus.zip" corpus/$${fuzzer%-*} corpus/bugs || exit; done

fuzz: fuzzers ## run every fuzz harness, or HARNESS=name on every core, for FUZZ_SECONDS (60)
	@python3 fuzz/scripts/fuzz.py

repro: fuzzers ## explain CRASH=file, optionally under MUTANT=name; with no CRASH, replay the corpus
	@python3 fuzz/scripts/crash.py repro

minimize: fuzzers ## shrink CRASH=file
	@python3 fuzz/scripts/crash.py minimize

corpus: fuzzers ## add to corpus/ what fuzzing has found that reaches new code
	@python3 fuzz/scripts/fuzz.py merge

# Between them, these two builds take both sides of every compile-time choice.
build/coverage/fast: VARIANT := -O0 -DTAGHEAP_ALIGNMENT=8
build/coverage/small: VARIANT := -Os -DTAGHEAP_ALIGNMENT=16
build/coverage/fast build/coverage/small: $(REPRO_MAIN) $(HARNESS_SOURCES) $(TEST_HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) -Ifuzz $(VARIANT) $(COUNT_LINES) \
	    $(REPRO_MAIN) $(HARNESS_SOURCES) src/tagheap.c -o $@

coverage: ## what the corpus alone reaches in src/ and ports/
	@mk/need.sh llvm-profdata llvm-cov python3
	@$(MAKE) -s -j$(JOBS) $(addprefix build/coverage/,fast small $(PORT_HARNESSES))
	@python3 fuzz/scripts/coverage.py $(PORT_HARNESSES)

mutants: fuzzers ## put each known bug into a copy, and see what catches it (or MUTANT=name)
	@$(MAKE) -s -j$(JOBS) build/asan-16/unit
	@proofs/mutants.sh
