/* As STM32Cube's: the heap may grow up to the least room that the stack is promised. */
break_start = _end;
break_limit = _estack - _Min_Stack_Size;
