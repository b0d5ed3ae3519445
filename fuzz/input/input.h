/* Decodes a fuzz input. The encoding is in docs/fuzzing.md; saved inputs depend on every detail. */
#ifndef FUZZ_INPUT_H
#define FUZZ_INPUT_H

#include "tagheap.h"

enum { LATEST_VERSION = 2, MAX_CALLS = 256, MAX_CROWD = 1280 };

typedef struct {
    const uint8_t *bytes;
    size_t left;
} input;

typedef enum { CALLS_HARNESS, DAMAGE_HARNESS, MISTAKES_HARNESS } harness;

typedef struct {
    unsigned version;
    harness harness;
    tagheap_policy policy;
    size_t misalignment, size, max_size;
    bool at_end; /* the region ends at the guard page, whatever that does to its alignment */
} setup;

typedef enum {
    CALL_ALLOC,
    CALL_FREE,
    CALL_REALLOC,
    CALL_CALLOC,
    CALL_ALIGNED,
    CALL_BAD_POINTER,
    CALL_FORGE,
    CALL_OVERRUN,
    CALL_GROW,
    CALL_SEEK,
    CALL_ALIGNED_REALLOC,
    CALL_RESET_PEAKS,
    CALL_CROWD,
    MISTAKE_OVERRUN,
    MISTAKE_UNDERRUN,
    MISTAKE_AFTER_FREE,
    MISTAKE_STORE,
    MISTAKE_RETAG,
    MISTAKE_MISFILE
} call_kind;

/* A size that may depend on the state of the heap. */
typedef struct {
    uint8_t mode, value;
} size_code;

typedef struct {
    call_kind kind;
    uint8_t pick;
    size_code size;
    size_code word; /* what a mistake writes; its value is the alignment of an aligned realloc */
} call;

/* These read zeros past the end. */
uint8_t next_byte(input *in);
uint32_t next_number(input *in, int bytes);
setup next_setup(input *in);
call next_call(input *in, unsigned version, bool with_mistakes);

bool is_known(const setup *config);
size_t decode_alignment(uint8_t pick);
size_t decode_count(uint8_t pick);

/* `picked_free` is the usable size of the free block that code.value picks. */
size_t decode_size(size_code code, size_t region, size_t largest_free, size_t picked_free);

#endif
