/* Writes a line for each call, for `tagheap size` to read. It allocates nothing. Each line has a
 * number and a checksum, so that one lost or garbled on the way is noticed.
 * SPDX-License-Identifier: MIT */
#ifndef TAGHEAP_RECORDER_H
#define TAGHEAP_RECORDER_H

#include "tagheap.h"

#ifdef __cplusplus
extern "C" {
#endif

/* You define this. It gets one whole line, with its newline and then a zero. The ports call it with
 * their lock held, perhaps before main, so it must not allocate or wait for another task. */
void tagheap_record_line(const char *line, size_t length);

/* The ports call these. For a heap of your own, call one after each of its calls, under its lock.
 * A result of NULL records a failure. */
void tagheap_record_alloc(const void *result, size_t alignment, size_t size);
void tagheap_record_realloc(const void *old, const void *result, size_t size);
void tagheap_record_free(const void *ptr);

/* A port calls this before each allocation, if it has a debug build's larger blocks or moves a block
 * itself to resize it. Only the first call writes a line. docs/traces.md explains the numbers. */
void tagheap_record_build(size_t lead, size_t tail, size_t moves_at);

/* CRC-16/CCITT-FALSE, of a line up to the space before its star. */
static inline uint16_t tagheap_record_checksum(const char *text, size_t length)
{
    unsigned crc = 0xFFFF;
    for (size_t i = 0; i < length; i++) {
        crc ^= (unsigned)(unsigned char)text[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc & 0x8000) != 0 ? crc << 1 ^ 0x1021 : crc << 1;
    }
    return (uint16_t)crc;
}

#ifdef __cplusplus
}
#endif

#endif
