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

# These are the drop-ins as firmware gets them, with no flag but those that the name stands for.
NAMES_nano := --specs=nano.specs
NAMES_newlib :=
NAMES_sbrk := $(NAMES_nano) build/dist/tagheap_malloc.c
NAMES_array := $(NAMES_sbrk) -DTAGHEAP_HEAP_BYTES=16777216
NAMES_kernel := $(NAMES_nano) build/dist/heap_tagheap.c -Itests/freertos -DSTAND_IN_IS_SILENT \
    -DconfigTOTAL_HEAP_SIZE=16777216 -DTAKE=pvPortMalloc -DGIVE=vPortFree
NAMES_banks := $(NAMES_array) -DTAGHEAP_BANKS
NAMES_wipe := $(NAMES_array) -DTAGHEAP_WIPE
NAMES_debug := $(NAMES_array) -DTAGHEAP_DEBUG
NAMES_frames := $(NAMES_debug) -DTAGHEAP_DEBUG_FRAMES=4 -funwind-tables --specs=nosys.specs
NAMES_joined := $(filter-out -DTAKE=% -DGIVE=%,$(NAMES_kernel)) -DTAGHEAP_FREERTOS_MALLOC
NAMES_bounded-array := $(NAMES_array) -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT \
    -DRETRY_HOOK=tagheap_libc_out_of_memory
NAMES_bounded-kernel := $(NAMES_kernel) -DTAGHEAP_ONLY_POLICY=TAGHEAP_BOUNDED_FIT \
    -DRETRY_HOOK=tagheap_freertos_out_of_memory -DTAGHEAP_FREERTOS_MAX_REGIONS=1

SMALL_HEAPS := 512 4096 32768
$(foreach size,$(SMALL_HEAPS),$(eval NAMES_nano-$(size) := $(NAMES_nano) -DBREAK_LIMIT=$(size)) \
    $(eval NAMES_sbrk-$(size) := $(NAMES_sbrk) -DBREAK_LIMIT=$(size)) \
    $(eval NAMES_array-$(size) := $(NAMES_sbrk) -DTAGHEAP_HEAP_BYTES=$(size)))

build/cortex/names-%.elf: bench/cortex/names.c bench/cortex/image.ld build/dist/tagheap_malloc.c \
    build/dist/heap_tagheap.c
	@mk/need.sh arm-none-eabi-gcc firmware-libraries && mkdir -p $(@D)
	@$(CORTEX_M4) -Os -fno-builtin-malloc -fno-builtin-free -ffunction-sections -fdata-sections \
	    -nostartfiles -Wl,--gc-sections,-e,0,--no-warn-rwx-segments -T bench/cortex/image.ld $< \
	    $(NAMES_$*) -o $@

build/cortex/%.bin: build/cortex/%.elf
	@arm-none-eabi-objcopy -O binary $< $@

build/cortex/count: bench/cortex/count.c $(TRACE_SOURCES) $(HEADERS)
	@mk/need.sh unicorn-headers && mkdir -p $(@D)
	@$(CC) $(HOSTED) $(WARNINGS) -O2 $(filter-out $(HEADERS),$^) -lunicorn -o $@

build/cortex/bound: bench/cortex/bound.c
	@mkdir -p $(@D)
	@cc $(HOSTED) $(WARNINGS) -O2 $< -o $@

.PHONY: compare instructions bound
FIRMWARE_TRACES := tls json packets script
count_by_trace = $< --by-trace "$(2)" build/cortex/names-$(1).bin $(FIRMWARE_TRACES:%=bench/firmware/%.rep)
COMPARED := nano newlib sbrk array kernel $(foreach size,$(SMALL_HEAPS),nano-$(size) sbrk-$(size) array-$(size))
compare: build/cortex/count $(COMPARED:%=build/cortex/names-%.bin) ## the drop-ins beside newlib's allocators
	@printf 'Instructions on Cortex-M4, -Os: the mean for a malloc and a free, and the longest call\n%-34s' ""
	@printf ' %14s' $(FIRMWARE_TRACES) && echo
	@$(call count_by_trace,nano,newlib-nano's malloc)
	@$(call count_by_trace,newlib,newlib's malloc)
	@$(call count_by_trace,sbrk,tagheap_malloc.c)
	@$(call count_by_trace,array,the same with TAGHEAP_HEAP_BYTES)
	@$(call count_by_trace,kernel,heap_tagheap.c)
	@printf '\n%-34s %8s %8s %8s\n' "Bytes that can be used" "in one" "in 16s" "in 100s"
	@for size in $(SMALL_HEAPS); do for name in nano sbrk array; do \
	    $< --usable "$$name, of $$size" build/cortex/names-$$name-$$size.bin || exit; done; done

count_names = $< "$(2)" build/cortex/names-$(1).bin "$$TRACES"/*.rep
instructions: build/cortex/count $(foreach name,nano newlib sbrk array banks wipe debug frames kernel joined,build/cortex/names-$(name).bin) \
    $(foreach level,Os O2,$(POLICIES:%=build/cortex/m4-%-$(level).bin))
	@printf 'Instructions on Cortex-M4, -Os, through the names that firmware calls\n'
	@printf '%-34s %6s %11s %8s %10s %8s\n' "" bytes "alloc: mean" longest "free: mean" longest
	@$(call count_names,nano,newlib-nano's malloc)
	@$(call count_names,newlib,newlib's malloc)
	@$(call count_names,sbrk,tagheap_malloc.c)
	@$(call count_names,array,the same with TAGHEAP_HEAP_BYTES)
	@$(call count_names,banks,  and TAGHEAP_BANKS)
	@$(call count_names,wipe,  and TAGHEAP_WIPE)
	@$(call count_names,debug,  and TAGHEAP_DEBUG)
	@$(call count_names,frames,    and TAGHEAP_DEBUG_FRAMES=4)
	@$(call count_names,kernel,heap_tagheap.c)
	@$(call count_names,joined,  and TAGHEAP_FREERTOS_MALLOC)
	@for level in Os O2; do \
	    printf '\nInstructions on Cortex-M4, -%s, each policy built alone\n' $$level; \
	    printf '%-12s %6s %11s %8s %10s %8s %10s\n' "" bytes "alloc: mean" longest "free: mean" \
	        longest "when full"; \
	    for policy in $(POLICIES); do \
	        $< $$policy build/cortex/m4-$$policy-$$level.bin "$$TRACES"/*.rep || exit; \
	    done; \
	done

BOUNDED := $(foreach cpu,m4 rv32,$(foreach level,Os O2,build/cortex/$(cpu)-bounded-$(level).elf))
bound_names = arm-none-eabi-objdump -d --no-show-raw-insn build/cortex/names-bounded-$(1).elf | $<
bound: build/cortex/bound $(BOUNDED) $(foreach name,array kernel,build/cortex/names-bounded-$(name).elf) ## the longest path through bounded fit's machine code
	@echo "tagheap_malloc.c on a static array: any call after the first, up to a hook"
	@$(call bound_names,array) -start_fixed_memory -tagheap_libc_fault -tagheap_libc_out_of_memory malloc free
	@echo "the same: a request served at once"
	@$(call bound_names,array) -alloc_slow_path -end_call malloc
	@echo "heap_tagheap.c with room for one region: a request served at once, and a free that is accepted"
	@$(call bound_names,kernel) -alloc_slow_path -end_call pvPortMalloc vPortFree
	@for image in $(BOUNDED); do \
	    case $$image in */m4-*) tools=arm-none-eabi ;; *) tools=riscv64-unknown-elf ;; esac; \
	    echo "$$(basename $$image .elf), $$tools-gcc $$($$tools-gcc -dumpversion)"; \
	    $$tools-objdump -d --no-show-raw-insn $$image | $< tagheap_alloc tagheap_free || exit; \
	done
