/* bound [-OMITTED]... FUNCTION...  reads `objdump -d --no-show-raw-insn` of a Thumb or RV32 image, and prints the
 * longest path through each function and the most stack on any. It takes every branch both ways, so
 * the figures hold for any input. It fails on a cycle, or on anything that it cannot follow.
 * Paths that enter a function named with a minus sign are left out. */
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINES = 20000, MAX_TEXT = 160 };

typedef struct {
    long instructions, stack;
} cost;

typedef struct {
    unsigned long address;
    char label[MAX_TEXT], text[MAX_TEXT];
    enum { UNSEEN, ON_THE_PATH, COSTED } state;
    cost onwards; /* from here until the function returns */
} line;

#define NO_PATH ((cost){-1, -1})

static line lines[MAX_LINES];
static int line_count;

#define IF "(eq|ne|cs|cc|hs|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)"
#define WIDTH "(\\.[nw])? "

/* The instructions that always go on to the next, unless they write the program counter. */
#define THUMB_PLAIN                                                                                \
    "(mov|mvn|ad[dc]|sub|sbc|rsb|neg|and|or[rn]|eor|bic|ls[lr]|asr|ror|mul)s?|mov[wt]|(add|sub)w|" \
    "adr|cm[pn]|tst|teq|ml[as]|[su](mull|mlal|div|bfx|sat|xta?[bh])|clz|rbit|rev|bf[ic]|"          \
    "(ldr|str)(s?[bh]|d)?|(ldm|stm)(ia|db)?|push|pop|nop|it[te]*|(ldr|str)ex"
#define RV32_PLAIN                                                                                 \
    "(add|and|x?or|s[lr]l|sra|slt)i?|s(lti?|gt)u|sgt|s(eq|ne|lt|gt)z|lui|auipc|li|mv|not|"         \
    "l[bh]u?|lw|s[bhw]|mulh(s?u)?|(div|rem)u?|zext\\.b"

/* The first pattern that matches says where control goes. */
static const struct flow {
    const char *pattern;
    bool known, goes_on, jumps, calls;
} flows[] = {
    {"^(b" WIDTH "|j )", true, false, true, false},
    {"^(b" IF WIDTH "|cbn?z |b(eq|ne|lt|ge|gt|le)[uz] )", true, true, true, false},
    {"^(bl" IF "?|jal) (ra,)?[0-9a-f]+ <", true, true, false, true},
    {"^(ret|bx lr|(pop" WIDTH "|ldmia" WIDTH "sp!, )\\{.*pc\\}|ldr" WIDTH "pc, \\[sp\\], #4)$",
     true, false, false, false},
    {"^(bx" IF " lr|pop" IF WIDTH "\\{.*pc\\})$", true, true, false, false},
    {"^[a-z.]+ pc,|pc\\}", false, false, false, false},
    {"^((" THUMB_PLAIN ")" IF "?(\\.[nw])?|" RV32_PLAIN ")( |$)", true, true, false, false},
    {"", false, false, false, false},
};

static bool matches(const char *text, const char *pattern)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        abort();
    bool matched = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matched;
}

_Noreturn static void give_up(const line *at, const char *why)
{
    const line *start = at;
    while (start != lines && start->label[0] == '\0')
        start--;
    fprintf(stderr, "bound: %s, at %lx in %s: %s\n", why, at->address, start->label, at->text);
    exit(1);
}

static void read_listing(void)
{
    char text[2 * MAX_TEXT];
    while (fgets(text, sizeof text, stdin) != NULL) {
        if (line_count + 1 == MAX_LINES)
            give_up(&lines[line_count - 1], "the image is too long");
        line *next = &lines[line_count];
        char *rest;
        next->address = strtoul(text, &rest, 16);
        if (rest == text || sscanf(rest, " <%159[^>]>:", next->label) == 1 ||
            sscanf(rest, ":\t%159[^\n@;]", next->text) != 1)
            continue;
        for (char *tab; (tab = strchr(next->text, '\t')) != NULL;)
            *tab = tab[1] != '\0' ? ' ' : '\0';
        line_count++;
    }
}

static line *target_of(const line *from)
{
    const char *name = strstr(from->text, " <");
    while (name != NULL && name[-1] != ' ' && name[-1] != ',')
        name--;
    for (int i = 0; name != NULL && i < line_count; i++)
        if (lines[i].address == strtoul(name, NULL, 16))
            return &lines[i];
    give_up(from, "cannot find the target");
}

static long listed_bytes(const char *text)
{
    long bytes = 4;
    for (const char *at = strchr(text, '{'); *at != '\0'; at++)
        bytes += *at == ',' ? 4 : 0;
    return bytes;
}

static long last_number(const char *text)
{
    const char *hash = strrchr(text, '#');
    return strtol((hash != NULL ? hash : strrchr(text, ',')) + 1, NULL, 10);
}

/* A conditional return leaves the stack alone on the path that goes on. */
static long bytes_pushed(const line *at)
{
    if (matches(at->text, "^(push" WIDTH "|stmdb" WIDTH "sp!, )\\{[^-]*\\}$"))
        return listed_bytes(at->text);
    if (matches(at->text, "^(pop" WIDTH "|ldmia" WIDTH "sp!, )\\{[^-]*\\}$"))
        return -listed_bytes(at->text);
    if (matches(at->text, "^subw?" WIDTH "sp, (sp, )?#[0-9]+$"))
        return last_number(at->text);
    if (matches(at->text, "^add[wi]?" WIDTH "sp, ?(sp, ?)?#?-?[0-9]+$|\\[sp, #-[0-9]+\\]!$|"
                          "\\[sp\\], #[0-9]+$"))
        return -last_number(at->text);
    if (matches(at->text, "^[a-z.]+ sp[,!]|\\[sp.*!|^v?push|^vpop"))
        give_up(at, "cannot follow the stack pointer");
    return 0;
}

static long larger(long left, long right)
{
    return left > right ? left : right;
}

static cost worse(cost left, cost right)
{
    return (cost){larger(left.instructions, right.instructions), larger(left.stack, right.stack)};
}

static bool is_retry(const line *branch)
{
    return target_of(branch) == branch - 3 && matches(branch[-3].text, "^ldrex ") &&
           matches(branch[-2].text, "^strex ") && matches(branch[-1].text, "^cmp");
}

static cost cost_from(line *at) // NOLINT(misc-no-recursion)
{
    if (at->state == ON_THE_PATH)
        give_up(at, "there is a cycle");
    if (at->state == COSTED)
        return at->onwards;
    at->state = ON_THE_PATH;
    const struct flow *flow = flows;
    while (!matches(at->text, flow->pattern))
        flow++;
    if (!flow->known || (flow->goes_on && at + 1 == lines + line_count))
        give_up(at, "cannot follow this");
    /* An exchange goes round again only if an interrupt came in between. */
    bool jumps = flow->jumps && !(flow->goes_on && is_retry(at));
    cost none = {0, 0};
    cost callee = flow->calls ? cost_from(target_of(at)) : none;
    cost after = flow->goes_on || jumps ? NO_PATH : none;
    if (flow->goes_on && callee.instructions >= 0)
        after = cost_from(at + 1);
    if (jumps)
        after = worse(after, cost_from(target_of(at)));
    at->state = COSTED;
    at->onwards = (cost){1 + callee.instructions + after.instructions,
                         larger(0, bytes_pushed(at) + larger(callee.stack, after.stack))};
    if (after.instructions < 0)
        at->onwards = NO_PATH;
    return at->onwards;
}

/* A compiler may add a suffix to a function's name, as in finish.constprop.0. */
static line *entry_of(const char *name)
{
    size_t length = strlen(name);
    for (line *at = lines; at != lines + line_count; at++)
        if (strncmp(at->label, name, length) == 0 && strchr(".", at->label[length]) != NULL)
            return at;
    fprintf(stderr, "bound: the listing has no function %s\n", name);
    exit(2);
}

int main(int argc, char **argv)
{
    read_listing();
    for (int i = 1; i < argc; i++) {
        line *entry = entry_of(argv[i] + (argv[i][0] == '-'));
        if (argv[i][0] == '-') {
            entry->state = COSTED;
            entry->onwards = NO_PATH;
            continue;
        }
        cost most = cost_from(entry);
        if (most.instructions < 0)
            give_up(entry, "every path is left out");
        printf("  %-14s at most %3ld instructions and %3ld bytes of stack\n", argv[i],
               most.instructions, most.stack);
    }
    return 0;
}
