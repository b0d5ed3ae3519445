SECTIONS
{
    .text 0x1000 : { KEEP(*(.entry_points)) *(.text .text.* .rodata .rodata.* .srodata*) }
    .data : { *(.data .data.*) }
    .bss 0x20002000 (NOLOAD) : { *(.bss .bss.* COMMON) }
    break_start = ALIGN(8);
    /DISCARD/ : { *(.ARM.exidx* .eh_frame) }
}
