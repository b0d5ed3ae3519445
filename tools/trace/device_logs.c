/* What comes off a device: tagheap's recorder, Mbed's memory trace, and .rep lines on a serial port. */
#include "formats.h"
#include "lines.h"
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
    uint16_t expected = tagheap_record_checksum(start, (size_t)(text - start));
    uint64_t checksum;
    return take_field(&text, " *", 16, &checksum) && checksum == expected;
}

bool parse_recorder(log_state *state, const char *text, log_event *event)
{
    uint64_t sequence = 0;
    uint64_t number[3] = {0};
    char verb = 0;
    text = strstr(text, "@th ");
    if (text == NULL)
        return false;
    state->damaged_line = !take_record(text, &sequence, &verb, number);
    if (state->damaged_line)
        return false;
    if (verb == 's')
        *event = (log_event){RESTART, .alignment = number[0]};
    else if (sequence != state->sequence)
        *event =
            (log_event){LOSS, .size = sequence > state->sequence ? sequence - state->sequence : 0};
    else if (verb == 'a')
        *event = (log_event){REQUEST, 0, number[0], number[1], number[2]};
    else if (verb == 'r')
        *event = (log_event){REQUEST, number[0], number[1], number[2], 0};
    else if (verb == 'f')
        *event = (log_event){RELEASE, .old = number[0]};
    else
        return false;
    state->sequence = (uint32_t)(sequence + 1);
    return true;
}

/* "#m:RESULT;CALLER-SIZE", "#c:...-COUNT;SIZE", "#r:...-OLD;SIZE" and "#f:...-OLD". */
static bool take_mbed(const char *text, log_event *event)
{
    char verb = text[1];
    uint64_t caller;
    uint64_t first;
    uint64_t second = 1;
    text += 2;
    if (!take_field(&text, ":", 16, &event->address) || !take_field(&text, ";", 16, &caller) ||
        !take_field(&text, "-", verb == 'r' || verb == 'f' ? 16 : 10, &first) ||
        ((verb == 'r' || verb == 'c') && !take_field(&text, ";", 10, &second)) || *text != '\0')
        return false;
    event->kind = verb == 'f' ? RELEASE : REQUEST;
    event->old = verb == 'r' || verb == 'f' ? first : 0;
    event->size = verb == 'r' ? second : capped_product(first, second);
    return true;
}

bool parse_mbed(log_state *state, const char *text, log_event *event)
{
    (void)state;
    text = strrchr(text, '#');
    return text != NULL && text[1] != '\0' && strchr("mcrf", text[1]) != NULL &&
           take_mbed(text, event);
}

enum { SERIAL_FIELDS = 5 };

/* The end of a line, from its last lone a, r or f. */
typedef struct {
    char text[MAX_LINE + 1];
    char verb;
    int count;
    const char *field[SERIAL_FIELDS];
    uint64_t alignment;
} serial_call;

static bool find_call(serial_call *call, const char *text)
{
    static const char separators[] = " ,;\"]:>|";
    memcpy(call->text, text, strlen(text) + 1);
    call->verb = 0;
    call->count = 0;
    call->alignment = 0;
    char *rest = NULL;
    for (const char *word = strtok_r(call->text, separators, &rest); word != NULL && *word != '#';
         word = strtok_r(NULL, separators, &rest)) {
        if (word[1] == '\0' && strchr("arfARF", word[0]) != NULL) {
            call->verb = word[0];
            call->count = 0;
        } else if (call->count < SERIAL_FIELDS && strcmp(word, "-") != 0 &&
                   strcmp(word, "=") != 0 && !take_field(&word, "align=", 10, &call->alignment)) {
            call->field[call->count++] = word;
        }
    }
    return call->verb != 0;
}

static bool is_number(const char *text, int base, uint64_t *number)
{
    return take_number(&text, base, number) && *text == '\0';
}

/* Without its 0x an address must be long, so that a word such as "bad" is not one. */
static bool is_address(const char *text, uint64_t *address)
{
    return is_number(text, 16, address) &&
           (*address == 0 || strncasecmp(text, "0x", 2) == 0 || strlen(text) >= 8);
}

/* A realloc that moves is "r OLD NEW SIZE" or "r OLD SIZE NEW". */
bool parse_serial_addresses(log_state *state, const char *text, log_event *event)
{
    (void)state;
    serial_call call;
    uint64_t address;
    if (!find_call(&call, text) || call.count == 0)
        return false;
    int verb = tolower(call.verb);
    if (verb == 'f') {
        event->kind = RELEASE;
        return call.count == 1 &&
               (strcmp(call.field[0], "-1") == 0 || is_address(call.field[0], &event->old));
    }
    if (!is_address(call.field[0], &address))
        return false;
    *event = (log_event){REQUEST, verb == 'r' ? address : 0, address, 0, call.alignment};
    if (call.count == 2)
        return is_number(call.field[1], 10, &event->size);
    return call.count == 3 && verb == 'r' &&
           ((is_address(call.field[1], &event->address) &&
             is_number(call.field[2], 10, &event->size)) ||
            (is_number(call.field[1], 10, &event->size) &&
             is_address(call.field[2], &event->address)));
}

/* Id 0 is an id like any other, so each is given the next address up. */
bool parse_serial_ids(log_state *state, const char *text, log_event *event)
{
    (void)state;
    serial_call call;
    uint64_t id;
    if (!find_call(&call, text) || isupper(call.verb) || call.count != (call.verb == 'f' ? 1 : 2))
        return false;
    event->kind = call.verb == 'f' ? RELEASE : REQUEST;
    if (call.verb == 'f' && strcmp(call.field[0], "-1") == 0)
        return true;
    if (!is_number(call.field[0], 10, &id))
        return false;
    event->old = call.verb != 'a' ? id + 1 : 0;
    event->address = id + 1;
    event->alignment = call.alignment;
    return call.verb == 'f' || is_number(call.field[1], 10, &event->size);
}
