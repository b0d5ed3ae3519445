# shellcheck shell=bash disable=SC2034
# Every C file, grouped by the flags that it needs. Arguments: the flags for the host.
read -ra lua_flags <<<"$(pkg-config --cflags lua5.4)"
flags=("$@" "${lua_flags[@]/#-I/-isystem}" -DENGINE_ALIGNMENT=8 -DHARNESS=CALLS_HARNESS
    -Itests/freertos -DconfigTOTAL_HEAP_SIZE=2048 -DBUG=0)
model=tools/eva/tagheap_eva.c
# These need a C library for firmware, or its stand-in.
libc_ports=(ports/tagheap_{libc,malloc}.c)
on_device=("${libc_ports[@]}" tests/firmware/{rules,growth,cut_in,stack,options,early,sbrk_styles,wrapped,questions,no_libc}.c
    tests/freertos/kernel.c)
on_stand_in=(fuzz/harnesses/ports/*.c fuzz/harnesses/standalone/{malloc,kernel,names}*.c)
options=(-DTAGHEAP_{BANKS,WIPE,FREERTOS_MALLOC})
on_host() {
    find "$@" -name '*.c' | grep -vxFf <(printf '%s\n' "${on_device[@]}" "${on_stand_in[@]}" $model)
}
mapfile -t sources < <(on_host src ports tools fuzz bench examples proofs/clients)
mapfile -t tests < <(on_host tests)
device=(--target=armv7m-none-eabi -Isrc -Iports -Itests/freertos -DON_TAGHEAP -DCASE=abort)
