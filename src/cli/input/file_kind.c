/* Tells PE/COFF from the formats that people mistake for it or that hold it, and names those. */
#include "cli/input/file_kind.h"

#include <stdio.h>
#include <string.h>

/* How far, and at how many places, to look for an image inside another file. */
enum { SEARCHED_BYTES = 64 << 20, MOST_CANDIDATES = 4096 };

typedef struct {
    size_t at;
    const char *magic;
    size_t magic_size;
    const char *what;
    const char *advice; /* NULL for a file that holds no image */
    const char *member_kind;
    bool has_files; /* in a file system, which may scatter a file, so none can be cut out */
} foreign_format;

#define MAGIC(offset, bytes) .at = (offset), .magic = (bytes), .magic_size = sizeof(bytes) - 1
#define BITCODE                                                                                    \
    .what = "LLVM bitcode for link-time code generation: its contents are not readable",           \
    .member_kind = "bitcode"
#define CAPSULE .what = "a UEFI capsule", .advice = "take its drivers out with UEFIExtract"
#define FAT                                                                                        \
    .what = "a FAT file system", .has_files = true,                                                \
    .advice = "unpack it with 'mcopy -s -i IMAGE :: FOLDER' or '7z x IMAGE'"
#define DISK(kind)                                                                                 \
    .what = "a disk image with " kind, .has_files = true,                                          \
    .advice = "unpack its EFI partition with 'mcopy -s -i IMAGE@@OFFSET :: FOLDER'; "              \
              "'parted IMAGE unit B print' shows the offset"
#define NO_EFI_STUB                                                                                \
    .what = "a Linux kernel without the EFI stub", .advice = "build it with CONFIG_EFI_STUB"

/* The first row that matches counts, so the short magic numbers come last. */
static const foreign_format foreign_formats[] = {
    { MAGIC(0, "\0\0\0\0\x20\0\0\0\xff\xff\0\0\xff\xff\0\0"),
      .what = "a compiled resource (.res) file",
      .advice = "make an object of it with cvtres or windres", .member_kind = "res" },
    { MAGIC(0, "\xed\xd5\xcb\x6d\x2d\xe8\x44\x4c\xbd\xa1\x71\x94\x19\x9a\xd9\x2a"), CAPSULE },
    { MAGIC(0, "\xbd\x86\x66\x3b\x76\x0d\x30\x40\xb7\x0e\xb5\x51\x9e\x2f\xc5\xa0"), CAPSULE },
    { MAGIC(0, "Microsoft C/C++ "),
      .what = "a PDB file, which has a program's debug information and not the program" },
    { MAGIC(0, "!<thin>\n"), .what = "a thin archive, which only names its members",
      .advice = "give pegate the files that 'ar t' lists" },
    { MAGIC(0, "ANDROID!"), .what = "an Android boot image",
      .advice = "take its kernel out with unpack_bootimg" },
    { MAGIC(0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
      .what = "a Windows Installer or other compound file", .advice = "unpack it with msiextract" },
    { MAGIC(0, "\xfd"
               "7zXZ\0"),
      .what = "xz-compressed data", .advice = "decompress it with unxz" },
    { MAGIC(0, "7z\xbc\xaf\x27\x1c"), .what = "a 7-Zip archive", .advice = "unpack it with 7z" },
    { MAGIC(0, "07070"), .what = "a cpio archive, such as an initrd",
      .advice = "unpack it with cpio" },
    { MAGIC(257, "ustar"), .what = "a tar archive", .advice = "unpack it with tar" },
    { MAGIC(0x8001, "CD001"), .what = "an ISO 9660 disc image", .has_files = true,
      .advice = "unpack it with '7z x IMAGE'; its EFI partition is a FAT image under [BOOT]" },
    { MAGIC(512, "EFI PART"), DISK("a GPT") },
    { MAGIC(4096, "EFI PART"), DISK("a GPT") },
    { MAGIC(54, "FAT1"), FAT },
    { MAGIC(82, "FAT32"), FAT },
    { MAGIC(0, "QFI\xfb"), .what = "a qcow2 image", .has_files = true,
      .advice = "convert it with 'qemu-img convert -O raw IMAGE RAW'" },
    { MAGIC(0, "\177ELF"), .what = "an ELF file, not PE/COFF" },
    { MAGIC(0, "\xcf\xfa\xed\xfe"), .what = "a Mach-O file, not PE/COFF" },
    { MAGIC(0, "\xce\xfa\xed\xfe"), .what = "a Mach-O file, not PE/COFF" },
    { MAGIC(0, "BC\xc0\xde"), BITCODE },
    { MAGIC(0, "\xde\xc0\x17\x0b"), BITCODE },
    { MAGIC(0, "\x28\xb5\x2f\xfd"), .what = "zstd-compressed data",
      .advice = "decompress it with unzstd" },
    { MAGIC(0, "\x04\x22\x4d\x18"), .what = "lz4-compressed data",
      .advice = "decompress it with unlz4" },
    { MAGIC(0, "\x02\x21\x4c\x18"), .what = "lz4-compressed data",
      .advice = "decompress it with unlz4" },
    { MAGIC(0, "\x89LZO"), .what = "lzo-compressed data", .advice = "decompress it with lzop -d" },
    { MAGIC(0, "\x27\x05\x19\x56"), .what = "a U-Boot uImage",
      .advice = "take its payload out with dumpimage" },
    { MAGIC(0, "\xd0\x0d\xfe\xed"), .what = "a U-Boot FIT image, or a device tree",
      .advice = "take its payload out with dumpimage" },
    { MAGIC(0, "\xb9\xfa\xf1\x0e"), .what = "an Apple fat EFI binary",
      .advice = "split it into its images" },
    { MAGIC(0, "PK\3\4"), .what = "a zip archive", .advice = "unpack it with unzip" },
    { MAGIC(0, "MSCF"), .what = "a cabinet archive", .advice = "unpack it with cabextract" },
    { MAGIC(40, "_FVH"), .what = "a UEFI firmware volume",
      .advice = "take its modules out with UEFIExtract" },
    { MAGIC(4, "\xf1\x0e\0\0"), .what = "a PCI option ROM with an EFI driver",
      .advice = "take the driver out with UEFIRomExtract" },
    { MAGIC(0x202, "HdrS"), NO_EFI_STUB },
    { MAGIC(56, "ARM\x64"), NO_EFI_STUB },
    { MAGIC(56, "RSC\x05"), NO_EFI_STUB },
    { MAGIC(36, "\x18\x28\x6f\x01"), NO_EFI_STUB },
    { MAGIC(510, "\x55\xaa"), DISK("an MBR") },
    { MAGIC(0, "\x1f\x8b\x08"), .what = "gzip-compressed data",
      .advice = "decompress it with gunzip" },
    { MAGIC(0, "BZh"), .what = "bzip2-compressed data", .advice = "decompress it with bunzip2" },
    { MAGIC(0, "\x5d\0\0"), .what = "lzma-compressed data", .advice = "decompress it with unlzma" },
    { MAGIC(0, "\x55\xaa"), .what = "a PCI option ROM",
      .advice = "take its EFI driver out, if it has one, with UEFIRomExtract" },
};

static const foreign_format *format_of(pegate_bytes bytes)
{
    for (size_t i = 0; i < sizeof foreign_formats / sizeof foreign_formats[0]; i++) {
        const foreign_format *format = &foreign_formats[i];

        if (bytes.size >= format->at + format->magic_size &&
            memcmp(&bytes.data[format->at], format->magic, format->magic_size) == 0)
            return format;
    }
    return NULL;
}

/* The offset of the first image that the file holds uncompressed, or 0. */
static size_t embedded_image(pegate_bytes bytes)
{
    const size_t end = bytes.size < SEARCHED_BYTES ? bytes.size : SEARCHED_BYTES;
    size_t candidates = 0;
    pegate_image image;

    for (size_t at = 1; at + 1 < end && candidates < MOST_CANDIDATES; at++) {
        if (bytes.data[at] != 'M' || bytes.data[at + 1] != 'Z')
            continue;
        if (pegate_open(&image, &bytes.data[at], end - at) == PEGATE_OK)
            return at;
        candidates++;
    }
    return 0;
}

bool describe_foreign_file(pegate_bytes bytes, char text[PEGATE_TEXT_SIZE])
{
    const foreign_format *format = format_of(bytes);
    const bool may_hold_image = format == NULL || (format->advice != NULL && !format->has_files);
    const size_t image_at = may_hold_image ? embedded_image(bytes) : 0;

    text[0] = '\0';
    if (image_at != 0)
        (void)snprintf(text, PEGATE_TEXT_SIZE,
                       "%s; a PE image starts at offset 0x%lx, and 'tail -c +%lu' cuts it out",
                       format != NULL ? format->what : "not a PE/COFF file",
                       (unsigned long)image_at, (unsigned long)image_at + 1);
    else if (format != NULL && format->advice != NULL)
        (void)snprintf(text, PEGATE_TEXT_SIZE, "%s: %s", format->what, format->advice);
    else if (format != NULL)
        (void)snprintf(text, PEGATE_TEXT_SIZE, "%s", format->what);
    return image_at != 0 || format != NULL;
}

const char *foreign_member_kind(pegate_bytes bytes)
{
    const foreign_format *format = format_of(bytes);

    return format != NULL ? format->member_kind : NULL;
}

enum { DEBUG_TYPE_REPRO = 16 };

static bool starts_with(pegate_bytes bytes, const char *magic)
{
    return bytes.size >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

/* A DOS program has no e_lfanew: its relocations, at e_lfarlc, start before that field ends. */
static bool has_dos_layout(pegate_bytes bytes)
{
    return bytes.size >= 0x1c && bytes.data[0x18] >= 0x1c && bytes.data[0x18] < 0x40 &&
           bytes.data[0x19] == 0;
}

static bool is_dos_program(pegate_bytes bytes, pegate_status status)
{
    const bool cut_early =
        status == PEGATE_ERR_DOS_HEADER_TRUNCATED || status == PEGATE_ERR_FILE_HEADER_TRUNCATED;

    return status == PEGATE_ERR_PE_SIGNATURE ||
           (cut_early && starts_with(bytes, "MZ") && has_dos_layout(bytes));
}

static bool opens_as_other_kind(pegate_image *image, pegate_bytes bytes)
{
    /* A disk image is too large to open, but its start shows that it is not PE/COFF. */
    const pegate_status status =
        pegate_open(image, bytes.data, bytes.size < INT32_MAX ? bytes.size : INT32_MAX);

    return status == PEGATE_ERR_NOT_PE || is_dos_program(bytes, status);
}

bool is_other_kind_of_file(pegate_bytes bytes)
{
    pegate_image image;
    pegate_image inner;
    pegate_member_iter iter;
    pegate_member member;

    if (opens_as_other_kind(&image, bytes))
        return true;
    if (image.format != PEGATE_FORMAT_ARCHIVE)
        return false;
    pegate_member_begin(&iter, &image);
    while (pegate_member_next(&iter, &member) == PEGATE_OK)
        if (!opens_as_other_kind(&inner, member.data))
            return false;
    /* What a damaged archive holds is not known. */
    return iter.walk.status == PEGATE_END;
}

const char *open_failure_text(pegate_bytes bytes, pegate_status status, char room[PEGATE_TEXT_SIZE])
{
    if (bytes.size == 0)
        return "the file is empty";
    if (status == PEGATE_ERR_NOT_PE && describe_foreign_file(bytes, room))
        return room;
    return pegate_name(PEGATE_NAMES_STATUS_TEXT,
                       is_dos_program(bytes, status) ? PEGATE_ERR_PE_SIGNATURE : status);
}

bool is_split_debug_file(const pegate_image *image)
{
    pegate_section_iter iter;
    pegate_section section;
    bool has_code_section = false;
    bool has_debug_data = false;

    pegate_section_begin(&iter, image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        const bool is_code = (section.header.characteristics & PEGATE_SECTION_EXECUTE) != 0;
        const bool is_stored =
            section.header.size_of_raw_data != 0 && section.header.pointer_to_raw_data != 0;

        if (is_code && is_stored)
            return false;
        has_code_section = has_code_section || (is_code && section.header.virtual_size != 0);
        has_debug_data = has_debug_data || (is_stored && (starts_with(section.name, ".debug_") ||
                                                          starts_with(section.name, ".zdebug_")));
    }
    return has_code_section && has_debug_data;
}

bool stamps_are_hashes(const pegate_image *image)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK)
        if (entry.type == DEBUG_TYPE_REPRO)
            return true;
    return false;
}

bool has_section_table(pegate_format format)
{
    return format != PEGATE_FORMAT_IMPORT && format != PEGATE_FORMAT_ANONYMOUS &&
           format != PEGATE_FORMAT_ARCHIVE;
}
