/* For memory that cannot grow. */
#ifndef TAGHEAP_MEMORY_FIXED_H
#define TAGHEAP_MEMORY_FIXED_H

#define GROWTH_ROUNDS 0
#define grow_memory(caller, size, reused, afresh) ((void)(caller), NULL)

#endif
