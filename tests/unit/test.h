/* A small test runner. Each test runs in a process of its own, so a crash is one failure. */
#ifndef TEST_H
#define TEST_H

#include <string.h>

#include "../random.h"
#include "tagheap.h"

typedef void test_body(tagheap_policy policy);
void register_test(const char *name, test_body *body, int policies);
_Noreturn void fail_test(const char *file, int line, const char *claim);

#define DEFINE_TEST(name, policies)                                                                \
    static test_body name;                                                                         \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(#name, name, policies);                                                      \
    }                                                                                              \
    static void name(__attribute__((unused)) tagheap_policy policy)

#define TEST(name) DEFINE_TEST(name, 1)
#define TEST_EACH_POLICY(name) DEFINE_TEST(name, TAGHEAP_BOUNDED_FIT + 1)
#define CHECK(claim) ((claim) ? (void)0 : fail_test(__FILE__, __LINE__, #claim))
#define CHECK_HEAP(heap) CHECK(tagheap_check(heap, NULL) == TAGHEAP_OK)

/* `size` bytes that end at a guard page; only the first `open` may be touched. */
uint8_t *guarded_region(size_t size, size_t open);
void open_region(uint8_t *region, size_t open);
void close_region(uint8_t *pages, size_t size);

tagheap *fresh_heap(size_t size, tagheap_policy policy);
uint8_t *filled(tagheap *heap, size_t size, int byte);
bool holds_only(const void *data, size_t size, int byte);

#endif
