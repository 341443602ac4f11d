/* What U-Boot's EFI loader does. It checks little, so most of this is what it would get wrong. */
#include "advise/loaders/conditions.h"
#include "advise/loaders/loaders.h"

/* The size of its struct for the signature and both headers of a PE32 image. */
enum { NT_HEADERS_SIZE = 248 };

static bool u_boot_has_port(uint32_t machine)
{
    return machine_is_x86(machine) || machine_is_arm32(machine) ||
           machine == PEGATE_MACHINE_ARM64 || machine == PEGATE_MACHINE_RISCV32 ||
           machine == PEGATE_MACHINE_RISCV64;
}

/* It ignores SizeOfImage, and allocates up to the end of the highest section, even an empty one. */
static uint64_t u_boot_image_end(const pegate_image *image)
{
    uint64_t end = 0;

    /*@ loop assigns i, end; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        end = larger(end, part_end(part_of_section(image, i)));
    return end;
}

/* It ignores SizeOfHeaders too, and copies this many bytes from the file's start. */
static uint64_t u_boot_headers_size(const pegate_image *image)
{
    const uint32_t optional = image->internal.header + FILE_HEADER_SIZE;

    return DOS_HEADER_SIZE + NT_HEADERS_SIZE +
           excess(section_header_offset(image, image->section_count), optional);
}

/* Whether U-Boot finds a block of size 0 at `rva`, and so applies nothing. */
static bool finds_empty_table(const pegate_image *image, uint32_t rva)
{
    const bool is_copied = rva >= image->internal.headers_end ||
                           wide_add(rva, BLOCK_HEADER_SIZE) <= u_boot_headers_size(image);
    memory_reader reader = { .strayed = false };

    return is_copied && pegate_read_memory(&reader, image, wide_add(rva, BLOCK_SIZE_AT), 4) == 0 &&
           !reader.strayed;
}

/*
 * The image is near the top of memory, and a PC reads zeros where it has none. Four letters of a
 * section's name, taken for an RVA, lead there.
 */
static bool is_above_memory(const pegate_image *image, uint32_t rva)
{
    return machine_is_x86(image->machine) && rva >= 0x20000000 && rva < 0x80000000;
}

/* It reads the relocation entry whether or not the header has one. */
static void u_boot_absent_directory(rule_judge *judge, const pegate_image *image)
{
    const pegate_directory slot = pegate_relocation_slot(image);
    const uint32_t count = image->internal.directory_count;

    if (slot.size == 0)
        return;
    if (finds_empty_table(image, slot.virtual_address) ||
        is_above_memory(image, slot.virtual_address))
        pegate_report(judge, HEADERS, RULE_U_BOOT_STRAY_READ, count, 0);
    else
        pegate_report(judge, HEADERS, RULE_U_BOOT_DIRECTORIES, count, 0);
}

void pegate_u_boot_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t signature = excess32(image->internal.header, PE_SIGNATURE_SIZE);
    const uint64_t end = u_boot_image_end(image);

    if (!u_boot_has_port(image->machine))
        pegate_report(judge, HEADERS, RULE_U_BOOT_MACHINE, image->machine, 0);
    if (!span_has(image->bytes, signature, NT_HEADERS_SIZE) ||
        u_boot_headers_size(image) > aligned_up(end, SMALLEST_PAGE))
        pegate_report(judge, HEADERS, RULE_U_BOOT_HEADERS, u_boot_headers_size(image), 0);
    pegate_expect_at_most(judge, HEADERS, RULE_U_BOOT_MEMORY, end + image->section_alignment,
                          most_memory(image));
    if (image->internal.directory_count <= PEGATE_DIRECTORY_BASE_RELOCATION)
        u_boot_absent_directory(judge, image);
}

void pegate_u_boot_section(rule_judge *judge, uint32_t index)
{
    if (pegate_section_u32(judge->image, index, SECTION_RAW_SIZE_AT) != 0)
        pegate_expect_at_least(judge, section_at(judge->image, index), RULE_U_BOOT_RAW_OFFSET,
                               pegate_section_u32(judge->image, index, SECTION_RAW_POINTER_AT), 1);
}

void pegate_u_boot_contents(rule_judge *judge)
{
    /* It moves only the high part of a RISC-V pair, which is right for a move by whole pages. */
    const bool moves_by_pages = judge->image->image_base % SMALLEST_PAGE == 0;

    pegate_expect_fixup_kinds(judge, RULE_U_BOOT_FIXUP_TYPE,
                              PLAIN_FIXUPS | (moves_by_pages ? RISCV_FIXUPS : 0));
}
