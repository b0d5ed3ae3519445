/* Reads a text file line by line, whatever its encoding and line ends, without its comments. */
#ifndef TRACE_LINES_H
#define TRACE_LINES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_LINE = 1000, MAX_RAW_LINE = 1 << 20 };

typedef struct {
    FILE *file;
    enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
    int unread[2];
    int unread_count;
    bool after_return;
    uint64_t number;
    const char *problem; /* why next_line stopped, unless at the end of the file */
    char text[MAX_LINE + 1];
} line_reader;

void open_lines(line_reader *reader, FILE *file);

/* Leaves the line in reader->text: ASCII, with one space between fields and none around them. */
bool next_line(line_reader *reader);

#endif
