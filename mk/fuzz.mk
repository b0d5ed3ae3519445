# Fuzzing, crashes, coverage and mutants.

FUZZ_SECONDS ?= 60
HEAP_HARNESSES := calls damage mistakes
FUZZERS := $(foreach a,8 16,$(foreach kind,$(HEAP_HARNESSES),build/fuzz/$(kind)-$(a))) \
    $(STANDALONE:%=build/fuzz/%)
REPROS := build/asan-8/repro build/asan-16/repro
HEAP_INPUTS = $(wildcard corpus/calls/* corpus/damage/* corpus/mistakes/* corpus/bugs/*)
export CRASH MUTANT SANITIZE GUIDED HOSTED

$(HEAP_HARNESSES:%=build/fuzz/obj/entry-%.o): build/fuzz/obj/entry-%.o: $(FUZZ_MAIN) | need-clang
	$(call compile,-DHARNESS=$$(echo $* | tr a-z A-Z)_HARNESS)

define FUZZER_RULE
build/fuzz/$(1)-$(2): $$(call sanitized,$(2),src/tagheap.c) build/fuzz/obj/entry-$(1).o build/asan-$(2)/harness.a
	@clang $$(SANITIZE) -fsanitize=fuzzer $$^ -o $$@
endef
$(foreach a,8 16,$(foreach kind,$(HEAP_HARNESSES),$(eval $(call FUZZER_RULE,$(kind),$(a)))))

# A standalone harness is guided by these objects.
export STAND_INS := -Itests/newlib -Itests/freertos
guiding = $(patsubst %.c,build/fuzz/obj/%.o,$(1))
build/fuzz/obj/%.o: %.c | need-clang
	$(call compile,-DTAGHEAP_ALIGNMENT=16 -fsanitize=fuzzer-no-link)

build/fuzz/trace: $(call guiding,$(TRACE_SOURCES) tools/heap/replay.c) build/asan-16/engine-8.o
build/fuzz/dump: $(call guiding,$(DUMP_SOURCES) tools/trace/lines.c) $(SANITIZED_ENGINES) build/asan-16/src/tagheap.o
build/fuzz/regions: $(call guiding,ports/tagheap_regions.c) \
    $(call sanitized,16,fuzz/oracles/model.c fuzz/input/input.c src/tagheap.c)

# A drop-in's harness, and all that it drives, is built with the options that its file defines.
PORT_HARNESSES := $(filter malloc% kernel%,$(STANDALONE))
options_of = $$(sed -n 's/^.define \([A-Za-z_]*\) \([A-Z0-9_]*\)$$/-D\1=\2/p' fuzz/harnesses/standalone/$(1).c)
define PORT_HARNESS_RULES
build/fuzz/obj/$(1)/%.o: fuzz/harnesses/%.c fuzz/harnesses/standalone/$(1).c | need-clang
	$$(call compile,-fsanitize=fuzzer-no-link $$(STAND_INS) $$(call options_of,$(1)))

build/fuzz/$(1): build/asan-16/fuzz/input/input.o $(patsubst %,build/fuzz/obj/$(1)/%.o,standalone/$(1) \
    ports/drive ports/options ports/newlib ports/$(firstword $(subst _, ,$(1)))_port)
	@clang $$(SANITIZE) -fsanitize=fuzzer $$^ -o $$@
endef
$(foreach name,$(PORT_HARNESSES),$(eval $(call PORT_HARNESS_RULES,$(name))))

$(patsubst %,build/fuzz/%,$(filter-out $(PORT_HARNESSES),$(STANDALONE))): build/fuzz/%: build/fuzz/obj/fuzz/harnesses/standalone/%.o
	@clang $(SANITIZE) -fsanitize=fuzzer $^ -o $@

.PHONY: fuzzers fuzz repro minimize corpus coverage mutants
fuzzers:
	@$(MAKE) -s -j$(JOBS) $(FUZZERS) $(REPROS)

fuzz: fuzzers ## run every fuzz harness for FUZZ_SECONDS (60)
	@fuzz/scripts/fuzz.sh $(FUZZ_SECONDS)

repro: fuzzers ## explain CRASH=file, optionally under MUTANT=name; with no CRASH, replay the corpus
	@fuzz/scripts/crash.sh repro

minimize: fuzzers ## shrink CRASH=file
	@fuzz/scripts/crash.sh minimize

corpus: fuzzers ## add to corpus/ what fuzzing has found that reaches new code
	@fuzz/scripts/fuzz.sh merge

# Between them, these two builds take both sides of every compile-time choice.
build/coverage/fast: VARIANT := -O0 -DTAGHEAP_ALIGNMENT=8
build/coverage/small: VARIANT := -Os -DTAGHEAP_ALIGNMENT=16
build/coverage/fast build/coverage/small: $(REPRO_MAIN) $(HARNESS) $(TEST_HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) -Ifuzz $(VARIANT) -fprofile-instr-generate -fcoverage-mapping \
	    $(REPRO_MAIN) $(HARNESS) src/tagheap.c -o $@

coverage: build/coverage/fast build/coverage/small ## what the corpus alone reaches in src/
	@fuzz/scripts/coverage.sh $(HEAP_INPUTS)

mutants: fuzzers ## put each known bug into a copy, and see what catches it (or MUTANT=name)
	@$(MAKE) -s -j$(JOBS) build/asan-16/unit
	@proofs/mutants.sh
