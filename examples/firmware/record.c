/* Add this and tagheap_recorder.c to a program built with -DTAGHEAP_LIBC_RECORD. It sends the
 * recording to the debugger, and gives malloc HEAP_BYTES. */
#include <stdio.h>

#include "tagheap_port.h"
#include "tagheap_recorder.h"

#ifndef HEAP_BYTES
#define HEAP_BYTES 8000
#endif

/* On a board, this would feed a UART. newlib's stdio allocates, so it will not do; picolibc's will. */
void tagheap_record_line(const char *line, size_t length)
{
    (void)length;
#ifdef __arm__
    register int operation __asm__("r0") = 4; /* semihosting's SYS_WRITE0 */
    register const char *text __asm__("r1") = line;
    __asm__ volatile("bkpt 0xab" : "+r"(operation) : "r"(text) : "memory");
#else
    fputs(line, stdout);
#endif
}

size_t tagheap_libc_banks(tagheap_bank **banks)
{
    static char memory[HEAP_BYTES];
    static tagheap_bank bank = {.start = memory, .size = sizeof memory};
    *banks = &bank;
    return 1;
}
