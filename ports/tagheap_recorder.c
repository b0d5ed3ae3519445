/* The recorder. docs/traces.md has the format of its lines.
 * SPDX-License-Identifier: MIT */
#include "tagheap_recorder.h"

enum { MAX_NUMBERS = 3, LINE_BYTES = 24 + MAX_NUMBERS * (1 + 2 * sizeof(uintptr_t)) };

static char *put_hex(char *at, char before, uintptr_t value)
{
    int digits = 1;
    for (uintptr_t rest = value >> 4; rest != 0; rest >>= 4)
        digits++;
    *at++ = before;
    while (digits-- > 0)
        *at++ = "0123456789abcdef"[(value >> 4 * digits) & 15];
    return at;
}

static void put_line(uint32_t sequence, char verb, const uintptr_t *numbers, int count)
{
    char line[LINE_BYTES] = "@th";
    char *at = put_hex(line + 3, ' ', sequence);
    *at++ = ' ';
    *at++ = verb;
    for (int i = 0; i < count; i++)
        at = put_hex(at, ' ', numbers[i]);
    uint16_t checksum = tagheap_record_checksum(line, (size_t)(at - line));
    *at++ = ' ';
    at = put_hex(at, '*', checksum);
    *at++ = '\n';
    *at = '\0';
    tagheap_record_line(line, (size_t)(at - line));
}

static void put_call(char verb, const uintptr_t *numbers, int count)
{
    static bool announced;
    static uint32_t sequence;
    if (!announced) {
        announced = true;
        put_line(sequence++, 's', (const uintptr_t[]){TAGHEAP_ALIGNMENT}, 1);
    }
    put_line(sequence++, verb, numbers, count);
}

void tagheap_record_build(size_t lead, size_t tail, size_t moves_at)
{
    static bool is_told;
    if (!is_told)
        put_call('b', (const uintptr_t[]){lead, tail, moves_at}, 3);
    is_told = true;
}

void tagheap_record_alloc(const void *result, size_t alignment, size_t size)
{
    put_call('a', (const uintptr_t[]){(uintptr_t)result, size, alignment},
             alignment > TAGHEAP_ALIGNMENT ? 3 : 2);
}

void tagheap_record_realloc(const void *old, const void *result, size_t size)
{
    put_call('r', (const uintptr_t[]){(uintptr_t)old, (uintptr_t)result, size != 0 ? size : 1}, 3);
}

void tagheap_record_free(const void *ptr)
{
    put_call('f', (const uintptr_t[]){(uintptr_t)ptr}, 1);
}
