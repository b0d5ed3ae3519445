/* What the checker and a walk make of a dumped region. Offsets are into the dump. */
#ifndef HEAP_DUMP_H
#define HEAP_DUMP_H

#include "dump_layout.h"
#include "stretch.h"

typedef struct {
    dump_layout layout;
    size_t bytes[STRETCH_KINDS], blocks[STRETCH_KINDS];
    size_t largest_free, smallest_free;
    tagheap_status fault;
    size_t fault_offset; /* 0 if no one word is at fault */
    uint32_t fault_word;
    stretch_kind fault_in;
    size_t culprit_offset, culprit_bytes; /* the last live block before it; 0 if there is none */
} dump_report;

/* The policy matters only if it is first fit, whose lists must be in order. False for no memory. */
bool examine_dump(dump_report *report, const dump_layout *layout, tagheap_policy policy);
void visit_dump(const dump_layout *layout, stretch_visitor *visit, void *context);

#endif
