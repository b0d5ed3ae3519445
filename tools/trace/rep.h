/* The .rep format, plain or as a spreadsheet saves it. Any line that is not understood is an error. */
#ifndef TRACE_REP_H
#define TRACE_REP_H

#include "builder.h"
#include "sheet.h"

typedef struct {
    bool is_sheet, has_headings;
    sheet_columns columns;
    int header_lines;
    uint64_t header_calls;
    bool is_recording, has_size, warned;
    uint64_t last_size;
} rep_state;

typedef enum { NOT_REP, REP_MISTYPED, SHEET_REQUEST, REP_FILLER, REP_FREE, REP_REQUEST } rep_shape;

/* What the reader's line looks like. A filler is blank, a comment or a header line. */
rep_shape shape_of(const line_reader *reader);

bool read_rep_line(builder *b, rep_state *state);

#endif
