/* A queue of messages between a receiver and a worker, on a heap of its own. It is the example for
 * `make analyse FILE=examples/message_queue.c`, which covers every input of any length, with any
 * request failing. Each byte of standard input is a command:
 *
 *   r  a reading follows, in 4 bytes       +  8 more bytes of the newest reading follow
 *   !  an alarm follows, in 1 byte         w  the worker takes the first message */
#include <stdio.h>
#include <string.h>
#include <tagheap.h>

enum { MOST_QUEUED = 3, ALARM_BYTES = 1, READING_BYTES = 4, EXTRA_BYTES = 8 };

typedef struct message {
    struct message *next;
    size_t length;
    unsigned char body[];
} message;

typedef struct {
    tagheap heap;
    message *first;
    size_t count;
} queue;

static void receive(unsigned char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (unsigned char)getchar();
}

/* The link that leads to the last message, or the empty queue's. */
static message **last_link(queue *q)
{
    message **link = &q->first;
    while (*link != NULL && (*link)->next != NULL)
        link = &(*link)->next;
    return link;
}

static message *take_first(queue *q)
{
    message *taken = q->first;
    if (taken != NULL) {
        q->first = taken->next;
        q->count--;
    }
    return taken;
}

/* A full queue loses its first message, and a full heap the new one. */
static message *new_message(queue *q, size_t length)
{
    unsigned char body[READING_BYTES];
    receive(body, length);
    if (q->count == MOST_QUEUED)
        tagheap_free(&q->heap, take_first(q));
    message *made = tagheap_alloc(&q->heap, sizeof *made + length);
    if (made == NULL)
        return NULL;
    made->next = NULL;
    made->length = length;
    memcpy(made->body, body, length);
    q->count++;
    return made;
}

static void post_reading(queue *q)
{
    message *reading = new_message(q, READING_BYTES);
    message **link = last_link(q);
    if (*link != NULL)
        link = &(*link)->next;
    *link = reading;
}

/* An alarm goes before all that waits. */
static void post_alarm(queue *q)
{
    message *alarm = new_message(q, ALARM_BYTES);
    if (alarm == NULL)
        return;
    alarm->next = q->first;
    q->first = alarm;
}

static void extend_reading(queue *q)
{
    unsigned char extra[EXTRA_BYTES];
    receive(extra, sizeof extra);
    message **link = last_link(q);
    if (*link == NULL || (*link)->length != READING_BYTES)
        return;
    message *longer =
        tagheap_realloc(&q->heap, *link, sizeof *longer + READING_BYTES + EXTRA_BYTES);
    if (longer == NULL)
        return;
    *link = longer;
    memcpy(longer->body + longer->length, extra, sizeof extra);
    longer->length += sizeof extra;
}

static void work(queue *q)
{
    message *job = take_first(q);
    if (job == NULL)
        return;
    unsigned sum = 0;
    for (size_t i = 0; i < job->length; i++)
        sum += job->body[i];
    printf("%zu bytes, sum %u\n", job->length, sum);
    tagheap_free(&q->heap, job);
}

int main(void)
{
    static unsigned char region[1024];
    static queue q;
    if (tagheap_init(&q.heap, region, sizeof region, TAGHEAP_SEGREGATED_FIT) != TAGHEAP_OK)
        return 1;
    for (int command = getchar(); command != EOF; command = getchar()) {
        if (command == 'r')
            post_reading(&q);
        else if (command == '!')
            post_alarm(&q);
        else if (command == '+')
            extend_reading(&q);
        else if (command == 'w')
            work(&q);
    }
    while (q.first != NULL)
        work(&q);
    return 0;
}
