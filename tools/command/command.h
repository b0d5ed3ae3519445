/* What the parts of the tagheap command share. */
#ifndef COMMAND_H
#define COMMAND_H

#include "policy_names.h"
#include "trace/replay.h"

enum { EXIT_COMPLETED, EXIT_NO_ROOM, EXIT_BAD_INPUT, EXIT_HEAP_FAULT };

typedef struct {
    enum { REPLAY, SIZE } command;
    const char *path, *name, *svg;
    const engine *engine;
    tagheap_policy policy;
    bool has_policy, map, json;
    size_t size;      /* 0 to choose one */
    uint64_t at_line; /* 0 for the peak */
} options;

/* Exits for --help, --version or a mistake. */
options parse_options(int argc, char **argv);

int run_replay(const options *given, const replay_plan *plan);
int run_size(const options *given, const replay_plan *plan);

/* A stretch of the region. Together they tile it. */
typedef enum { BOOKKEEPING, LIVE, FREE } stretch_kind;
typedef void stretch_visitor(void *context, size_t offset, size_t bytes, stretch_kind kind);
void visit_stretches(const replay *run, stretch_visitor *visit, void *context);

void print_map(const options *given, const replay_plan *plan, size_t size, size_t calls);
bool write_picture(const options *given, const replay_plan *plan, size_t size);

void show_progress(tagheap_policy policy, size_t size, size_t done, size_t total);
void clear_progress(void);

/* File names may hold any bytes. */
void print_json_string(FILE *out, const char *text);
void print_xml_text(FILE *out, const char *text);

#endif
