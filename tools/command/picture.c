/* The heap over time, as SVG: a column for each sampled moment, and a row for each band of addresses. */
#include <errno.h>

#include "command.h"

enum { COLUMNS = 200, ROWS = 120, WIDTH = 800, HEIGHT = 360, LEFT = 76, TOP = 60, SHADES = 5 };

/* From all free to all taken. The middle ones are fragmentation. */
static const char *const colours[SHADES] = {"#f3f4f6", "#fcd9a0", "#f59e42", "#6f9bc8", "#1f4e85"};
static const char *const meanings[SHADES] = {"free", "mostly free", "half free", "mostly in use",
                                             "in use"};

typedef struct {
    double row_bytes;
    double free_bytes[ROWS];
} column;

static void add_stretch(void *context, size_t offset, size_t bytes, stretch_kind kind)
{
    column *bands = context;
    double from = (double)offset;
    double to = (double)(offset + bytes);
    for (int row = (int)(from / bands->row_bytes); kind == FREE && row < ROWS && from < to; row++) {
        double row_end = (row + 1) * bands->row_bytes;
        bands->free_bytes[row] += (to < row_end ? to : row_end) - from;
        from = row_end;
    }
}

static int shade_of(const column *bands, int row)
{
    double taken = 1 - bands->free_bytes[row] / bands->row_bytes;
    return (taken > 0.01) + (taken > 0.35) + (taken > 0.65) + (taken > 0.97);
}

static void draw_column(FILE *out, const replay *run, size_t from, size_t to)
{
    column bands = {.row_bytes = (double)run->size / ROWS};
    visit_stretches(run, add_stretch, &bands);
    size_t x = from * WIDTH / run->plan.trace->count;
    size_t width = to * WIDTH / run->plan.trace->count - x;
    for (int row = 0, above; row < ROWS; row = above) {
        int shade = shade_of(&bands, row);
        for (above = row + 1; above < ROWS && shade_of(&bands, above) == shade;)
            above++;
        if (shade != 0)
            fprintf(out, "<rect x=\"%zu\" y=\"%d\" width=\"%zu\" height=\"%d\" fill=\"%s\"/>\n",
                    LEFT + x, TOP + HEIGHT - above * (HEIGHT / ROWS), width,
                    (above - row) * (HEIGHT / ROWS), colours[shade]);
    }
}

static void draw_axes(FILE *out, size_t size, size_t calls)
{
    bool mebi = size >= 4 << 20;
    bool kibi = size >= 4 << 10;
    for (int tick = 0; tick <= 4; tick++) {
        fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%.0f %s</text>\n", LEFT - 6,
                TOP + HEIGHT - tick * HEIGHT / 4 + 4,
                (double)size * tick / 4 /
                    (mebi   ? 1 << 20
                     : kibi ? 1 << 10
                            : 1),
                mebi   ? "MiB"
                : kibi ? "KiB"
                       : "B");
        size_t call = calls * (size_t)tick / 4;
        fprintf(out, "<text x=\"%zu\" y=\"%d\" text-anchor=\"middle\">%zu</text>\n",
                LEFT + call * WIDTH / calls, TOP + HEIGHT + 16, call);
    }
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">calls</text>\n", LEFT + WIDTH / 2,
            TOP + HEIGHT + 34);
    fprintf(out,
            "<text transform=\"translate(14 %d) rotate(-90)\" text-anchor=\"middle\">"
            "offset in the region</text>\n",
            TOP + HEIGHT / 2);
    for (int shade = 0; shade < SHADES; shade++)
        fprintf(out,
                "<rect x=\"%d\" y=\"38\" width=\"12\" height=\"12\" fill=\"%s\" stroke=\"#999\"/>"
                "<text x=\"%d\" y=\"48\">%s</text>\n",
                LEFT + 120 * shade, colours[shade], LEFT + 120 * shade + 17, meanings[shade]);
}

static void draw(FILE *out, const options *given, replay *run)
{
    size_t calls = run->plan.trace->count;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "font-family=\"sans-serif\" font-size=\"12\" shape-rendering=\"crispEdges\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n"
            "<text x=\"%d\" y=\"24\" font-size=\"15\">",
            LEFT + WIDTH + 36, TOP + HEIGHT + 44, LEFT, TOP, WIDTH, HEIGHT, colours[0], LEFT);
    const char *slash = strrchr(given->name, '/');
    print_xml_text(out, slash != NULL ? slash + 1 : given->name);
    fprintf(out, ": %s fit in %zu bytes</text>\n", policy_name(given->policy), run->size);
    draw_axes(out, run->size, calls);

    for (size_t i = 1; i <= COLUMNS; i++) {
        size_t from = run->done;
        replay_until(run, calls * i / COLUMNS);
        if (run->done != from)
            draw_column(out, run, from, run->done);
    }
    if (run->done < calls)
        fprintf(out,
                "<rect x=\"%zu\" y=\"%d\" width=\"2\" height=\"%d\" fill=\"#c00\"/>\n"
                "<text x=\"%d\" y=\"48\" text-anchor=\"end\" fill=\"#c00\">line %u fails</text>\n",
                LEFT + run->done * WIDTH / calls, TOP, HEIGHT, LEFT + WIDTH,
                (unsigned)run->plan.trace->calls[run->done].line);
    fprintf(out, "</svg>\n");
}

bool write_picture(const options *given, const replay_plan *plan, size_t size)
{
    FILE *out = fopen(given->svg, "w");
    if (out != NULL) {
        replay run;
        start_replay(&run, plan, size);
        draw(out, given, &run);
        end_replay(&run);
        bool failed = ferror(out) != 0;
        if (fclose(out) == 0 && !failed)
            return true;
    }
    clear_progress();
    fprintf(stderr, "tagheap: cannot write %s: %s\n", given->svg, strerror(errno));
    return false;
}
