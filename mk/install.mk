# Installing and packaging.

PREFIX ?= /usr/local
ROOT = $(DESTDIR)$(PREFIX)
DIST := tagheap-$(VERSION)
DIST_FILES := Makefile CMakeLists.txt LICENSE README.md .ci .clang-format .clang-tidy .gitignore \
    bench corpus docs examples fuzz mk proofs spec src tests tools

BUILT_ALIGNMENT = echo TAGHEAP_ALIGNMENT | \
    $(CC) $(CPPFLAGS) $(CFLAGS) -E -P -include src/tagheap.h -x c - | tail -n 1

.PHONY: install dist
install: build/libtagheap.a $(TOOLS) ## install under PREFIX (/usr/local), staged in DESTDIR
	install -d "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" "$(ROOT)/bin" "$(ROOT)/share/man/man1"
	install -m 644 src/tagheap.h "$(ROOT)/include"
	install -m 644 build/libtagheap.a "$(ROOT)/lib"
	install -m 755 build/libtagheap-preload.so "$(ROOT)/lib"
	install -m 755 build/tagheap "$(ROOT)/bin"
	install -m 644 docs/tagheap.1 "$(ROOT)/share/man/man1"
	{ echo "prefix=$(PREFIX)" | sed 's/ /\\ /g'; sed -e 's/@VERSION@/$(VERSION)/' \
	    -e "s/@ALIGNMENT@/$$($(BUILT_ALIGNMENT))/" mk/tagheap.pc.in; } \
	    >"$(ROOT)/lib/pkgconfig/tagheap.pc"

build/dist/tagheap.c: $(LIBRARY) mk/amalgamate.awk
	@mkdir -p $(@D)
	awk -f mk/amalgamate.awk src/tagheap.c >$@

build/dist/tagheap.h: src/tagheap.h
	@mkdir -p $(@D)
	cp $< $@

dist: build/dist/tagheap.c build/dist/tagheap.h ## a source tarball and a two-file library, in build/dist
	tar -czf build/dist/$(DIST).tar.gz --owner=0 --group=0 --transform 's,^,$(DIST)/,' $(DIST_FILES)
