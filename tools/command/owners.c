#include "owners.h"

#include <inttypes.h>
#include <stdlib.h>

typedef int comparison(const void *left, const void *right);

typedef struct {
    const options *given;
    const dump_layout *layout;
    owner_groups *groups;
} collector;

static int by_number(const void *left, const void *right)
{
    return (*(const uint64_t *)left > *(const uint64_t *)right) -
           (*(const uint64_t *)left < *(const uint64_t *)right);
}

static int by_chain(const void *left, const void *right)
{
    const dump_owner *one = left, *other = right;
    int order = 0;
    for (size_t i = 0; i < MAX_CALLERS && order == 0; i++)
        order = by_number(&one->callers[i], &other->callers[i]);
    return order;
}

/* A new task may get the handle of one that was deleted. */
static int by_task(const void *left, const void *right)
{
    const dump_owner *one = left, *other = right;
    return one->task != other->task ? by_number(&one->task, &other->task)
                                    : strcmp(one->task_name, other->task_name);
}

static int by_bytes(const void *left, const void *right)
{
    const owner_group *one = left, *other = right;
    return one->bytes != other->bytes   ? (one->bytes < other->bytes ? 1 : -1)
           : by_chain(left, right) != 0 ? by_chain(left, right)
                                        : by_task(left, right);
}

static void collect(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    const collector *to = context;
    dump_record record =
        kind == LIVE ? record_in_dump(to->layout, offset, bytes) : (dump_record){0};
    if (record.lead != 0 && (!to->given->has_mark || record.serial > to->given->mark))
        to->groups->all[to->groups->count++] = (owner_group){record.owner, record.size, 1};
}

static owner_groups group_blocks(const options *given, const dump_report *report,
                                 comparison *compare)
{
    owner_groups groups = {resize_or_exit(NULL, report->records, sizeof(owner_group)), 0};
    visit_dump(&report->layout, collect, &(collector){given, &report->layout, &groups});
    qsort(groups.all, groups.count, sizeof(owner_group), compare);
    size_t kept = 0;
    for (const owner_group *one = groups.all; one != groups.all + groups.count; one++) {
        owner_group *last = &groups.all[kept != 0 ? kept - 1 : 0];
        if (kept == 0 || compare(one, last) != 0) {
            groups.all[kept++] = *one;
            continue;
        }
        last->bytes += one->bytes;
        last->blocks++;
        if (by_task(one, last) != 0)
            last->owner.task = 0, last->owner.task_name[0] = '\0';
    }
    groups = (owner_groups){resize_or_exit(groups.all, kept, sizeof(owner_group)), kept};
    qsort(groups.all, kept, sizeof(owner_group), by_bytes);
    return groups;
}

static size_t chain_length(const dump_owner *owner)
{
    size_t length = 1;
    while (length < MAX_CALLERS && owner->callers[length] != 0)
        length++;
    return length;
}

owners list_owners(const options *given, const dump_report *report)
{
    owners list = {.by_chain = group_blocks(given, report, by_chain)};
    list.by_task = group_blocks(given, report, by_task);
    size_t chains = list.by_chain.count + report->suspect_count, count = 0, kept = 0;
    uint64_t *addresses = resize_or_exit(NULL, chains, MAX_CALLERS * sizeof *addresses);
    for (size_t i = 0; i < chains; i++) {
        const dump_suspect *suspect = i < report->suspect_count ? &report->suspects[i] : NULL;
        const dump_owner *owner = suspect != NULL
                                      ? &suspect->record.owner
                                      : &list.by_chain.all[i - report->suspect_count].owner;
        for (size_t depth = 0;
             depth < chain_length(owner) && (suspect == NULL || suspect->record.lead != 0); depth++)
            addresses[count++] = owner->callers[depth];
    }
    qsort(addresses, count, sizeof *addresses, by_number);
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || addresses[i] != addresses[kept - 1])
            addresses[kept++] = addresses[i];
    list.frames = name_addresses(given->elf, addresses, kept);
    free(addresses);
    return list;
}

void free_owners(owners *list)
{
    free(list->by_chain.all);
    free(list->by_task.all);
    free_frames(&list->frames);
}

/* The frame after `last` in a chain, inlined ones included. Start with NULL and a depth of 0. */
static const frame *next_frame(const owners *list, const dump_owner *owner, const frame *last,
                               size_t *depth)
{
    if (last != NULL && last + 1 != list->frames.all + list->frames.count &&
        last[1].address == last->address)
        return last + 1;
    return *depth < chain_length(owner) ? find_frame(&list->frames, owner->callers[(*depth)++])
                                        : NULL;
}

static bool has_task(const dump_owner *owner)
{
    return owner->task != 0 || owner->task_name[0] != '\0';
}

void print_task(FILE *out, const dump_owner *owner, text_printer *print_text)
{
    print_text(out, has_task(owner) ? owner->task_name : "no task");
    if (owner->task != 0)
        fprintf(out, owner->task_name[0] != '\0' ? " (0x%08" PRIx64 ")" : "0x%08" PRIx64,
                owner->task);
}

int print_owner(FILE *out, const owners *list, const dump_owner *owner, const char *separator,
                text_printer *print_text)
{
    size_t depth = 0;
    int count = 0;
    for (const frame *one = NULL; (one = next_frame(list, owner, one, &depth)) != NULL; count++) {
        if (count != 0)
            fprintf(out, "%scalled by ", separator);
        if (one->function != NULL)
            print_text(out, one->function);
        else
            fprintf(out, "0x%08" PRIx64, one->address);
        fputs(one->place != NULL ? " at " : "", out);
        print_text(out, one->place != NULL ? one->place : "");
    }
    if (has_task(owner)) {
        fprintf(out, "%sin task ", separator);
        print_task(out, owner, print_text);
    }
    return count + has_task(owner);
}

static void print_json_frame(const frame *one)
{
    json_address("address", one->address);
    json_text("function", one->function);
    json_text("place", one->place);
}

static void print_json_task(const dump_owner *owner)
{
    if (has_task(owner)) {
        json_address("task", owner->task);
        json_text("task_name", owner->task_name);
    }
}

static void print_json_group(const char *key, const owners *list, const owner_group *group,
                             bool has_chain)
{
    json_object(key);
    json_number("bytes", group->bytes);
    json_number("blocks", group->blocks);
    print_json_task(&group->owner);
    if (has_chain) {
        print_json_frame(find_frame(&list->frames, group->owner.callers[0]));
        json_array("callers");
        size_t depth = 0;
        for (const frame *one = NULL; (one = next_frame(list, &group->owner, one, &depth)) != NULL;
             json_end()) {
            json_object(NULL);
            print_json_frame(one);
        }
        json_end();
    }
    json_end();
}

void print_json_owner(const char *key, const owners *list, const dump_owner *owner)
{
    owner_group group = {*owner, 0, 0};
    for (const owner_group *one = list->by_chain.all;
         one != list->by_chain.all + list->by_chain.count; one++)
        if (by_chain(one, owner) == 0)
            group = (owner_group){*owner, one->bytes, one->blocks};
    print_json_group(key, list, &group, true);
}

void print_owner_tables(const options *given, const owners *list)
{
    for (int is_of_tasks = 0; is_of_tasks < 2 && given->json; is_of_tasks++) {
        const owner_groups *groups = is_of_tasks ? &list->by_task : &list->by_chain;
        json_array(is_of_tasks ? "tasks" : "owners");
        for (size_t i = 0; i < groups->count; i++)
            print_json_group(NULL, list, &groups->all[i], !is_of_tasks);
        json_end();
    }
    const owner_groups *groups = given->by_task ? &list->by_task : &list->by_chain;
    if (given->json || groups->count == 0)
        return;
    printf("\nLive bytes by %s\n     bytes     blocks\n", given->by_task ? "task" : "owner");
    for (const owner_group *one = groups->all; one != groups->all + groups->count; one++) {
        printf("%10zu %10zu  ", one->bytes, one->blocks);
        if (!given->by_task)
            print_owner(stdout, list, &one->owner, "\n                         ", print_plain_text);
        else
            print_task(stdout, &one->owner, print_plain_text);
        putchar('\n');
    }
}
