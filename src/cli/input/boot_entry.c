#include "cli/input/boot_entry.h"
#include "cli/input/small_file.h"

#include <stdio.h>
#include <string.h>

enum { ENTRY_ACTIVE = 1, ENTRY_CATEGORY = 0x1f00, PATH_LIST_SIZE_AT = 4, DESCRIPTION_AT = 6 };
enum { NODE_HEADER_SIZE = 4, PARTITION_SIGNATURE_AT = 20, PARTITION_SIGNATURE_SIZE = 16 };

/* A node's type, with its subtype in the high byte. */
enum {
    NODE_USB = 0x0503,
    NODE_MAC = 0x0b03,
    NODE_USB_CLASS = 0x0f03,
    NODE_USB_WWID = 0x1003,
    NODE_URI = 0x1803,
    NODE_PARTITION = 0x0104,
    NODE_DISC = 0x0204,
    NODE_FILE = 0x0404,
    NODE_FIRMWARE_FILE = 0x0604,
    NODE_LEGACY = 0x0105,
    NODE_END_OF_INSTANCE = 0x017f,
    NODE_END = 0xff7f
};

static void append_character(boot_word *word, size_t *size, uint16_t code)
{
    const size_t following = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
    static const uint8_t first_bits[] = { 0x00, 0xc0, 0xe0 };

    word->is_cut = word->is_cut || *size + following + 1 >= sizeof word->text;
    if (word->is_cut)
        return;
    word->text[(*size)++] = (char)(first_bits[following] | code >> 6 * following);
    for (size_t left = following; left > 0; left--)
        word->text[(*size)++] = (char)(0x80 | (code >> 6 * (left - 1) & 0x3f));
}

boot_word take_word(pegate_bytes *rest, const char *stops)
{
    boot_word word = { .is_ended = false };
    size_t size = 0;

    while (!word.is_ended && rest->size >= 2) {
        word.end = bytes_u16(*rest, 0);
        word.is_ended = word.end < 0x80 && strchr(stops, word.end) != NULL;
        *rest = bytes_after(*rest, 2);
        if (!word.is_ended)
            append_character(&word, &size, word.end);
    }
    return word;
}

pegate_bytes csv_text(pegate_bytes file)
{
    return bytes_after(file, bytes_u16(file, 0) == 0xfeff ? 2 : 0);
}

const char *csv_other_encoding(pegate_bytes file)
{
    const uint16_t first = bytes_u16(file, 0);

    if (first == 0xfffe || (first != 0 && (first & 0xff) == 0))
        return "big-endian UTF-16";
    return first == 0xfeff || first < 0x100 ? NULL : "ASCII or UTF-8";
}

/* The bytes of the next field, without the mark that ends it. */
static pegate_bytes take_field(pegate_bytes *rest, const char *stops)
{
    const pegate_bytes start = *rest;
    const bool is_ended = take_word(rest, stops).is_ended;

    return bytes_before(start, start.size - rest->size - (is_ended ? 2 : 0));
}

bool fallback_row_next(pegate_bytes *rest, fallback_row *row)
{
    while (bytes_u16(*rest, 0) != 0) {
        const pegate_bytes before = *rest;
        pegate_bytes line = take_field(rest, "\r\n");

        if (bytes_u16(before, line.size) == 0) /* the text ends at a NUL */
            rest->size = 0;
        *row = (fallback_row){ .file = take_word(&line, ",") };
        const boot_word label = take_word(&line, ",");
        /* Without a second comma, the fallback reads on into the next line for the options. */
        pegate_bytes after_label = label.is_ended ? line : *rest;
        const pegate_bytes options =
            bytes_before(take_field(&after_label, ","), sizeof row->options - 2);

        row->lacks_comma = !row->file.is_ended;
        if (row->file.text[0] == '\0' || (label.text[0] == '\0' && !row->lacks_comma))
            continue;
        memcpy(row->options, options.data, options.size);
        row->options_size = options.size + 2;
        return true;
    }
    return false;
}

/* A path may be spread over several nodes. */
static bool append_file_node(boot_entry *entry, pegate_bytes contents)
{
    const boot_word part = take_word(&contents, "");
    const size_t used = strlen(entry->path);
    const size_t room = sizeof entry->path - used;
    const bool has_separator = part.text[0] == '\\' || (used != 0 && entry->path[used - 1] == '\\');

    return !part.is_cut && (size_t)snprintf(&entry->path[used], room, "%s%s",
                                            has_separator ? "" : "\\", part.text) < room;
}

/* The last node that says anything of the target decides. */
static void note_target(boot_entry *entry, uint16_t node)
{
    static const struct {
        uint16_t node;
        boot_target target;
        const char *device;
    } targets[] = {
        { NODE_FILE, TARGET_FILE, NULL },
        { NODE_PARTITION, TARGET_DISK, NULL },
        { NODE_FIRMWARE_FILE, TARGET_FIRMWARE, NULL },
        { NODE_USB, TARGET_ELSEWHERE, "a USB drive" },
        { NODE_USB_CLASS, TARGET_ELSEWHERE, "a USB drive" },
        { NODE_USB_WWID, TARGET_ELSEWHERE, "a USB drive" },
        { NODE_MAC, TARGET_ELSEWHERE, "the network" },
        { NODE_URI, TARGET_ELSEWHERE, "the network" },
        { NODE_DISC, TARGET_ELSEWHERE, "a disc" },
        { NODE_LEGACY, TARGET_ELSEWHERE, "a legacy BIOS boot" },
    };

    for (size_t i = 0; i < sizeof targets / sizeof targets[0]; i++) {
        if (targets[i].node != node)
            continue;
        entry->target = targets[i].target;
        entry->device = targets[i].device;
    }
}

static const char *read_device_path(pegate_bytes rest, boot_entry *entry)
{
    while (rest.size >= NODE_HEADER_SIZE) {
        const uint16_t node = bytes_u16(rest, 0);
        const size_t size = bytes_u16(rest, 2);
        const pegate_bytes contents = bytes_after(bytes_before(rest, size), NODE_HEADER_SIZE);

        if (size < NODE_HEADER_SIZE || size > rest.size)
            return "a node of its device path has a wrong length";
        if (node == NODE_END || node == NODE_END_OF_INSTANCE)
            return NULL;
        if (node == NODE_FILE && !append_file_node(entry, contents))
            return "its file's path passes the limit of 511 bytes";
        if (node == NODE_PARTITION)
            entry->partition = bytes_before(bytes_after(contents, PARTITION_SIGNATURE_AT),
                                            PARTITION_SIGNATURE_SIZE);
        note_target(entry, node);
        rest = bytes_after(rest, size);
    }
    return "its device path has no end";
}

/* The path of an empty disc drive is like a disk's. Only the firmware's name for it differs. */
static bool names_a_disc_drive(const char *description)
{
    return strstr(description, "DVD") != NULL || strstr(description, "CD-ROM") != NULL ||
           strstr(description, "CDROM") != NULL;
}

const char *boot_entry_read(pegate_bytes value, boot_entry *entry)
{
    const uint32_t attributes = bytes_u32(value, 0);
    const size_t path_size = bytes_u16(value, PATH_LIST_SIZE_AT);
    pegate_bytes rest = bytes_after(value, DESCRIPTION_AT);

    *entry = (boot_entry){ .is_active = (attributes & ENTRY_ACTIVE) != 0,
                           .is_for_booting = (attributes & ENTRY_CATEGORY) == 0,
                           .description = take_word(&rest, "") };
    if (!entry->description.is_ended || path_size > rest.size)
        return "it is cut short";
    entry->options = bytes_after(rest, path_size);
    entry->target = names_a_disc_drive(entry->description.text) ? TARGET_ELSEWHERE : TARGET_DISK;
    entry->device = "a disc";
    return read_device_path(bytes_before(rest, path_size), entry);
}
