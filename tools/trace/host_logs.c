/* What tools on a workstation write: glibc's mtrace, Valgrind's --trace-malloc, and ltrace. */
#include "formats.h"
#include "scan.h"

/* "@ CALLER + ADDRESS SIZE" and "- ADDRESS". A realloc is "< OLD" and then "> NEW SIZE", or
 * "! OLD SIZE" if it failed. */
bool parse_mtrace(log_state *state, const char *text, log_event *event)
{
    if (strcmp(text, "= Start") == 0 || strcmp(text, "= End") == 0)
        return true;
    const char *caller_end = text[0] == '@' ? strrchr(text, ']') : NULL;
    text = caller_end != NULL && caller_end[1] == ' ' ? caller_end + 2 : text;
    char sign = *text;
    if (sign == '\0' || strchr("+-<>!", sign) == NULL || text[1] != ' ')
        return false;
    text += 2;
    uint64_t address;
    if ((strncasecmp(text, "0x", 2) != 0 && *text != '(') || !take_number(&text, 16, &address) ||
        (sign != '-' && sign != '<' && !take_field(&text, " ", 16, &event->size)) || *text != '\0')
        return false;
    uint64_t *moving = &state->unfinished[0].call.old;
    event->kind = sign == '-' ? RELEASE : sign == '<' ? NO_CALL : REQUEST;
    event->old = sign == '>' ? *moving : sign == '+' ? 0 : address;
    event->address = sign == '!' ? 0 : address;
    *moving = sign == '<' ? address : sign == '>' ? 0 : *moving;
    return true;
}

/* A letter for each argument: Old pointer, Size or a factor of it, Alignment, or - for none. A name
 * that ends in * is a prefix, for the many forms of C++'s operators. */
static const struct {
    const char *name, *arguments;
    uint64_t alignment;
} functions[] = {
    {"malloc", "S", 0},
    {"calloc", "SS", 0},
    {"realloc", "OS", 0},
    {"reallocarray", "OSS", 0},
    {"free", "O", 0},
    {"cfree", "O", 0},
    {"free_sized", "O", 0},
    {"memalign", "AS", 0},
    {"aligned_alloc", "AS", 0},
    {"posix_memalign", "-AS", 0},
    {"valloc", "S", 4096},
    {"pvalloc", "S", 4096},
    {"_Znw?St11align*", "SA", 0},
    {"_Zna?St11align*", "SA", 0},
    {"_Znw*", "S", 0},
    {"_Zna*", "S", 0},
    {"_Zdl*", "O", 0},
    {"_Zda*", "O", 0},
};

static bool is_in_a_name(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* The index in `functions` of the name that `text` starts with, or -1. */
static int function_at(const char *text)
{
    for (int i = 0; i < (int)(sizeof functions / sizeof *functions); i++) {
        const char *name = functions[i].name;
        size_t same = 0;
        while (is_in_a_name(text[same]) && (name[same] == text[same] || name[same] == '?'))
            same++;
        if (name[same] == '*' || (name[same] == '\0' && !is_in_a_name(text[same])))
            return i;
    }
    return -1;
}

/* Reads "NAME(ARGUMENTS" or "NAME@LIBRARY(ARGUMENTS", given its parenthesis. Valgrind labels the
 * arguments of an aligned request, in either order, and always gives the address as the result. */
static bool take_call(const char *line, const char *open, log_event *call)
{
    const char *name = open;
    while (name > line && (is_in_a_name(name[-1]) || strchr("@.+", name[-1]) != NULL))
        name--;
    int function = function_at(name);
    if (function < 0)
        return false;
    const char *letters = functions[function].arguments;
    letters = strncmp(open, "(al ", 4) == 0     ? "AS"
              : strncmp(open, "(size ", 6) == 0 ? "SA"
                                                : letters;
    *call = (log_event){.size = 1, .alignment = functions[function].alignment};
    call->kind = *letters == '-' ? UNTRACED : strchr(letters, 'S') != NULL ? REQUEST : RELEASE;
    for (const char *text = open + 1; *letters != '\0'; letters++) {
        uint64_t value;
        text += strspn(text, ", ");
        (void)(take(&text, "al ") || take(&text, "size "));
        if (!take_number(&text, 10, &value))
            return false;
        if (*letters == 'S')
            call->size = capped_product(call->size, value);
        else if (*letters != '-')
            *(*letters == 'O' ? &call->old : &call->alignment) = value;
    }
    return true;
}

/* ltrace sometimes gives a function within libc another's name. No block lies in the first page. */
static bool take_result(const char *text, log_event *call)
{
    text = strstr(text, "= ");
    if (text == NULL || !take_field(&text, "= ", 16, &call->address))
        return false;
    if (call->kind == UNTRACED && call->address != 0)
        *call = (log_event){REQUEST, .size = call->size};
    return call->address == 0 || call->address >= 4096;
}

/* "--PID-- CALL = RESULT". A call that becomes another is followed by it on the same line, and a
 * warning can push the result to a later one. Only the first process is read. */
bool parse_valgrind(log_state *state, const char *text, log_event *event)
{
    const char *end = take(&text, "--") ? strstr(text, "-- ") : NULL;
    if (end == NULL)
        return false;
    const char *time_end = memchr(text, ' ', (size_t)(end - text));
    uint64_t process = strtoull(time_end != NULL ? time_end : text, NULL, 10);
    state->process = state->process != 0 ? state->process : process;
    if (process != state->process)
        return false;
    log_event *waiting = &state->unfinished[0].call;
    bool known = false;
    for (const char *open = end; (open = strchr(open + 1, '(')) != NULL;) {
        if (take_call(end, open, event)) {
            known = true;
            *waiting = *event;
        }
    }
    *event = (log_event){0};
    if (!known && strncmp(end, "-- = ", 5) != 0)
        return false;
    if (waiting->kind == RELEASE || take_result(end, waiting)) {
        *event = *waiting;
        *waiting = (log_event){0};
    }
    return true;
}

static unfinished_call *unfinished_in(log_state *state, uint64_t thread)
{
    for (size_t i = 0; i < state->unfinished_count; i++)
        if (state->unfinished[i].thread == thread)
            return &state->unfinished[i];
    return NULL;
}

static bool resume(log_state *state, unfinished_call *outer, const char *text, log_event *event)
{
    if (outer == NULL || function_at(text) < 0)
        return false;
    if (--outer->depth != 0)
        return true;
    *event = outer->call;
    *outer = state->unfinished[--state->unfinished_count];
    return event->kind == NO_CALL || take_result(text, event);
}

/* "PID TIME CALLER->CALL = RESULT", with or without the first three. A call may be cut in two, by
 * another thread or by the calls that it makes itself; those are left out. */
bool parse_ltrace(log_state *state, const char *text, log_event *event)
{
    const char *rest = text;
    uint64_t thread;
    take(&rest, "[pid ");
    if (!take_number(&rest, 10, &thread) || (*rest != ' ' && *rest != ']'))
        thread = 0;
    unfinished_call *outer = unfinished_in(state, thread);
    const char *open = strchr(text, '(');
    const char *resumed = strstr(text, "<... ");
    if (resumed != NULL && (open == NULL || resumed < open))
        return resume(state, outer, resumed + strlen("<... "), event);
    if (open == NULL || strncmp(text, "--", 2) == 0 || !take_call(text, open, event))
        return false;
    bool is_cut = strstr(open, "<unfinished") != NULL;
    if (outer != NULL) {
        outer->depth += is_cut;
        event->kind = NO_CALL;
        return true;
    }
    if (!is_cut)
        return event->kind == RELEASE || take_result(open, event);
    if (state->unfinished_count == MAX_UNFINISHED)
        return false;
    /* A free takes effect at once, since another thread may be given its block. */
    bool is_free = event->kind == RELEASE;
    state->unfinished[state->unfinished_count++] =
        (unfinished_call){thread, 1, is_free ? (log_event){0} : *event};
    event->kind = is_free ? RELEASE : NO_CALL;
    return true;
}
