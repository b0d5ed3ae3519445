/* What the parts of the tagheap command share. */
#ifndef COMMAND_H
#define COMMAND_H

#include <stdio.h>

#include "dump/dump.h"
#include "heap/sizes.h"
#include "json.h"
#include "policy_names.h"

enum { EXIT_COMPLETED, EXIT_NO_ROOM, EXIT_BAD_INPUT, EXIT_HEAP_FAULT };

typedef enum { REPLAY, SIZE, WORST_CASE, INSPECT, COMMANDS } command_name;

typedef struct {
    command_name command;
    const char *path, *name, *svg, *elf; /* no path for worst-case from three numbers */
    const engine *engine;                /* NULL until it is known */
    tagheap_policy policy;
    bool has_policy, has_address, has_mark, by_task, map, json;
    uint32_t mark;    /* only blocks with a higher serial number are listed */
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

/* One line of a report, or one more field of a JSON object. A word that is NULL is left out. */
void print_word(const options *given, const char *key, const char *value);
void print_figure(const options *given, const char *key, uint64_t value);
/* The JSON fields that say how a trace was read. */
void print_reading(const options *given, const trace *played);
/* Ends a report of sizes, with the advice only if the trace can be trusted. Gives the exit status. */
int print_verdict(const options *given, const trace *played, bool fits, const char *advice);

void visit_stretches(const replay *run, stretch_visitor *visit, void *context);
void print_map(const options *given, const replay_plan *plan, size_t size, size_t calls);
void print_dump_map(const options *given, const dump_layout *layout);

/* `completed` is how many calls succeed. */
bool draw_replay(const options *given, const replay_plan *plan, size_t size, size_t completed);
/* Opens given->svg, and leaves a title open after the file's name. NULL after a message. */
FILE *open_picture(const options *given, int width, int height, int left);
bool close_picture(const options *given, FILE *out);

void show_progress(tagheap_policy policy, size_t size, size_t done, size_t total);
void clear_progress(void);

/* The next character of UTF-8; or U+FFFD for a byte that does not start one that XML allows. */
unsigned next_code(const char **text);
/* Names of files, functions and tasks may hold any bytes. */
typedef void text_printer(FILE *out, const char *text);
text_printer print_xml_text, print_plain_text;

/* As realloc, but it exits if there is no memory. */
void *resize_or_exit(void *old, size_t count, size_t size);

#endif
