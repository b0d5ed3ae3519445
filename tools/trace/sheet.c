#include "sheet.h"

#include <ctype.h>
#include <string.h>

enum { MAX_COLUMNS = 64, MAX_CELL = 48 };
typedef char row[MAX_COLUMNS + 1][MAX_CELL]; /* from 1 */

/* Each word has a space before and after it. */
static const char *const headings[COLUMN_KINDS] = {
    " op operation call verb action type kind event command function ",
    " id block index handle slot pointer ptr ", " size bytes length len ", " align alignment "};

/* A cell that is too long ends in a question mark, so that no part of a number is taken for all of it. */
static void split_cells(const line_reader *reader, char separator, row cells)
{
    memset(cells, 0, sizeof(row));
    cell_state cell = AT_ITS_START;
    for (size_t i = 0, column = 1; reader->text[i] != '\0'; i++) {
        char c = reader->text[i];
        bool is_quoted = cell == IN_QUOTES;
        size_t passed = is_quoted           ? 0u
                        : separator == '\t' ? reader->tabs_before[i]
                                            : c == separator;
        cell = cell_after(passed != 0 ? AT_ITS_START : cell, c, separator);
        column += passed;
        if (column > MAX_COLUMNS)
            return;
        size_t length = strlen(cells[column]);
        if (c != '"' && (c != separator || is_quoted) && (c != ' ' || length != 0))
            cells[column][length < MAX_CELL - 1 ? length : length - 1] =
                (char)(length < MAX_CELL - 1 ? c : '?');
    }
}

/* By its last word, as in "Block size"; or else by its first, as in "Size in B". */
static int kind_of_heading(const char *cell)
{
    char words[MAX_CELL + 2] = " ", *rest = NULL, *first = NULL, *last = NULL, text[MAX_CELL];
    for (size_t i = 0; i < MAX_CELL; i++)
        text[i] = (char)(isalpha((unsigned char)cell[i]) ? tolower((unsigned char)cell[i])
                         : cell[i] != '\0'               ? ' '
                                                         : 0);
    for (char *word = strtok_r(text, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest))
        first = first != NULL ? first : word, last = word;
    for (const char *word = last; word != NULL; word = word != first ? first : NULL) {
        snprintf(words, sizeof words, " %s ", word);
        for (int kind = 0; kind < COLUMN_KINDS; kind++)
            if (strstr(headings[kind], words) != NULL)
                return kind;
    }
    return COLUMN_KINDS;
}

bool read_headings(const line_reader *reader, sheet_columns *columns)
{
    bool has_semicolon = strchr(reader->text, ';') != NULL;
    sheet_columns found = {(char)(reader->has_tab ? '\t' : has_semicolon ? ';' : ','), {0}};
    if (reader->text[0] == '#' ||
        (!reader->has_tab && strchr(reader->text, found.separator) == NULL))
        return false;
    row cells;
    split_cells(reader, found.separator, cells);
    for (size_t column = 1; column <= MAX_COLUMNS; column++) {
        int kind = cells[column][0] != '\0' ? kind_of_heading(cells[column]) : COLUMN_KINDS;
        if (kind != COLUMN_KINDS &&
            (found.numbers[kind] != 0 || strpbrk(cells[column], "0123456789") != NULL))
            return false;
        if (kind != COLUMN_KINDS)
            found.numbers[kind] = column;
    }
    if (found.numbers[CALL_COLUMN] == 0 || found.numbers[ID_COLUMN] == 0 ||
        found.numbers[SIZE_COLUMN] == 0)
        return false;
    *columns = found;
    return true;
}

/* A formula's error, such as #REF! or #N/A, starts with the same sign. */
static bool is_comment(const char *cell)
{
    size_t letters = cell[0] == '#' ? strspn(cell + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
    bool is_error = letters != 0 && (cell[1 + letters] == '!' || cell[1 + letters] == '?');
    return cell[0] == '#' && !is_error && strcmp(cell, "#N/A") != 0;
}

void put_cells_in_order(line_reader *reader, const sheet_columns *columns)
{
    row cells;
    split_cells(reader, columns->separator, cells);
    if (is_comment(cells[1]))
        return;
    const char *call = cells[columns->numbers[CALL_COLUMN]],
               *id = cells[columns->numbers[ID_COLUMN]];
    const char *alignment = cells[columns->numbers[ALIGNMENT_COLUMN]];
    int verb = tolower((unsigned char)call[0]);
    bool has_size = verb != 'f' && id[0] != '\0',
         is_aligned = has_size && verb == 'a' && isdigit((unsigned char)alignment[0]);
    /* The quotes keep a comma within a number, which is then refused. Other columns may hold any text. */
    snprintf(reader->text, sizeof reader->text, "\"%s\",\"%s\",\"%s\",\"%s%s\"", call, id,
             has_size ? cells[columns->numbers[SIZE_COLUMN]] : "", is_aligned ? "align=" : "",
             has_size && verb == 'a' ? alignment : "");
    reader->flaw = NULL;
}
