/* Gives malloc two banks of its own, and a hook that reports a bug and carries on. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tagheap_port.h"

static char fast_ram[2048], slow_ram[4096];

size_t tagheap_libc_banks(tagheap_bank **banks)
{
    static tagheap_bank mine[] = {{.start = fast_ram, .size = sizeof fast_ram},
                                  {.start = slow_ram, .size = sizeof slow_ram}};
    *banks = mine;
    return 2;
}

void tagheap_libc_fault(tagheap_status status, void *ptr)
{
    printf("fault%s: %s\n", ptr != NULL ? " with a pointer" : "", tagheap_status_text(status));
}

static const char *bank_of(const void *ptr)
{
    if ((uintptr_t)ptr - (uintptr_t)fast_ram < sizeof fast_ram)
        return "fast";
    return (uintptr_t)ptr - (uintptr_t)slow_ram < sizeof slow_ram ? "slow" : "no";
}

/* The bugs below are the point. */
// NOLINTBEGIN(clang-analyzer-*)
int main(void)
{
    setvbuf(stdout, NULL, _IONBF, 0);
    char *volatile text = strdup("moved");
    printf("small in %s RAM\n", bank_of(text));
    text = realloc(text, 2500);
    printf("%s to %s RAM\n", text, bank_of(text));
    free(text);
    free(text);

    char *volatile stale = malloc(24);
    free(stale);
    memset(stale, 'x', 8);
    printf("after damage, in %s RAM\n", bank_of(malloc(24)));
    return 0;
}
// NOLINTEND(clang-analyzer-*)
