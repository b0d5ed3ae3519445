# Installing and packaging.

PREFIX ?= /usr/local
ROOT = $(DESTDIR)$(PREFIX)
DIST := tagheap-$(VERSION)
DIST_FILES := Makefile CMakeLists.txt LICENSE README.md CONTRIBUTING.md .ci .clang-format .clang-tidy .gitignore \
    .flake8 .clusterfuzzlite .devcontainer .dockerignore Containerfile \
    bench corpus docs examples fuzz mk ports proofs spec src tests tools

# What the installed files must tell callers of the settings that the library was built with.
setting = $$(echo $(1) | $(CC) $(CPPFLAGS) $(CFLAGS) -E -P -include src/tagheap.h -x c - | \
    tail -n 1 | grep -vx $(1))
FILL_IN = sed -e 's/@VERSION@/$(VERSION)/' -e "s/@ALIGNMENT@/$(call setting,TAGHEAP_ALIGNMENT)/" \
    -e "s/@ONLY_POLICY@/$(call setting,TAGHEAP_ONLY_POLICY)/"

.PHONY: install dist
install: build/libtagheap.a $(TOOLS) drop-ins ## install under PREFIX (/usr/local), staged in DESTDIR
	install -d "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" "$(ROOT)/bin" "$(ROOT)/share/man/man1"
	install -m 644 src/tagheap.h "$(ROOT)/include"
	install -m 644 build/libtagheap.a "$(ROOT)/lib"
	install -m 755 build/libtagheap-preload.so "$(ROOT)/lib"
	install -m 755 build/tagheap "$(ROOT)/bin"
	install -m 644 docs/tagheap.1 "$(ROOT)/share/man/man1"
	install -d "$(ROOT)/share/tagheap" "$(ROOT)/lib/cmake/tagheap"
	install -m 644 $(PORT_HEADERS) "$(ROOT)/include"
	install -m 644 $(filter-out %/tagheap.c %.h,$(DROP_INS)) "$(ROOT)/share/tagheap"
	install -m 644 mk/tagheap-ports.cmake "$(ROOT)/lib/cmake/tagheap"
	for file in config config-version; do \
	    $(FILL_IN) mk/tagheap-$$file.cmake.in >"$(ROOT)/lib/cmake/tagheap/tagheap-$$file.cmake" || exit; done
	{ echo "prefix=$(PREFIX)" | sed 's/ /\\ /g'; $(FILL_IN) mk/tagheap.pc.in; } \
	    >"$(ROOT)/lib/pkgconfig/tagheap.pc"

JOINER := mk/dist/join.py mk/dist/layout.py
define join_sources
@mk/need.sh python3 && mkdir -p $(@D)
python3 mk/dist/join.py $(filter %.c,$^) >$@
endef

build/dist/tagheap.c: $(LIBRARY) $(JOINER)
	$(join_sources)

build/dist/tagheap.h: src/tagheap.h
	@mkdir -p $(@D)
	@cp $< $@

build/dist/tagheap_eva.c: tools/eva/tagheap_eva.c src/calls/status.h
	@mkdir -p $(@D)
	@{ sed '$$d' $<; sed -n '/^PUBLIC /,/^}/{s/^PUBLIC //;p;}' src/calls/status.h; } >$@

PORT_HEADERS := $(wildcard ports/*.h)
PORT_PARTS := $(PORT_HEADERS) $(wildcard ports/*/*.h) $(filter %.h,$(LIBRARY)) $(JOINER)
ONE_FILE_PORTS := build/dist/tagheap_malloc.c build/dist/heap_tagheap.c
TWO_FILE_PORTS := build/dist/tagheap_libc.c build/dist/tagheap_freertos.c
LOOSE_FILES := $(patsubst ports/%,build/dist/%,$(PORT_HEADERS) ports/tagheap_recorder.c)
DROP_INS := build/dist/tagheap.c build/dist/tagheap.h $(ONE_FILE_PORTS) $(TWO_FILE_PORTS) $(LOOSE_FILES) \
    build/dist/tagheap_regions.c build/dist/tagheap_eva.c build/dist/tagheap_gdb.py

$(ONE_FILE_PORTS) build/dist/tagheap_regions.c: build/dist/%: ports/% $(PORT_PARTS)
	$(join_sources)

$(TWO_FILE_PORTS): build/dist/%: ports/% ports/tagheap_regions.c $(PORT_PARTS)
	$(join_sources)

build/dist/tagheap_gdb.py: tools/gdb/tagheap_gdb.py
	@mkdir -p $(@D)
	cp $< $@

$(LOOSE_FILES): build/dist/%: ports/%
	@mkdir -p $(@D)
	cp $< $@

.PHONY: drop-ins
drop-ins: $(DROP_INS)

dist: drop-ins ## the drop-ins, the two-file library and ports, and a source tarball, in build/dist
	tar -czf build/dist/$(DIST).tar.gz --owner=0 --group=0 --transform 's,^,$(DIST)/,' $(DIST_FILES)

# Unless the user gives others, the compiler and its flags are those of the benchmarks.
users = $(if $(filter command environment,$(origin $(1))),$(value $(1)),$(2))
.PHONY: audit
audit: export AUDIT_DROP_IN := $(value DROP_IN)
audit: export AUDIT_OPTIONS := $(value OPTIONS)
audit: export AUDIT_CC := $(call users,CC,arm-none-eabi-gcc)
audit: export AUDIT_CFLAGS := $(call users,CFLAGS,-mcpu=cortex-m4 -mthumb -Os --specs=nano.specs \
    -ffunction-sections -fdata-sections)
audit: build/cortex/bound ## for an assessor: DROP_IN=tagheap_malloc.c cut down to OPTIONS="-D...", and a report
	@mk/need.sh python3 unifdef
	@python3 mk/dist/audit.py
