/* An ELF core file, of either word size and byte order. Each segment that it loads is a piece. */
#include <elf.h>
#include <string.h>

#include "pieces.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool is_wide, is_big_endian;
} elf_file;

/* 0 beyond the file. */
static uint64_t number_at(const elf_file *file, uint64_t offset, size_t width)
{
    uint64_t number = 0;
    for (size_t i = 0; i < width && offset < file->size && width <= file->size - offset; i++)
        number = number << 8 | file->bytes[offset + (file->is_big_endian ? i : width - 1 - i)];
    return number;
}

#define FIELD_OF(file, start, type, name)                                                          \
    number_at(file, (start) + offsetof(type, name), sizeof((type *)NULL)->name)
#define FIELD(file, start, type, name)                                                             \
    ((file)->is_wide ? FIELD_OF(file, start, Elf64_##type, name)                                   \
                     : FIELD_OF(file, start, Elf32_##type, name))

bool read_core(piece_list *list, const uint8_t *bytes, size_t size, char problem[MAX_PROBLEM])
{
    if (size < sizeof(Elf32_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0)
        return true;
    const elf_file *file =
        &(elf_file){bytes, size, bytes[EI_CLASS] == ELFCLASS64, bytes[EI_DATA] == ELFDATA2MSB};
    if (FIELD(file, 0, Ehdr, e_type) != ET_CORE)
        return REFUSE("this is an ELF file, but a program and not a core file; give it with --elf");
    uint64_t table = FIELD(file, 0, Ehdr, e_phoff), count = FIELD(file, 0, Ehdr, e_phnum),
             entry = FIELD(file, 0, Ehdr, e_phentsize), total = 0;
    if (table > size || count * entry > size - table)
        return REFUSE("the core file is cut: it ends within its table of segments");
    for (uint64_t at = table; at != table + count * entry; at += entry) {
        uint64_t offset = FIELD(file, at, Phdr, p_offset), length = FIELD(file, at, Phdr, p_filesz);
        if (FIELD(file, at, Phdr, p_type) != PT_LOAD || length == 0)
            continue;
        if (offset > size || length > size - offset || (total += length) > size)
            return REFUSE("the core file is cut: it has %zu bytes, and its segments need more",
                          size);
        if (!add_piece(
                list, (dump_piece){FIELD(file, at, Phdr, p_vaddr), (size_t)offset, (size_t)length}))
            return REFUSE("out of memory");
    }
    return list->count != 0 || REFUSE("the core file holds no memory");
}
