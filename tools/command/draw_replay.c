/* The heap over time, as SVG: a row for each band of addresses, and a column for each run of calls.
 * A column shows its fullest moment, so no peak falls between two. */
#include <inttypes.h>
#include <stdlib.h>

#include "command.h"

enum { COLUMNS = 200, ROWS = 120, WIDTH = 800, HEIGHT = 360, LEFT = 76, TOP = 78, SHADES = 5 };
enum { FAILURE_WIDTH = 16 };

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

static void draw_column(FILE *out, const replay *run, size_t x, size_t width)
{
    column bands = {.row_bytes = (double)run->size / ROWS};
    visit_stretches(run, add_stretch, &bands);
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
                LEFT + call * WIDTH / (calls != 0 ? calls : 1), TOP + HEIGHT + 16, call);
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

/* The requested bytes that are live, call by call. */
typedef struct {
    uint64_t *sizes; /* by slot */
    uint64_t live, peak;
    size_t peak_calls, peak_x;
} gauge;

/* How many calls lead up to the fullest moment after `from` and up to `to`. */
static size_t fullest_moment(gauge *level, const trace *played, size_t from, size_t to)
{
    size_t moment = from;
    uint64_t most = 0;
    for (size_t i = from; i < to; i++) {
        const trace_call *call = &played->calls[i];
        level->live = level->live - level->sizes[call->slot] + call->size;
        level->sizes[call->slot] = call->size;
        if (i == from || level->live > most) {
            most = level->live;
            moment = i + 1;
        }
    }
    if (most > level->peak) {
        level->peak = most;
        level->peak_calls = moment;
    }
    return moment;
}

static void draw_columns(FILE *out, replay *run, gauge *level, size_t calls)
{
    for (uint64_t i = 1, from = 0; i <= COLUMNS; i++) {
        uint64_t to = calls * i / COLUMNS;
        if (to == from)
            continue;
        size_t x = (size_t)(from * WIDTH / calls);
        size_t width = (size_t)(to * WIDTH / calls) - x;
        replay_until(run, fullest_moment(level, run->plan.trace, (size_t)from, (size_t)to));
        draw_column(out, run, x, width);
        level->peak_x = run->done == level->peak_calls ? x + width / 2 : level->peak_x;
        from = to;
    }
}

static void mark_peak(FILE *out, const gauge *level, const trace *played)
{
    bool on_the_left = level->peak_x < WIDTH / 2;
    fprintf(out,
            "<rect x=\"%zu\" y=\"%d\" width=\"1\" height=\"16\"/>\n"
            "<text x=\"%zu\" y=\"%d\" text-anchor=\"%s\">peak: %" PRIu64 " bytes, line %u</text>\n",
            LEFT + level->peak_x, TOP - 16, LEFT - 4 + level->peak_x + (on_the_left ? 9 : 0),
            TOP - 6, on_the_left ? "start" : "end", level->peak,
            (unsigned)played->calls[level->peak_calls - 1].line);
}

/* The heap as the failed request found it has a column of its own, after a red line. */
static void draw_failure(FILE *out, replay *run, size_t completed)
{
    replay_until(run, completed);
    fprintf(out,
            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n"
            "<rect x=\"%d\" y=\"%d\" width=\"2\" height=\"%d\" fill=\"#c00\"/>\n"
            "<text x=\"%d\" y=\"48\" text-anchor=\"end\" fill=\"#c00\">line %u fails</text>\n",
            LEFT + WIDTH + 2, TOP, FAILURE_WIDTH, HEIGHT, colours[0], LEFT + WIDTH, TOP, HEIGHT,
            LEFT + WIDTH + FAILURE_WIDTH, (unsigned)run->plan.trace->calls[completed].line);
    draw_column(out, run, WIDTH + 2, FAILURE_WIDTH);
}

bool draw_replay(const options *given, const replay_plan *plan, size_t size, size_t completed)
{
    gauge level = {.sizes = calloc(plan->trace->slots, sizeof *level.sizes)};
    FILE *out = level.sizes != NULL
                    ? open_picture(given, LEFT + WIDTH + 36, TOP + HEIGHT + 44, LEFT)
                    : NULL;
    if (level.sizes == NULL)
        perror("tagheap");
    if (out != NULL) {
        fprintf(out,
                ": %s fit in %zu bytes</text>\n"
                "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n",
                policy_name(given->policy), size, LEFT, TOP, WIDTH, HEIGHT, colours[0]);
        draw_axes(out, size, completed);
        replay run;
        start_replay(&run, plan, size);
        draw_columns(out, &run, &level, completed);
        if (level.peak_calls != 0)
            mark_peak(out, &level, plan->trace);
        if (completed < plan->trace->count)
            draw_failure(out, &run, completed);
        end_replay(&run);
    }
    free(level.sizes);
    return out != NULL && close_picture(given, out);
}
