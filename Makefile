# `make help` lists the targets. All output goes under build/.

# Make expands what it exports, and these must reach their scripts as typed. Make 4.4 exports
# to $(shell) too, so this line comes first.
unexport FILE DROP_IN OPTIONS

CFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Wconversion
VERSION := $(shell sed -n 's/^\#define TAGHEAP_VERSION "\(.*\)"/\1/p' src/tagheap.h)
LIBRARY := src/tagheap.c src/tagheap.h $(wildcard src/*/*.h)
HEADERS := $(LIBRARY) $(wildcard ports/*.h ports/*/*.h tools/*.h tools/*/*.h)
HOSTED := -std=gnu11 -D_GNU_SOURCE -Isrc -Iports -Itools
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
export PYTHONDONTWRITEBYTECODE := 1
MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

TRACE_SOURCES := $(wildcard tools/trace/*.c)
HEAP_SOURCES := $(filter-out %/engine.c,$(wildcard tools/heap/*.c))
DUMP_SOURCES := $(wildcard tools/dump/*.c)
COMMAND_SOURCES := $(wildcard tools/command/*.c) $(TRACE_SOURCES) $(HEAP_SOURCES) $(DUMP_SOURCES)
ENGINES := build/obj/engine-8.o build/obj/engine-16.o
TOOLS := build/tagheap build/libtagheap-preload.so

.PHONY: all always help deps clean
all: build/libtagheap.a ## the library; on GNU/Linux also the command and the preload library
ifneq ($(shell $(CC) -dM -E -include limits.h -x c /dev/null 2>/dev/null | grep __GLIBC__),)
all: $(TOOLS)
endif

# Rewritten only when the flags change, so that a change rebuilds.
export BUILD_FLAGS := $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
build/flags: always
	@mkdir -p $(@D)
	@printf '%s\n' "$$BUILD_FLAGS" | cmp -s - $@ || printf '%s\n' "$$BUILD_FLAGS" >$@

build/obj/tagheap.o: $(LIBRARY) build/flags
	@mkdir -p $(@D)
	$(CC) -std=c11 $(WARNINGS) -ffunction-sections $(CPPFLAGS) $(CFLAGS) -c src/tagheap.c -o $@

build/libtagheap.a: build/obj/tagheap.o
	$(AR) rcs $@ $^

build/obj/engine-%.o: tools/heap/engine.c $(HEADERS) build/flags
	@mkdir -p $(@D)
	$(CC) $(HOSTED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -DENGINE_ALIGNMENT=$* -c $< -o $@

build/tagheap: $(COMMAND_SOURCES) $(ENGINES) build/libtagheap.a $(HEADERS)
	$(CC) $(HOSTED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(filter-out $(HEADERS),$^) -lm -o $@

# malloc must give 16, whatever alignment the library itself was asked for.
build/libtagheap-preload.so: $(wildcard tools/preload/*.c) ports/tagheap_regions.c $(HEADERS) build/flags
	@mkdir -p $(@D)
	$(CC) $(HOSTED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -UTAGHEAP_ALIGNMENT $(LDFLAGS) -shared -fPIC \
	    -fno-builtin -fvisibility=hidden -pthread $(wildcard tools/preload/*.c) src/tagheap.c \
	    ports/tagheap_regions.c -o $@

include mk/check.mk mk/fuzz.mk mk/prove.mk mk/bench.mk mk/cortex.mk mk/install.mk

deps: ## install the packages and provers that the other goals on the line (or GOALS) need; alone, all
	@mk/deps.sh $(filter-out deps,$(MAKECMDGOALS)) $(GOALS)

clean: ## remove build/, except saved crashes and the unpacked provers
	@[ ! -d build ] || find build -mindepth 1 -maxdepth 1 ! -name crashes ! -name provers -exec rm -rf {} +

help: ## this list
	@sed -n 's/^\([a-z_.-]*\):.*## \(.*\)/\1|\2/p' $(MAKEFILE_LIST) | \
	    awk -F'|' '{printf "  make %-11s %s\n", $$1, $$2}'
