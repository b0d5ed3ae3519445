/* As CMSIS's: __HeapLimit marks only what the linker reserves, and sbrk goes on past it. */
__end__ = _end;
__HeapLimit = __end__ + 1K;
__StackLimit = _estack - 8K;
break_start = __end__;
break_limit = __StackLimit;
