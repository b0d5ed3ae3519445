/* What the parts of the tagheap command share. */
#ifndef COMMAND_H
#define COMMAND_H

#include <stdio.h>

#include "dump/dump.h"
#include "heap/sizes.h"
#include "policy_names.h"

enum { EXIT_COMPLETED, EXIT_NO_ROOM, EXIT_BAD_INPUT, EXIT_HEAP_FAULT };

typedef enum { REPLAY, SIZE, WORST_CASE, INSPECT, COMMANDS } command_name;

typedef struct {
    command_name command;
    const char *path, *name, *svg, *elf; /* no path for worst-case from three numbers */
    const engine *engine;                /* NULL until it is known */
    tagheap_policy policy;
    bool has_policy, has_address, map, json;
    size_t size;      /* 0 to choose one */
    uint64_t at_line; /* 0 for the peak */
    uint64_t address;
    demand most;
} options;

/* Exits for --help, --version or a mistake. */
options parse_options(int argc, char **argv);

int run_replay(const options *given, const replay_plan *plan);
int run_size(const options *given, const replay_plan *plan, const demand *most);
int run_worst_case(const options *given, const trace *played, const demand *most);
int run_inspect(const options *given);

void print_key(const char *key, const char *value);
/* One line of a report, or one more field of a JSON object. */
void print_figure(const options *given, const char *key, uint64_t value);
/* The JSON fields that say how a trace was read. */
void print_reading(const trace *played);
/* Ends a report of sizes, with the advice only if the trace can be trusted. Gives the exit status. */
int print_verdict(const options *given, const trace *played, bool fits, const char *advice);

void visit_stretches(const replay *run, stretch_visitor *visit, void *context);
void print_map(const options *given, const replay_plan *plan, size_t size, size_t calls);
void print_dump_map(const options *given, const dump_layout *layout);

/* The live blocks that one call of the program's has made, and its place in the source if known. */
typedef struct {
    uint64_t address;
    size_t bytes, blocks;
    char *function, *place;
} owner;

/* Largest first, with the culprit's among them. Exits if there is no memory. */
typedef struct {
    owner *all, *culprit;
    size_t count;
    const dump_layout *layout;
} owners;
owners list_owners(const options *given, const dump_report *report);
/* As "name at file:line", or as an address. */
void print_owner(FILE *out, const owner *one, void (*print_text)(FILE *, const char *));
void free_owners(owners *list);

/* `completed` is how many calls succeed. */
bool draw_replay(const options *given, const replay_plan *plan, size_t size, size_t completed);
bool draw_dump(const options *given, const dump_report *report, const owners *list);
/* Opens given->svg, and leaves a title open after the file's name. NULL after a message. */
FILE *open_picture(const options *given, int width, int height, int left);
bool close_picture(const options *given, FILE *out);

void show_progress(tagheap_policy policy, size_t size, size_t done, size_t total);
void clear_progress(void);

/* File names may hold any bytes. */
void print_json_string(FILE *out, const char *text);
void print_xml_text(FILE *out, const char *text);
void print_plain_text(FILE *out, const char *text);

#endif
