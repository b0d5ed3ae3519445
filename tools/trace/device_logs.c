/* What comes off a device: tagheap's recorder, Mbed's memory trace, and .rep lines on a serial port.
 * A call may stand anywhere on a line, since a newline is as easily lost as any other byte. */
#include <stdio.h>

#include "formats.h"
#include "scan.h"
#include "tagheap_recorder.h"

/* "@th SEQUENCE VERB NUMBER NUMBER NUMBER *CHECKSUM", as ports/tagheap_recorder.c writes it. */
static bool take_record(const char *text, uint64_t *sequence, char *verb, uint64_t number[3])
{
    const char *start = text;
    if (!take_field(&text, "@th ", 16, sequence) || !take(&text, " ") || *text == '\0')
        return false;
    *verb = *text++;
    for (int i = 0; i < 3 && take_field(&text, " ", 16, &number[i]);)
        i++;
    char checksum[8];
    snprintf(checksum, sizeof checksum, " *%x",
             tagheap_record_checksum(start, (size_t)(text - start)));
    return take(&text, checksum) && strchr("sbarf", *verb) != NULL;
}

/* A garbled record shows as a gap in the sequence, unless no other follows it in that run. */
bool parse_recorder(log_state *state, const char *text)
{
    bool found = false;
    for (; (text = strstr(text, "@th ")) != NULL; text++) {
        uint64_t sequence = 0, number[3] = {0};
        char verb = 0;
        if (!take_record(text, &sequence, &verb, number)) {
            state->pending = CUT_CALL;
            continue;
        }
        bool is_repeated = verb != 's' && sequence + 1 == state->sequence;
        if (verb == 's' && state->pending != NULL)
            lose(state, "a call is cut short by this restart");
        else if (verb != 's' && sequence > state->sequence)
            tell(state, (log_event){LOSS, .size = sequence - state->sequence,
                                    .cause = state->sequence == 0
                                                 ? "the start of the recording is lost"
                                                 : "the recording has lost calls before this one"});
        else if (verb != 's' && sequence < state->sequence)
            lose(state, "this call of the recording is out of order, or follows a lost restart");
        found =
            is_repeated ||
            tell(state,
                 verb == 's'   ? (log_event){RESTART, .alignment = number[0]}
                 : verb == 'b' ? (log_event){BUILD, number[0], .size = number[1], number[2]}
                 : verb == 'a' ? (log_event){REQUEST, .address = number[0], number[1], number[2]}
                 : verb == 'r' ? (log_event){REQUEST, number[0], number[1], .size = number[2]}
                               : (log_event){RELEASE, .old = number[0]});
        state->pending = NULL;
        state->sequence = (uint32_t)(sequence + 1);
    }
    return found;
}

/* Whether the number before `text` has been read whole. It has not if it runs into a time, a
 * fraction, a group of digits, or letters as in 1f4 or 2K. But another call or "bytes" may follow. */
static bool ends_clearly(const char *text)
{
    bool starts_a_call = strchr("arfARF", text[0]) != NULL && text[0] != '\0' && text[1] == ' ' &&
                         isxdigit((unsigned char)text[2]);
    if (isalnum((unsigned char)text[0]))
        return starts_a_call || strncasecmp(text, "byte", 4) == 0;
    return text[0] == '\0' || strchr(":._'", text[0]) == NULL || !isdigit((unsigned char)text[1]);
}

/* As in "a 0x20000108 1,300", where the other fields show that commas do not separate them. */
static bool is_cut_at_a_comma(const char *field, const char *end)
{
    return *field != ',' && *end == ',' && strspn(end + 1, "0123456789") == 3;
}

/* "#m:RESULT;CALLER-SIZE", "#c:...-COUNT;SIZE", "#r:...-OLD;SIZE" and "#f:...-OLD". */
bool parse_mbed(log_state *state, const char *text)
{
    bool found = false;
    while ((text = strchr(text, '#')) != NULL) {
        char verb = *++text;
        if (verb == '\0' || strchr("mcrf", verb) == NULL || *++text != ':')
            continue;
        bool has_old = verb == 'r' || verb == 'f';
        uint64_t result, caller, first, second = 1;
        if (take_field(&text, ":", 16, &result) && take_field(&text, ";", 16, &caller) &&
            take_field(&text, "-", has_old ? 16 : 10, &first) &&
            ((verb != 'r' && verb != 'c') || take_field(&text, ";", 10, &second)) &&
            ends_clearly(text))
            found = tell(state,
                         (log_event){verb == 'f' ? RELEASE : REQUEST, has_old ? first : 0, result,
                                     .size = has_old ? second : capped_product(first, second)});
        else
            found = lose(state, CUT_CALL);
    }
    return found;
}

typedef enum { DECIMAL, ADDRESS } field_kind;

/* Without its 0x an address must be long, so that a word such as "bad" is not one. */
static bool take_serial_field(const char **text, field_kind kind, uint64_t *number)
{
    const char *start = *text + strspn(*text, " ,;\"]:>|=");
    start +=
        strncmp(start, "- ", 2) == 0 || strncmp(start, "->", 2) == 0 ? 2 + (start[2] == ' ') : 0;
    const char *end = start;
    if (start == *text || !take_number(&end, kind == ADDRESS ? 16 : 10, number) ||
        (kind == ADDRESS && *number != 0 && strncasecmp(start, "0x", 2) != 0 && end - start < 8))
        return false;
    *text = end;
    return true;
}

/* The next a, r or f that stands alone, and a bit for the last word before it. */
static const char *next_verb(const char *text, uint64_t *label)
{
    unsigned hash = 0;
    while (*text != '\0') {
        size_t length = 0;
        while (isalpha((unsigned char)text[length]) || text[length] == '_')
            length++;
        *label = UINT64_C(1) << hash % 61;
        if (length == 1 && strchr("arfARF", *text) != NULL && !isdigit((unsigned char)text[1]))
            return text;
        for (size_t i = 0; i < length; i++)
            hash = (i != 0 ? 31 * hash : 0) + (unsigned char)text[i];
        text += length != 0 ? length : 1;
    }
    return NULL;
}

/* A realloc that moves is "r OLD NEW SIZE" or "r OLD SIZE NEW". */
static bool take_serial_call(const char **text, int verb, field_kind kind, log_event *call)
{
    const char *rest = *text;
    if (verb == 'f')
        return true;
    bool has_moved = verb == 'r' && kind == ADDRESS &&
                     take_serial_field(&rest, ADDRESS, &call->address) &&
                     take_serial_field(&(const char *){rest}, DECIMAL, &call->size);
    if (has_moved)
        *text = rest;
    else if (verb == 'r')
        call->address = call->old;
    rest = *text;
    if (!take_serial_field(text, DECIMAL, &call->size) || !ends_clearly(*text) ||
        is_cut_at_a_comma(rest, *text))
        return false;
    uint64_t moved;
    if (verb == 'r' && kind == ADDRESS && !has_moved && take_serial_field(text, ADDRESS, &moved))
        call->address = moved;
    rest = *text + strspn(*text, " ,;\"|");
    return !take(&rest, "align=") ||
           (take_number(&rest, 10, &call->alignment) && ends_clearly(rest));
}

/* Id 0 is an id like any other, so each is given the next address up. */
static bool parse_serial(log_state *state, const char *text, field_kind kind)
{
    bool found = false;
    for (uint64_t label, first; (text = next_verb(text, &label)) != NULL;) {
        bool is_upper = isupper((unsigned char)*text);
        int verb = tolower((unsigned char)*text++);
        if (verb == 'f' && take(&text, " -1"))
            found = tell(state, (log_event){RELEASE, .label = label});
        if (!take_serial_field(&text, kind, &first) || (is_upper && kind == DECIMAL))
            continue;
        first += kind == DECIMAL;
        log_event call = {verb == 'f' ? RELEASE : REQUEST, verb != 'a' ? first : 0, first,
                          .label = label};
        bool has_a_size =
            kind == ADDRESS && take_serial_field(&(const char *){text}, DECIMAL, &(uint64_t){0});
        bool is_whole = take_serial_call(&text, verb, kind, &call);
        if (verb == 'a' && (is_whole || has_a_size) && state->context == NULL) {
            state->known.labels |= first % 4 == 0 || kind == DECIMAL ? label : 0;
            state->known.upper_case += is_upper ? 1 : -1;
        }
        /* Small numbers are common in prose, so a call with ids must end its line, or nearly. */
        const char *after = text + strspn(text, " ,;\"");
        uint64_t unused;
        bool is_prose = kind == DECIMAL && (is_whole || after != text) &&
                        isalnum((unsigned char)*after) && strncasecmp(after, "align=", 6) != 0 &&
                        next_verb(after, &unused) == NULL;
        if (is_prose || (state->context != NULL && is_upper != (state->known.upper_case > 0)))
            continue;
        log_event lost = {LOSS, .address = verb == 'a' && has_a_size ? first : 0, 1,
                          .cause = CUT_CALL, label};
        found = tell(state, is_whole ? call : lost);
    }
    return found;
}

bool parse_serial_addresses(log_state *state, const char *text)
{
    return parse_serial(state, text, ADDRESS);
}

bool parse_serial_ids(log_state *state, const char *text)
{
    return parse_serial(state, text, DECIMAL);
}
