/* Reads a text file line by line, whatever its encoding and line ends. */
#ifndef TRACE_LINES_H
#define TRACE_LINES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_REP_LINE = 1000, MAX_LINE = 4095, MAX_RAW_LINE = 1 << 20 };

typedef struct {
    FILE *file;
    unsigned char *bytes;
    size_t position, filled, capacity;
    bool rewound; /* until then, all that was read is kept, since a pipe cannot be read twice */
    enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
    bool after_return;
    uint64_t number, flaws; /* of this line; and how many lines have had a flaw */
    const char *problem;    /* why next_line stopped, unless at the end of the file */
    const char *flaw;       /* what the line has, before any #, that a .rep file may not */
    bool truncated, has_tab;
    /* If set, a long line comes in parts under one number, each cut before this character. */
    int starts_a_record;
    bool is_within_a_line;
    /* If set, this divides cells, and a cell in quotes may run over several lines. */
    int separator;
    uint8_t tabs_before[MAX_LINE + 1]; /* each character of the text, since the last visible one */
    char text[MAX_LINE + 1];
} line_reader;

/* What a file is, if its first bytes show that it is neither text nor raw memory; or NULL. */
const char *container_of(const unsigned char *bytes, size_t size);

void open_lines(line_reader *reader, FILE *file);
/* Goes back to the first line. It can be done once. */
void rewind_lines(line_reader *reader);
void close_lines(line_reader *reader);

/* A quote has a meaning only at the start of a cell. */
typedef enum { AT_ITS_START, IN_QUOTES, IN_PLAIN_TEXT } cell_state;
cell_state cell_after(cell_state state, int c, int separator);

/* Leaves the line in reader->text: ASCII, with one space between fields and none around them.
 * Colour codes are dropped, and any other strange character becomes a space. */
bool next_line(line_reader *reader);

#endif
