# Benchmarks.

TRACES ?= bench/traces
export TRACES

build/bench/replay: bench/replay.c bench/contenders.c bench/contenders.h $(TRACE_SOURCES) $(HEAP_SOURCES) $(ENGINES) \
    build/libtagheap.a $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(HOSTED) $(WARNINGS) $(CFLAGS) $(filter-out $(HEADERS) %.h,$^) -ldl -lm -o $@

build/bench/scaling: bench/scaling.c build/libtagheap.a
	@mkdir -p $(@D)
	$(CC) $(HOSTED) $(WARNINGS) $(CFLAGS) $^ -o $@

build/bench/campaign-%: bench/campaign.c $(HEADERS)
	@mkdir -p $(@D)
	@$(CC) $(HOSTED) $(WARNINGS) -O2 -DTAGHEAP_ALIGNMENT=$* $< src/tagheap.c -o $@

build/bench/catches-debug: OPTIONS := -DTAGHEAP_DEBUG
build/bench/catches-%: bench/catches.c build/dist/heap_tagheap.c
	@mkdir -p $(@D)
	@$(CC) $(HOSTED) $(WARNINGS) -O2 -DTAGHEAP_ALIGNMENT=8 -Itests/freertos -DSTAND_IN_IS_SILENT \
	    -DconfigTOTAL_HEAP_SIZE=65536 $(OPTIONS) $^ -o $@

.PHONY: campaign
campaign: $(addprefix build/bench/,campaign-8 campaign-16 catches-release catches-debug) ## what ordinary mistakes lead to, and which are reported
	@for alignment in 8 16; do build/bench/campaign-$$alignment 8000 || exit; done
	@for kind in release debug; do build/bench/catches-$$kind $$kind 2000 || exit; done

# jemalloc needs room for its thread-local data to be loaded with dlopen.
.PHONY: bench
bench: build/bench/replay build/bench/scaling ## instructions, time, memory and code size, on TRACES=dir
	@$(MAKE) -s compare instructions
	@echo && bench/cortex/footprint.sh
	@GLIBC_TUNABLES=glibc.rtld.optional_static_tls=65536 build/bench/replay "$$TRACES"/*.rep
	@echo && bench/scaling.sh
	@echo && $(MAKE) -s campaign
