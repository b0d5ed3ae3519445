# Tests, lint, and other processors.

# The harness reads tags and lets ASan watch the library itself, so the heap is not poisoned.
SANITIZE := -g -O2 -fsanitize=address,undefined -fno-sanitize-recover=all -DTAGHEAP_NO_POISON
# .clusterfuzzlite/build.sh replaces SANITIZE, these four and GUIDED.
FUZZ_CC := clang
INSTRUMENT := -fsanitize=fuzzer-no-link
LINK_FUZZER := clang $(SANITIZE)
FUZZ_ENGINE := -fsanitize=fuzzer
FUZZ_MAIN := fuzz/harnesses/heap/libfuzzer.c
REPRO_MAIN := fuzz/harnesses/heap/repro.c
HARNESS_SOURCES := $(filter-out $(FUZZ_MAIN) $(REPRO_MAIN),$(wildcard fuzz/harnesses/heap/*.c fuzz/oracles/*.c fuzz/input/*.c))
STANDALONE := $(basename $(notdir $(wildcard fuzz/harnesses/standalone/*.c)))
UNIT_TESTS := $(wildcard tests/unit/*.c)

TEST_HEADERS := $(HEADERS) $(wildcard fuzz/*/*.h fuzz/*/*/*.h tests/unit/*.h)

# $(call sanitized,alignment,sources)
sanitized = $(patsubst %.c,build/asan-$(1)/%.o,$(2))

# $(call compile,flags)  Says what it is doing, and notes the headers that the object really uses.
define compile
@mkdir -p $(@D) && echo "  compiling $@"
@$(FUZZ_CC) $(HOSTED) -Ifuzz $(SANITIZE) $(1) -MMD -MP -c $< -o $@
endef
-include $(shell find build/asan-8 build/asan-16 build/fuzz/obj -name '*.d' 2>/dev/null)

.PHONY: need-clang check ports lint cross
need-clang:
	@[ "$(FUZZ_CC)" != clang ] || mk/need.sh clang clang-runtime

# Only the library guides the fuzzer, so that the corpus grows with its paths and not the model's.
# Tracing its comparisons would take half the time, and inputs hold no value that it compares.
# The tests link the same object, which is slow to compile.
GUIDED := $(INSTRUMENT) -fno-sanitize-coverage=trace-cmp

define SANITIZED_RULES
build/asan-$(1)/%.o: %.c | need-clang
	$$(call compile,-DTAGHEAP_ALIGNMENT=$(1) $$(if $$(filter src/%,$$<),$$(GUIDED)))

# All of the heap's harnesses but their main, for what links them to another build of the library.
build/asan-$(1)/harness.a: $$(call sanitized,$(1),$$(HARNESS_SOURCES))
	@rm -f $$@ && $$(AR) rcs $$@ $$^

build/asan-$(1)/unit: $$(call sanitized,$(1),src/tagheap.c $$(UNIT_TESTS)) build/asan-$(1)/harness.a
	@clang $$(SANITIZE) $$^ -o $$@

build/asan-$(1)/repro: $$(call sanitized,$(1),src/tagheap.c $$(REPRO_MAIN)) build/asan-$(1)/harness.a
	@clang $$(SANITIZE) $$^ -o $$@
endef
$(foreach alignment,8 16,$(eval $(call SANITIZED_RULES,$(alignment))))

# Unoptimised, these take a tenth of the time to compile.
SANITIZED_ENGINES := build/asan-16/engine-8.o build/asan-16/engine-16.o
$(SANITIZED_ENGINES): build/asan-16/engine-%.o: tools/heap/engine.c | need-clang
	$(call compile,-O0 -DENGINE_ALIGNMENT=$*)

build/asan-16/tests/tools/debug_heap.o: HOSTED += -Itests/freertos
build/asan-16/tagheap: $(call sanitized,16,$(COMMAND_SOURCES))
build/asan-16/tools-unit: $(call sanitized,16,$(wildcard tests/tools/*.c) tests/unit/runner.c tests/unit/fixtures.c \
    $(HEAP_SOURCES) $(DUMP_SOURCES) tools/trace/lines.c)
build/asan-16/tagheap build/asan-16/tools-unit: $(SANITIZED_ENGINES) build/asan-16/src/tagheap.o
	@clang $(SANITIZE) $^ -lm -o $@

check: ## all tests and the corpus, under ASan and UBSan
	@mk/need.sh clang clang-runtime gcc g++ cmake pkg-config sqlite3 git python3 lua-headers cppcheck \
	    valgrind ltrace
	@$(MAKE) -s -j$(JOBS) all drop-ins $(foreach a,8 16,build/asan-$(a)/unit build/asan-$(a)/repro) \
	    build/asan-16/tagheap build/asan-16/tools-unit $(call fuzzers_of,$(HARNESSES)) \
	    build/bench/campaign-8 build/bench/catches-debug build/cortex/bound
	@tests/run.sh

ports: ## run firmware with each port and C library on emulated Cortex-M0, Cortex-M3 and RV32
	@mk/need.sh arm-none-eabi-gcc riscv64-unknown-elf-gcc qemu-system-arm qemu-system-riscv32 \
	    firmware-libraries gdb-multiarch unifdef
	@$(MAKE) -s drop-ins build/tagheap build/cortex/bound
	@tests/run.sh firmware

lint: ## clang-format, clang-tidy, shellcheck, flake8, mypy, the MISRA record, and gcc and clang with -Werror
	@mk/lint.sh $(HOSTED) -Ifuzz

compile_commands.json: always ## for clangd, clang-tidy and editors
	@mk/compile_commands.sh $(HOSTED) -Ifuzz >$@

CROSS := arm-linux-gnueabihf powerpc-linux-gnu
build/%/unit: $(UNIT_TESTS) $(HARNESS_SOURCES) $(TEST_HEADERS)
	@mkdir -p $(@D)
	@$*-gcc $(HOSTED) -Ifuzz -O2 -static $(UNIT_TESTS) $(HARNESS_SOURCES) src/tagheap.c -o $@

build/%/repro: $(REPRO_MAIN) $(HARNESS_SOURCES) $(TEST_HEADERS)
	@mkdir -p $(@D)
	@$*-gcc $(HOSTED) -Ifuzz -O2 -static $(REPRO_MAIN) $(HARNESS_SOURCES) src/tagheap.c -o $@

cross: ## build for Cortex-M and RV32; run the tests and corpus on 32-bit ARM and big-endian PowerPC
	@mk/need.sh arm-none-eabi-gcc $(CROSS:=-gcc) qemu-arm qemu-ppc
	@bench/cortex/footprint.sh
	@$(MAKE) -s -j$(JOBS) $(CROSS:%=build/%/unit) $(CROSS:%=build/%/repro)
	@tests/run.sh qemu-arm:build/arm-linux-gnueabihf qemu-ppc:build/powerpc-linux-gnu
