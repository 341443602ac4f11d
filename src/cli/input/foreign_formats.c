#include "cli/input/foreign_formats.h"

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
} foreign_format;

#define MAGIC(offset, bytes) .at = (offset), .magic = (bytes), .magic_size = sizeof(bytes) - 1
#define BITCODE                                                                                    \
    .what = "LLVM bitcode for link-time code generation: its contents are not readable",           \
    .member_kind = "bitcode"
#define CAPSULE .what = "a UEFI capsule", .advice = "take its drivers out with UEFIExtract"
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
    { MAGIC(0x8001, "CD001"), .what = "an ISO 9660 disc image",
      .advice = "mount it, or unpack it with 7z" },
    { MAGIC(512, "EFI PART"), .what = "a disk image", .advice = "mount its EFI partition" },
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
    const size_t image_at = format == NULL || format->advice != NULL ? embedded_image(bytes) : 0;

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
