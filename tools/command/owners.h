/* Who made the live blocks of a debug build. */
#ifndef COMMAND_OWNERS_H
#define COMMAND_OWNERS_H

#include "command.h"
#include "names.h"

/* The live blocks of one chain of callers, or of one task. What they do not all share is 0. */
typedef struct {
    dump_owner owner;
    size_t bytes, blocks;
} owner_group;

typedef struct {
    owner_group *all; /* the largest first */
    size_t count;
} owner_groups;

typedef struct {
    owner_groups by_chain, by_task;
    frame_table frames; /* of those, and of the suspects */
} owners;

/* With --since, of the blocks made after the mark. */
owners list_owners(const options *given, const dump_report *report);
void free_owners(owners *list);

/* "name at file:line", or an address; then each caller after `separator`; and then the task.
 * Returns how many of those it has printed. */
int print_owner(FILE *out, const owners *list, const dump_owner *owner, const char *separator,
                text_printer *print_text);
void print_task(FILE *out, const dump_owner *owner, text_printer *print_text);
/* One block's owner, with the bytes and blocks of its whole chain. */
void print_json_owner(const char *key, const owners *list, const dump_owner *owner);
void print_owner_tables(const options *given, const owners *list);

bool draw_dump(const options *given, const dump_report *report, const owners *list);

#endif
