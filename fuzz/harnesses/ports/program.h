/* The program that a port serves: its RAM, the blocks that it holds, and its calls. */
#ifndef FUZZ_PORTS_PROGRAM_H
#define FUZZ_PORTS_PROGRAM_H

#include "tagheap_port.h"

/* The spare RAM comes after the rest, and is for banks that the program adds. */
enum { RAM_BYTES = 1 << 16, SPARE_RAM_BYTES = 1 << 13, SLOTS = 16 };

/* What a debug build adds to a request, at most. */
#ifdef TAGHEAP_DEBUG
#define DEBUG_BYTES 160u
#else
#define DEBUG_BYTES 0u
#endif

typedef struct {
    uint8_t *data;
    size_t size;
} holding;

/* `resize` and `take_aligned` may be NULL. `between` is given a byte, and does what only that
 * port's system can. `judge_call` is told whether a request failed on an undamaged heap. */
typedef struct {
    void *(*take)(size_t size);
    void *(*take_zeroed)(size_t count, size_t size);
    void *(*take_aligned)(size_t alignment, size_t size);
    void *(*resize)(void *ptr, size_t size);
    void (*give)(void *ptr);
    void (*between)(uint8_t choice);
    void (*judge_call)(bool refused, size_t room);
} port;

extern uint8_t ram[RAM_BYTES + SPARE_RAM_BYTES];
extern const port *driven;
extern holding held[SLOTS];
extern tagheap_status fault; /* the last that the hook was told in this call */
extern bool wrecked;         /* a tag has been overwritten, so only containment holds */
extern int lock_depth;

/* No byte of `ram` may be touched until it has been given. */
void start_program(const port *next);
void give_memory(size_t offset, size_t size);

/* Each slot's block is filled with a mark of its own. */
uint8_t mark_of(const holding *slot);
bool holds_only(const uint8_t *data, size_t size, uint8_t value);

/* These list themselves. */
void call_free(void *data);
uint8_t *call_realloc(void *data, size_t size);
uint8_t *listed_result(void *data);

#endif
