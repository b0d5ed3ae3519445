# The library on microcontrollers: instruction counts, and the bound on them.

POLICIES := first best worst segregated bounded
CORTEX_M4 := arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb
RV32 := riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -misa-spec=2.2
IMAGE_SOURCES := bench/cortex/image.c bench/cortex/image.ld $(LIBRARY)

# The stem is a policy and a level, such as bounded-Os.
IMAGE_FLAGS = -$(word 2,$(subst -, ,$*)) -ffreestanding -nostdlib -ffunction-sections -Isrc \
    -DTAGHEAP_ONLY_POLICY=TAGHEAP_$$(echo $(word 1,$(subst -, ,$*)) | tr a-z A-Z)_FIT \
    -Wl,--gc-sections,-e,0 -T bench/cortex/image.ld bench/cortex/image.c src/tagheap.c -lgcc

build/cortex/m4-%.elf: $(IMAGE_SOURCES)
	@mk/need.sh arm-none-eabi-gcc && mkdir -p $(@D)
	@$(CORTEX_M4) $(IMAGE_FLAGS) -o $@

build/cortex/rv32-%.elf: $(IMAGE_SOURCES)
	@mk/need.sh riscv64-unknown-elf-gcc && mkdir -p $(@D)
	@$(RV32) $(IMAGE_FLAGS) -o $@

build/cortex/%.bin: build/cortex/%.elf
	@arm-none-eabi-objcopy -O binary $< $@

build/cortex/count: bench/cortex/count.c $(TRACE_SOURCES) $(HEADERS)
	@mk/need.sh unicorn-headers && mkdir -p $(@D)
	@$(CC) $(HOSTED) $(WARNINGS) -O2 $(filter-out $(HEADERS),$^) -lunicorn -o $@

build/cortex/bound: bench/cortex/bound.c
	@mkdir -p $(@D)
	@$(CC) $(HOSTED) $(WARNINGS) -O2 $< -o $@

.PHONY: instructions bound
instructions: build/cortex/count \
    $(foreach level,Os O2,$(POLICIES:%=build/cortex/m4-%-$(level).bin))
	@for level in Os O2; do \
	    printf '\nInstructions on Cortex-M4, -%s, each policy built alone\n' $$level; \
	    printf '%-12s %6s %11s %8s %10s %8s %10s\n' "" bytes "alloc: mean" longest "free: mean" \
	        longest "when full"; \
	    for policy in $(POLICIES); do \
	        $< $$policy build/cortex/m4-$$policy-$$level.bin "$$TRACES"/*.rep || exit; \
	    done; \
	done

BOUNDED := $(foreach cpu,m4 rv32,$(foreach level,Os O2,build/cortex/$(cpu)-bounded-$(level).elf))
bound: build/cortex/bound $(BOUNDED) ## the longest path through bounded fit's machine code
	@for image in $(filter %.elf,$^); do \
	    case $$image in */m4-*) tools=arm-none-eabi ;; *) tools=riscv64-unknown-elf ;; esac; \
	    echo "$$(basename $$image .elf), $$tools-gcc $$($$tools-gcc -dumpversion)"; \
	    $$tools-objdump -d --no-show-raw-insn $$image | $< tagheap_alloc tagheap_free || exit; \
	done
