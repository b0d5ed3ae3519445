/* The pieces of memory in a file that gives their addresses, in the order in which it has them. */
#ifndef DUMP_PIECES_H
#define DUMP_PIECES_H

#include "dump.h"

/* Each offset is into the file's own bytes. */
typedef struct {
    dump_piece *all;
    size_t count, capacity;
} piece_list;

/* False if there is no memory. */
bool add_piece(piece_list *list, dump_piece piece);

/* Each is false if it refuses the file. One that is not of its kind gives no piece, and is left as it is. */
bool read_hex(piece_list *list, uint8_t *bytes, size_t size, char problem[MAX_PROBLEM]);
bool read_core(piece_list *list, const uint8_t *bytes, size_t size, char problem[MAX_PROBLEM]);

#endif
