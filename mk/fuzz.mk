# Fuzzing, crashes, coverage and mutants.

FUZZ_SECONDS ?= 60
HEAP_HARNESSES := calls damage mistakes
FUZZERS := $(foreach a,8 16,$(foreach kind,$(HEAP_HARNESSES),build/fuzz/$(kind)-$(a))) \
    $(STANDALONE:%=build/fuzz/%)
REPROS := build/asan-8/repro build/asan-16/repro
HEAP_INPUTS = $(wildcard corpus/calls/* corpus/damage/* corpus/mistakes/* corpus/bugs/*)
export CRASH MUTANT SANITIZE GUIDED HOSTED

# Only the library guides the fuzzer, so that the corpus grows with its paths and not the model's.
# Tracing its comparisons would take half the time, and inputs hold no value that it compares.
GUIDED := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
build/fuzz/library-%.o: $(LIBRARY) | need-clang
	@mkdir -p $(@D)
	@clang $(SANITIZE) $(GUIDED) -DTAGHEAP_ALIGNMENT=$* -c src/tagheap.c -o $@

build/fuzz/entry-%.o: fuzz/libfuzzer.c $(HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) $(SANITIZE) -DHARNESS=$$(echo $* | tr a-z A-Z)_HARNESS -c $< -o $@

define FUZZER_RULE
build/fuzz/$(1)-$(2): build/fuzz/entry-$(1).o build/fuzz/library-$(2).o \
    $$(call sanitized,$(2),$$(HARNESS))
	@clang $$(SANITIZE) -fsanitize=fuzzer $$^ -o $$@
endef
$(foreach a,8 16,$(foreach kind,$(HEAP_HARNESSES),$(eval $(call FUZZER_RULE,$(kind),$(a)))))

build/fuzz/trace: $(TRACE_SOURCES) tools/heap/replay.c build/asan-16/engine-8.o
build/fuzz/dump: tools/heap/dump.c tools/heap/dump_layout.c build/asan-16/engine-8.o build/asan-16/engine-16.o
build/fuzz/regions: ports/tagheap_regions.c $(call sanitized,16,fuzz/model.c fuzz/input.c src/tagheap.c)
$(STANDALONE:%=build/fuzz/%): build/fuzz/%: fuzz/standalone/%.c $(HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) $(SANITIZE) -DTAGHEAP_ALIGNMENT=16 -fsanitize=fuzzer $(filter-out $(HEADERS),$^) -o $@

.PHONY: fuzzers fuzz repro minimize corpus coverage mutants
fuzzers:
	@$(MAKE) -s -j$(JOBS) $(FUZZERS) $(REPROS)

fuzz: fuzzers ## run every fuzz harness for FUZZ_SECONDS (60)
	@fuzz/fuzz.sh $(FUZZ_SECONDS)

repro: fuzzers ## explain CRASH=file, optionally under MUTANT=name; with no CRASH, replay the corpus
	@fuzz/crash.sh repro

minimize: fuzzers ## shrink CRASH=file
	@fuzz/crash.sh minimize

corpus: fuzzers ## add to corpus/ what fuzzing has found that reaches new code
	@fuzz/fuzz.sh merge

# Between them, these two builds take both sides of every compile-time choice.
build/coverage/fast: VARIANT := -O0 -DTAGHEAP_ALIGNMENT=8
build/coverage/small: VARIANT := -Os -DTAGHEAP_ALIGNMENT=16
build/coverage/fast build/coverage/small: fuzz/repro.c $(HARNESS) $(HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) $(VARIANT) -fprofile-instr-generate -fcoverage-mapping \
	    fuzz/repro.c $(HARNESS) src/tagheap.c -o $@

coverage: build/coverage/fast build/coverage/small ## what the corpus alone reaches in src/
	@fuzz/coverage.sh $(HEAP_INPUTS)

mutants: fuzzers ## put each known bug into a copy, and see what catches it (or MUTANT=name)
	@$(MAKE) -s -j$(JOBS) build/asan-16/unit
	@proofs/mutants.sh
