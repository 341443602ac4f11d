/* A Boot#### variable, and the UCS-2 text that boot entries and shim's CSV files hold. */
#ifndef PEGATE_CLI_INPUT_BOOT_ENTRY_H
#define PEGATE_CLI_INPUT_BOOT_ENTRY_H

#include <pegate/pegate.h>

enum { BOOT_TEXT_SIZE = 512 };

typedef struct {
    char text[BOOT_TEXT_SIZE]; /* UTF-8 */
    bool is_cut;               /* it did not fit */
    uint16_t end;              /* the character that ended it */
    bool is_ended;             /* false if the bytes ended first */
} boot_word;

/* Splits the text up to a NUL or one of `stops` off the front of `rest`, and drops that mark. */
boot_word take_word(pegate_bytes *rest, const char *stops);

/* A CSV file without its byte-order mark. */
pegate_bytes csv_text(pegate_bytes file);

/* NULL if the file starts as little-endian UCS-2 does, and else what it is. */
const char *csv_other_encoding(pegate_bytes file);

/* A row of BOOT.CSV is a file, a label and load options, which may be missing. */
typedef struct {
    boot_word file;
    uint8_t options[BOOT_TEXT_SIZE]; /* UCS-2, with a NUL */
    size_t options_size;
    bool lacks_comma; /* so that the fallback takes what follows for the rest of it */
} fallback_row;

/* Splits the next row that the fallback makes a boot entry of off the front of `rest`. */
bool fallback_row_next(pegate_bytes *rest, fallback_row *row);

/* The GUID that EDK2 puts in the load options of an entry that it has made. */
#define MADE_BY_FIRMWARE "\x4e\xac\x08\x81\x11\x9f\x59\x4d\x85\x0e\xe2\x1a\x52\x2c\x59\xb2"

typedef enum {
    TARGET_FILE,
    TARGET_DISK,      /* with no file, so the removable path applies */
    TARGET_ELSEWHERE, /* the network, a disc or USB drive with no file, or legacy BIOS */
    TARGET_FIRMWARE   /* a program of its own, such as its shell */
} boot_target;

typedef struct {
    bool is_active;
    bool is_for_booting; /* and not an application for the firmware's menu */
    boot_word description;
    boot_target target;
    const char *device; /* of TARGET_ELSEWHERE, such as "the network" */
    char path[BOOT_TEXT_SIZE];
    pegate_bytes partition; /* its signature, or empty */
    pegate_bytes options;
} boot_entry;

/* Reads an EFI_LOAD_OPTION, into which the entry then points. Returns NULL, or what is wrong. */
const char *boot_entry_read(pegate_bytes value, boot_entry *entry);

#endif
