/* An ordinary program, which does not know of tagheap: it indexes words, and prints the commonest. */
#define _GNU_SOURCE 1
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *text;
    int count;
} entry;

static entry *entries;
static size_t entry_count;
static char *greeting;

__attribute__((constructor)) static void before_main(void)
{
    greeting = strdup("allocated before main");
}

static void *must(void *ptr)
{
    if (ptr == NULL) {
        puts("out of memory");
        exit(3);
    }
    return ptr;
}

static void note(char *text)
{
    for (size_t i = 0; i < entry_count; i++) {
        if (strcmp(entries[i].text, text) == 0) {
            entries[i].count++;
            free(text);
            return;
        }
    }
    entries = must(realloc(entries, (entry_count + 1) * sizeof *entries));
    entries[entry_count++] = (entry){text, 1};
}

static int commonest_first(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    return a->count != b->count ? b->count - a->count : strcmp(a->text, b->text);
}

int main(void)
{
    unsigned state = 1;
    for (int i = 0; i < 600; i++) {
        state = (state * 1103u + 12345u) % 32749u;
        char *text = NULL;
        if (asprintf(&text, "word%0*u", (int)(state % 4 * 9), state % 12) < 0)
            must(NULL);
        note(text);
    }
    qsort(entries, entry_count, sizeof *entries, commonest_first);
    printf("%s; %d words, %s %d times\n", (char *)must(greeting), (int)entry_count, entries[0].text,
           entries[0].count);
    while (entry_count != 0)
        free(entries[--entry_count].text);
    free(entries);
    return 0;
}
