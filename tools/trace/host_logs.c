/* What tools on a workstation write: glibc's mtrace, Valgrind's --trace-malloc, and ltrace. */
#include "formats.h"
#include "scan.h"

/* "@ CALLER + ADDRESS SIZE" and "- ADDRESS". A realloc is "< OLD" and then "> NEW SIZE", or
 * "! OLD SIZE" if it failed. */
bool parse_mtrace(log_state *state, const char *text)
{
    if (strcmp(text, "= Start") == 0 || strcmp(text, "= End") == 0)
        return true;
    const char *caller = strstr(text, "@ ");
    const char *caller_end = caller != NULL ? strrchr(caller, ']') : NULL;
    text = caller_end != NULL && caller_end[1] == ' ' ? caller_end + 2 : text;
    char sign = *text;
    uint64_t address, size = 0;
    if (sign == '\0' || strchr("+-<>!", sign) == NULL ||
        (strncasecmp(++text, " 0x", 3) != 0 && strncmp(text, " (", 2) != 0))
        return caller != NULL && strstr(caller, "[0x") != NULL && lose(state, CUT_CALL);
    if (!take_field(&text, " ", 16, &address) ||
        (sign != '-' && sign != '<' && !take_field(&text, " ", 16, &size)) || *text != '\0')
        return lose(state, CUT_CALL);
    uint64_t *moving = &state->unfinished[0].call.old;
    if ((sign == '>') != (state->pending != NULL) ||
        (caller != NULL && strstr(caller + 1, "@ ") != NULL))
        lose(state, CUT_CALL);
    uint64_t old = sign == '>' ? *moving : sign == '+' ? 0 : address;
    *moving = sign == '<' ? address : 0;
    state->pending = sign == '<' ? CUT_CALL : NULL;
    return sign == '<' || tell(state, (log_event){sign == '-' ? RELEASE : REQUEST, old,
                                                  sign == '!' ? 0 : address, .size = size});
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

/* The function whose name, as "NAME(" or "NAME@LIBRARY(", ends at that parenthesis, or -1. */
static int function_before(const char *line, const char *open)
{
    while (open > line && (is_in_a_name(open[-1]) || strchr("@.+", open[-1]) != NULL))
        open--;
    return function_at(open);
}

/* Valgrind labels the arguments of an aligned request, in either order. */
static bool take_arguments(int function, const char *open, log_event *call)
{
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

/* Ends a call with the "= RESULT" in `text`. ltrace sometimes gives a function within libc another's
 * name, but no block lies in the first page. */
static bool conclude(log_state *state, const char *text, log_event call)
{
    text = strstr(text, "= ");
    if (call.kind == NO_CALL || call.kind == RELEASE)
        return tell(state, call);
    if (text == NULL || !take_field(&text, "= ", 16, &call.address))
        return lose(state, CUT_CALL);
    if (call.kind == UNTRACED && call.address != 0)
        call = (log_event){REQUEST, .size = call.size};
    return (call.address == 0 || call.address >= 4096) && tell(state, call);
}

/* Some versions of Valgrind never give the result of posix_memalign or aligned_alloc. */
static const char MAY_HAVE_NO_RESULT[] = "the log does not give the address of its last block";

static void give_up_on_the_result(log_state *state, log_event call)
{
    if (state->pending == MAY_HAVE_NO_RESULT)
        tell(state, (log_event){UNTRACED, .size = call.size, call.alignment, .line = call.line});
    else if (state->pending != NULL)
        lose(state, "the call before this one has no result");
    state->pending = NULL;
}

/* "--PID-- CALL = RESULT". A realloc that becomes another call is followed by it. A warning can push
 * the result to a later line, and may start with "NAME()", which is no call. Only the first process
 * is read. */
bool parse_valgrind(log_state *state, const char *text)
{
    const char *start = strstr(text, "--");
    const char *end = start != NULL ? strstr(start + 2, "-- ") : NULL;
    if (end == NULL)
        return false;
    const char *time_end = memchr(start, ' ', (size_t)(end - start));
    uint64_t process = strtoull(time_end != NULL ? time_end : start + 2, NULL, 10);
    state->process = state->process != 0 ? state->process : process;
    if (process != state->process || process == 0)
        return false;
    log_event *call = &state->unfinished[0].call;
    bool known = strncmp(end, "-- = ", 5) == 0;
    if (known && state->pending != NULL && conclude(state, end, *call))
        state->pending = NULL;
    for (const char *open = end; (open = strchr(open + 1, '(')) != NULL;) {
        int function = function_before(end, open);
        const char *after = open + strcspn(open, ")");
        if (function < 0 || open[1] == ')')
            continue;
        known = true;
        give_up_on_the_result(state, *call);
        if (!take_arguments(function, open, call) || *after++ != ')')
            return lose(state, CUT_CALL);
        call->line = state->line;
        if (call->kind == RELEASE || strncmp(after, " = ", 3) == 0)
            conclude(state, after, *call);
        else if (strcmp(functions[function].name, "posix_memalign") == 0 ||
                 strcmp(functions[function].name, "aligned_alloc") == 0)
            state->pending = MAY_HAVE_NO_RESULT;
        else if (function_at(after) < 0 || strstr(after, "() ") != NULL)
            state->pending = CUT_CALL;
    }
    return known;
}

static unfinished_call *unfinished_in(log_state *state, uint64_t thread)
{
    for (size_t i = 0; i < state->unfinished_count; i++)
        if (state->unfinished[i].thread == thread)
            return &state->unfinished[i];
    return NULL;
}

static bool resume(log_state *state, unfinished_call *outer, const char *text)
{
    if (outer == NULL || function_at(text) < 0)
        return false;
    if (--outer->depth != 0)
        return true;
    log_event call = outer->call;
    *outer = state->unfinished[--state->unfinished_count];
    state->pending = state->unfinished_count != 0 ? state->pending : NULL;
    return conclude(state, text, call);
}

static bool is_child(const log_state *state, uint64_t id)
{
    for (size_t i = 0; i < state->known.child_count; i++)
        if (state->known.children[i] == id)
            return true;
    return false;
}

/* Threads and processes look alike, but only a process's end is followed by a SIGCHLD. */
static bool note_ending(log_state *state, uint64_t id, const char *text)
{
    if (strstr(text, "+++ ") != NULL) {
        state->process = id;
        state->exits++;
    }
    if (strstr(text, "--- SIGCHLD") == NULL || state->exits == 0)
        return false;
    if (state->context == NULL && state->known.child_count < MAX_CHILDREN)
        state->known.children[state->known.child_count++] = state->process;
    if (state->exits > 1 || !is_child(state, state->process))
        lose(state, "the calls of a child process cannot be told from those of a thread");
    state->exits = 0;
    return false;
}

/* "PID TIME CALLER->CALL = RESULT", with or without the first three. A call may be cut in two: by a
 * signal, by another thread, or by the calls that it makes itself, which are left out. */
bool parse_ltrace(log_state *state, const char *text)
{
    const char *rest = text;
    uint64_t thread;
    take(&rest, "[pid ");
    if (!take_number(&rest, 10, &thread) || (*rest != ' ' && *rest != ']'))
        thread = 0;
    const char *open = strchr(text, '(');
    while (open != NULL && (open == text || !is_in_a_name(open[-1])))
        open = strchr(open + 1, '(');
    const char *resumed = strstr(text, "<... ");
    if (open == NULL && resumed == NULL)
        return note_ending(state, thread, text);
    if (strncmp(text, "--", 2) == 0 || is_child(state, thread))
        return false;
    unfinished_call *outer = unfinished_in(state, thread);
    if (resumed != NULL && (open == NULL || resumed < open))
        return resume(state, outer, resumed + strlen("<... "));
    int function = function_before(text, open);
    log_event call;
    if (function < 0 || !take_arguments(function, open, &call))
        return function >= 0 && lose(state, CUT_CALL);
    bool is_cut = strstr(open, "<unfinished") != NULL || strstr(open, "<no return") != NULL;
    if (outer != NULL)
        outer->depth += is_cut;
    if (outer != NULL || !is_cut)
        return outer != NULL || conclude(state, open, call);
    if (state->unfinished_count == MAX_UNFINISHED)
        return lose(state, "too many calls are unfinished at once");
    /* A free takes effect at once, since another thread may be given its block. */
    bool is_free = call.kind == RELEASE;
    state->unfinished[state->unfinished_count++] =
        (unfinished_call){thread, 1, is_free ? (log_event){0} : call};
    state->pending = is_free ? state->pending : "a call never returns";
    return !is_free || tell(state, call);
}
