SECTIONS
{
    .text 0x1000 : { KEEP(*(.entry_points)) *(.text .text.* .rodata .rodata.* .srodata*) }
    /DISCARD/ : { *(.ARM.exidx* .eh_frame) }
}
