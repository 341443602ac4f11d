/* The kinds of file that can be generated. */
#include "generator/draft.h"

#include <stdlib.h>
#include <string.h>

static const file_kind kinds[] = {
    { "x64", PE32_PLUS, 0x8664, CONSOLE, PAGED, "", 12 },
    { "x64-lofty", PE32_PLUS, 0x8664, CONSOLE, LOFTY, "", 12 },
    { "x86", PE32, 0x014c, EFI_APPLICATION, FLAT, "", 0 },
    { "x86-lofty", PE32, 0x014c, CONSOLE, LOFTY, "", 0 },
    { "arm64", PE32_PLUS, 0xaa64, EFI_APPLICATION, FLAT, "", 8 },
    { "thumb", PE32, 0x01c4, EFI_DRIVER, FLAT, "\5\7", 8 },
    { "arm-ce", PE32, 0x01c0, WINDOWS_CE, PAGED, "\5\7", 8 },
    { "mips", PE32, 0x0166, EFI_DRIVER, FLAT, "\5\11", 20 },
    { "powerpc", PE32, 0x01f0, CONSOLE, PAGED, "", 20 },
    { "sh4", PE32, 0x01a6, WINDOWS_CE, PAGED, "", 8 },
    { "riscv64", PE32_PLUS, 0x5064, EFI_APPLICATION, FLAT, "\5\7\5\10", 0 },
    { "loongarch32", PE32, 0x6232, EFI_APPLICATION, FLAT, "\10", 0 },
    { "loongarch64", PE32_PLUS, 0x6264, EFI_APPLICATION, FLAT, "\10", 0 },
    { "ia64", PE32_PLUS, 0x0200, EFI_APPLICATION, FLAT, "\11", 12 },
    { "te-x64", TE, 0x8664, EFI_DRIVER, PAGED, "", 0 },
    { "te-thumb", TE, 0x01c2, EFI_DRIVER, FLAT, "\5\7", 0 },
    { .name = "rom", .format = ROM, .machine = 0x0166 },
    { .name = "object", .format = COFF, .machine = 0xaa64 },
    { .name = "bigobj", .format = BIGOBJ, .machine = 0x8664 },
    { .name = "short-import", .format = SHORT_IMPORT, .machine = 0x014c },
    { .name = "archive", .format = ARCHIVE },
    { .name = "signature-lists", .format = NO_FORMAT },
};

uint32_t generated_kind_count(void)
{
    return LENGTH_OF(kinds);
}

const char *generated_kind_name(uint32_t kind)
{
    return kinds[kind].name;
}

uint8_t *generate(recipe how, size_t *size)
{
    static void (*const writers[])(draft *) = {
        [NO_FORMAT] = put_signature_lists,
        [PE32] = put_image,
        [PE32_PLUS] = put_image,
        [ROM] = put_object,
        [TE] = put_image,
        [COFF] = put_object,
        [BIGOBJ] = put_object,
        [SHORT_IMPORT] = put_short_import,
        [ARCHIVE] = put_archive,
    };
    static uint8_t bytes[DRAFT_CAPACITY];
    draft d = { .how = how, .kind = &kinds[how.kind], .bytes = bytes, .state = how.kind };

    memset(bytes, 0, sizeof bytes);
    forget_intents();
    intend("image.format", d.kind->format);
    intend("image.machine", d.kind->machine);
    writers[d.kind->format](&d);
    uint8_t *file = malloc((size_t)d.size);

    if (file == NULL)
        abort();
    *size = (size_t)d.size;
    return memcpy(file, bytes, *size);
}
