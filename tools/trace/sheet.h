/* A spreadsheet whose headings say which column is which. */
#ifndef TRACE_SHEET_H
#define TRACE_SHEET_H

#include "lines.h"

enum { CALL_COLUMN, ID_COLUMN, SIZE_COLUMN, ALIGNMENT_COLUMN, COLUMN_KINDS };

typedef struct {
    char separator;
    size_t numbers[COLUMN_KINDS]; /* from 1; 0 for a column that it does not have */
} sheet_columns;

/* True if the line names one column each for the call, the id and the size. */
bool read_headings(const line_reader *reader, sheet_columns *columns);
/* Rewrites the line with only those cells, in the order of a .rep file. */
void put_cells_in_order(line_reader *reader, const sheet_columns *columns);

#endif
