/* Add this and tagheap_recorder.c to a program built with -DTAGHEAP_LIBC_RECORD. It sends the
 * recording to standard output, and gives malloc HEAP_BYTES. */
#include <unistd.h>

#include "tagheap_port.h"
#include "tagheap_recorder.h"

#ifndef HEAP_BYTES
#define HEAP_BYTES 8000
#endif

/* Not through stdio, which allocates. On a board, this would feed a UART. */
void tagheap_record_line(const char *line, size_t length)
{
    if (write(STDOUT_FILENO, line, length) != (ssize_t)length)
        _exit(1);
}

size_t tagheap_libc_banks(tagheap_bank **banks)
{
    static char memory[HEAP_BYTES];
    static tagheap_bank bank = {.start = memory, .size = sizeof memory};
    *banks = &bank;
    return 1;
}
