/* Seeded calls of the kernel's heap, which print their recording. Arguments: the seed, and the
 * region's size and offset. The exit status is 1 if a request fails. */
#include <stdio.h>
#include <stdlib.h>

#include "../random.h"
#include "FreeRTOS.h"
#include "tagheap_port.h"
#include "tagheap_recorder.h"

enum { SLOTS = 12, CALLS = 150 };

void vTaskSuspendAll(void)
{
}

long xTaskResumeAll(void)
{
    return 0;
}

void tagheap_record_line(const char *line, size_t length)
{
    fwrite(line, 1, length, stdout);
}

int main(int argc, char **argv)
{
    static _Alignas(64) uint8_t ram[1 << 17];
    if (argc != 4)
        return 2;
    uint64_t seed = strtoul(argv[1], NULL, 10);
    vPortDefineHeapRegions((const HeapRegion_t[]){
        {ram + strtoul(argv[3], NULL, 10), strtoul(argv[2], NULL, 10)}, {NULL, 0}});
    void *blocks[SLOTS] = {0};
    for (int call = 0; call < CALLS; call++) {
        void **block = &blocks[next_random(&seed) % SLOTS];
        size_t size =
            next_random(&seed) % 3 == 0 ? 0 : 1 + next_random(&seed) % (call % 2 != 0 ? 64 : 2000);
        if ((size != 0 || *block != NULL) && (*block = pvPortRealloc(*block, size)) == NULL &&
            size != 0)
            return 1;
    }
    return 0;
}
