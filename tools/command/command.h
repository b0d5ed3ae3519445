/* What the parts of the tagheap command share. */
#ifndef COMMAND_H
#define COMMAND_H

#include <stdio.h>

#include "heap/dump.h"
#include "heap/sizes.h"
#include "policy_names.h"

enum { EXIT_COMPLETED, EXIT_NO_ROOM, EXIT_BAD_INPUT, EXIT_HEAP_FAULT };

typedef enum { REPLAY, SIZE, WORST_CASE, INSPECT, COMMANDS } command_name;

typedef struct {
    command_name command;
    const char *path, *name, *svg; /* no path for worst-case from three numbers */
    const engine *engine;          /* NULL until it is known */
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
int run_size(const options *given, const replay_plan *plan);
int run_worst_case(const options *given, const demand *most);
int run_inspect(const options *given);

/* One line of a report, or one more field of a JSON object. */
void print_figure(const options *given, const char *key, uint64_t value);
/* The JSON fields that say how a trace was read. */
void print_reading(const trace *played);

void visit_stretches(const replay *run, stretch_visitor *visit, void *context);
void print_map(const options *given, const replay_plan *plan, size_t size, size_t calls);
void print_dump_map(const options *given, const dump_layout *layout);

/* `completed` is how many calls succeed. */
bool draw_replay(const options *given, const replay_plan *plan, size_t size, size_t completed);
bool draw_dump(const options *given, const dump_report *report);
/* Opens given->svg, and leaves a title open after the file's name. NULL after a message. */
FILE *open_picture(const options *given, int width, int height, int left);
bool close_picture(const options *given, FILE *out);

void show_progress(tagheap_policy policy, size_t size, size_t done, size_t total);
void clear_progress(void);

/* File names may hold any bytes. */
void print_json_string(FILE *out, const char *text);
void print_xml_text(FILE *out, const char *text);

#endif
