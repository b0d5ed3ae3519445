/* The functions and lines of the program that return addresses lead back to. */
#ifndef COMMAND_NAMES_H
#define COMMAND_NAMES_H

#include <stddef.h>
#include <stdint.h>

/* Either text is NULL if it is not known. */
typedef struct {
    uint64_t address;
    char *function, *place;
} frame;

/* By address. An address has several frames, the innermost first, if it lies in inlined code. */
typedef struct {
    frame *all;
    size_t count;
} frame_table;

/* The addresses are sorted, and all different. `elf` may be NULL, and then nothing has a name. */
frame_table name_addresses(const char *elf, const uint64_t *addresses, size_t count);
/* The first frame of an address that is in the table. */
const frame *find_frame(const frame_table *table, uint64_t address);
void free_frames(frame_table *table);

#endif
