SECTIONS
{
    .text 0x1000 : { KEEP(*(.entry_points)) *(.text .text.* .rodata .rodata.* .srodata*) }
    .ARM.extab : { *(.ARM.extab*) }
    .ARM.exidx : { __exidx_start = .; *(.ARM.exidx*) __exidx_end = .; }
    .data : { *(.data .data.*) }
    .bss 0x20002000 (NOLOAD) : { *(.bss .bss.* COMMON) }
    break_start = ALIGN(8);
    /DISCARD/ : { *(.eh_frame) }
}
