/* A dumped region as SVG: its bytes in rows, like a page of text. */
#include <inttypes.h>

#include "owners.h"

enum {
    ROWS = 16,
    WIDTH = 800,
    PIXELS = ROWS * WIDTH,
    ROW_HEIGHT = 22,
    LEFT = 130,
    TOP = 64,
    OWNERS = 10,
    LINE_HEIGHT = 16
};

static const char *const colours[STRETCH_KINDS] = {"#9ca3af", "#1f4e85", "#f3f4f6", "#f59e42"};

typedef struct {
    uint64_t start, size; /* the size is a whole number of rows, each a multiple of 16 bytes */
    /* How much of each pixel each kind covers, where a whole pixel is `size`. */
    uint64_t shares[PIXELS][STRETCH_KINDS];
} canvas;

static void add_stretch(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    canvas *page = context;
    uint64_t to = (offset - page->start + bytes) * PIXELS;
    for (uint64_t from = (offset - page->start) * PIXELS, next; from < to; from = next) {
        next = (from / page->size + 1) * page->size;
        page->shares[from / page->size][kind] += (next < to ? next : to) - from;
    }
}

static int kind_at(const canvas *page, int pixel)
{
    int most = 0;
    for (int kind = 1; kind < STRETCH_KINDS; kind++)
        most = page->shares[pixel][kind] > page->shares[pixel][most] ? kind : most;
    return page->shares[pixel][most] != 0 ? most : -1;
}

static void draw_row(FILE *out, const options *given, const canvas *page, int row)
{
    uint64_t offset = page->start + page->size * (uint64_t)row / ROWS;
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">", LEFT - 6,
            TOP + row * ROW_HEIGHT + 14);
    fprintf(out, given->has_address ? "0x%08" PRIx64 "</text>\n" : "%" PRIu64 "</text>\n",
            given->address + offset);
    for (int x = 0, next, kind; x < WIDTH && (kind = kind_at(page, row * WIDTH + x)) >= 0;
         x = next) {
        for (next = x + 1; next < WIDTH && kind_at(page, row * WIDTH + next) == kind;)
            next++;
        fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n", LEFT + x,
                TOP + row * ROW_HEIGHT, next - x, ROW_HEIGHT - 4, colours[kind]);
    }
}

static void mark_fault(FILE *out, const options *given, const canvas *page,
                       const dump_report *report)
{
    int pixel = (int)((report->fault_offset - page->start) * PIXELS / page->size);
    fprintf(out,
            "<rect x=\"%d\" y=\"%d\" width=\"4\" height=\"%d\" fill=\"#c00\"/>\n"
            "<text x=\"%d\" y=\"48\" text-anchor=\"end\" fill=\"#c00\">bad word at ",
            LEFT + pixel % WIDTH, TOP + pixel / WIDTH * ROW_HEIGHT - 4, ROW_HEIGHT + 4,
            LEFT + WIDTH);
    fprintf(out, given->has_address ? "0x%08" PRIx64 "</text>\n" : "offset %" PRIu64 "</text>\n",
            given->address + report->fault_offset);
}

/* The suspects and the largest owners, with a line for each frame. Returns how many lines that takes. */
static int write_owners(FILE *out, const dump_report *report, const owners *list,
                        const options *given)
{
    static const char new_line[] = "</tspan><tspan x=\"150\" dy=\"16\">";
    const owner_groups *groups = given->by_task ? &list->by_task : &list->by_chain;
    int lines = 0;
    for (size_t i = 0;
         i < report->suspect_count + groups->count && i < report->suspect_count + OWNERS; i++) {
        const dump_suspect *suspect = i < report->suspect_count ? &report->suspects[i] : NULL;
        const owner_group *group = suspect == NULL ? &groups->all[i - report->suspect_count] : NULL;
        if (suspect != NULL && suspect->record.lead == 0)
            continue;
        fprintf(out, "<tspan x=\"%d\" dy=\"%d\"%s><tspan>", LEFT, LINE_HEIGHT,
                suspect != NULL ? " fill=\"#c00\"" : "");
        if (suspect != NULL)
            fprintf(out, "%s was allocated by ",
                    report->has_culprit ? "the culprit" : "a candidate");
        else
            fprintf(out, "%zu live bytes from ", group->bytes);
        if (suspect == NULL && given->by_task)
            print_task(out, &group->owner, print_xml_text), lines++;
        else
            lines +=
                print_owner(out, list, suspect != NULL ? &suspect->record.owner : &group->owner,
                            new_line, print_xml_text);
        fputs("</tspan></tspan>\n", out);
    }
    return lines;
}

bool draw_dump(const options *given, const dump_report *report, const owners *list)
{
    static canvas page;
    FILE *nowhere = fopen("/dev/null", "w");
    int below = TOP + ROWS * ROW_HEIGHT,
        lines = nowhere != NULL ? write_owners(nowhere, report, list, given) : 0;
    if (nowhere != NULL)
        fclose(nowhere);
    FILE *out = open_picture(given, LEFT + WIDTH + 24, below + LINE_HEIGHT * (lines + 1), LEFT);
    if (out == NULL)
        return false;
    fputs(": ", out);
    print_xml_text(out, report->fault != NULL ? report->fault : "intact");
    fputs("</text>\n", out);
    for (int kind = 0; kind < STRETCH_KINDS; kind++)
        fprintf(out,
                "<rect x=\"%d\" y=\"38\" width=\"12\" height=\"12\" fill=\"%s\" stroke=\"#999\"/>"
                "<text x=\"%d\" y=\"48\">%s</text>\n",
                LEFT + 120 * kind, colours[kind], LEFT + 120 * kind + 17,
                stretch_name((stretch_kind)kind));
    page.start = report->layout.offset;
    page.size = (report->layout.size + 16 * ROWS - 1) / (16 * (size_t)ROWS) * 16 * ROWS;
    visit_dump(&report->layout, add_stretch, &page);
    for (int row = 0; row < ROWS && kind_at(&page, row * WIDTH) >= 0; row++)
        draw_row(out, given, &page, row);
    if (report->fault_offset != 0)
        mark_fault(out, given, &page, report);
    fprintf(out, "<text y=\"%d\">\n", below);
    write_owners(out, report, list, given);
    fputs("</text>\n", out);
    return close_picture(given, out);
}
