# Tests, lint, and other processors.

# The harness reads tags and lets ASan watch the library itself, so the heap is not poisoned.
SANITIZE := -g -O2 -fsanitize=address,undefined -fno-sanitize-recover=all -DTAGHEAP_NO_POISON
HARNESS := $(filter-out fuzz/libfuzzer.c fuzz/repro.c,$(wildcard fuzz/*.c))
STANDALONE := $(basename $(notdir $(wildcard fuzz/standalone/*.c)))
UNIT_TESTS := $(wildcard tests/*.c)

# $(call sanitized,alignment,sources)
sanitized = $(patsubst %.c,build/asan-$(1)/%.o,$(2))

.PHONY: need-clang check ports lint cross
need-clang:
	@mk/need.sh clang clang-runtime

define SANITIZED_RULES
build/asan-$(1)/%.o: %.c $$(HEADERS) | need-clang
	@mkdir -p $$(@D)
	@clang $$(HOSTED) $$(SANITIZE) -DTAGHEAP_ALIGNMENT=$(1) -c $$< -o $$@

build/asan-$(1)/unit: $$(call sanitized,$(1),$$(UNIT_TESTS) $$(HARNESS) src/tagheap.c)
	@clang $$(SANITIZE) $$^ -o $$@

build/asan-$(1)/repro: $$(call sanitized,$(1),fuzz/repro.c $$(HARNESS) src/tagheap.c)
	@clang $$(SANITIZE) $$^ -o $$@
endef
$(foreach alignment,8 16,$(eval $(call SANITIZED_RULES,$(alignment))))

build/asan-16/engine-%.o: tools/heap/engine.c $(HEADERS) | need-clang
	@mkdir -p $(@D)
	@clang $(HOSTED) $(SANITIZE) -DENGINE_ALIGNMENT=$* -c $< -o $@

build/asan-16/tagheap: build/asan-16/engine-8.o build/asan-16/engine-16.o \
    $(call sanitized,16,$(COMMAND_SOURCES) src/tagheap.c)
	@clang $(SANITIZE) $^ -lm -o $@

build/asan-16/sizing: build/asan-16/engine-8.o build/asan-16/engine-16.o $(call sanitized,16, \
    $(wildcard tests/sizing/*.c) tests/runner.c tests/fixtures.c $(TRACE_SOURCES) $(HEAP_SOURCES) src/tagheap.c)
	@clang $(SANITIZE) $^ -lm -o $@

check: ## all tests and the corpus, under ASan and UBSan
	@mk/need.sh clang clang-runtime gcc g++ cmake pkg-config sqlite3 git python3 lua-headers cppcheck \
	    valgrind ltrace
	@$(MAKE) -s -j$(JOBS) all drop-ins $(foreach a,8 16,build/asan-$(a)/unit build/asan-$(a)/repro) \
	    build/asan-16/tagheap build/asan-16/sizing $(STANDALONE:%=build/fuzz/%) build/bench/campaign-8 build/cortex/bound
	@tests/run.sh

ports: ## run firmware with each port and C library on emulated Cortex-M0, Cortex-M3 and RV32
	@mk/need.sh arm-none-eabi-gcc riscv64-unknown-elf-gcc qemu-system-arm qemu-system-riscv32 \
	    firmware-libraries gdb-multiarch
	@$(MAKE) -s drop-ins build/tagheap
	@tests/run.sh ports

lint: ## clang-format, clang-tidy, shellcheck, the MISRA record, and gcc and clang with -Werror
	@mk/lint.sh $(HOSTED)

CROSS := arm-linux-gnueabihf powerpc-linux-gnu
build/%/unit: $(UNIT_TESTS) $(HARNESS) $(HEADERS)
	@mkdir -p $(@D)
	@$*-gcc $(HOSTED) -O2 -static $(UNIT_TESTS) $(HARNESS) src/tagheap.c -o $@

build/%/repro: fuzz/repro.c $(HARNESS) $(HEADERS)
	@mkdir -p $(@D)
	@$*-gcc $(HOSTED) -O2 -static fuzz/repro.c $(HARNESS) src/tagheap.c -o $@

cross: ## build for Cortex-M and RV32; run the tests and corpus on 32-bit ARM and big-endian PowerPC
	@mk/need.sh arm-none-eabi-gcc $(CROSS:=-gcc) qemu-arm qemu-ppc
	@bench/cortex/footprint.sh
	@$(MAKE) -s -j$(JOBS) $(CROSS:%=build/%/unit) $(CROSS:%=build/%/repro)
	@tests/run.sh qemu-arm:build/arm-linux-gnueabihf qemu-ppc:build/powerpc-linux-gnu
