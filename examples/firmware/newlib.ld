/* For newlib on a Cortex-M, with the symbols that STM32Cube's scripts define. Give __ram_size. */
ENTRY(on_reset)
MEMORY
{
    flash (rx) : ORIGIN = 0, LENGTH = 256K
    ram (rw) : ORIGIN = 0x20000000, LENGTH = __ram_size
}

_estack = ORIGIN(ram) + LENGTH(ram);
_Min_Stack_Size = 3K;

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } >flash
    .ARM.extab : { *(.ARM.extab*) } >flash
    .ARM.exidx : { __exidx_start = .; *(.ARM.exidx*) __exidx_end = .; } >flash
    .init_array : {
        __init_array_start = .;
        KEEP(*(SORT(.init_array.*) .init_array))
        __init_array_end = .;
    } >flash
    .data : ALIGN(8) { _sdata = .; *(.data .data.*) _edata = .; } >ram AT >flash
    _sidata = LOADADDR(.data);
    .bss : { _sbss = .; *(.bss .bss.* COMMON) _ebss = .; } >ram
    _end = .;
    end = .;
}
