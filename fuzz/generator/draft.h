/* A file that is being written. Names are those of the model's facts. */
#ifndef FUZZ_DRAFT_H
#define FUZZ_DRAFT_H

#include "generator/intents.h"
#include "model/file.h"

typedef enum {
    PAGED, /* as linkers lay images out */
    FLAT,  /* each section lies at its RVA, so the file is also a loaded image */
    LOFTY  /* RVAs use all four bytes, so it is too large to load */
} image_layout;

typedef struct {
    const char *name;
    file_format format;
    uint16_t machine, subsystem;
    image_layout layout;
    const char *fixup_types; /* beyond those of every machine, a byte for each */
    uint8_t function_size;   /* of an exception entry, or 0 */
} file_kind;

enum { CONSOLE = 3, WINDOWS_CE = 9, EFI_APPLICATION = 10, EFI_DRIVER = 11 };
enum { DRAFT_CAPACITY = 1 << 15, TE_STRIPPED_SIZE = 0x1d8 };

typedef struct {
    recipe how;
    const file_kind *kind;
    uint8_t *bytes;
    uint64_t at, size; /* where the next byte goes, and the end of all that is written */
    uint64_t state, draws;
    uint64_t bias; /* an RVA less its file offset, in the current section */
    uint64_t image_base, pointer_size;
    directory_entry directories[DIRECTORY_COUNT];
} draft;

/* draft.c. A free value: none of its bytes is 0 or 0xff. */
uint64_t fresh(draft *d, uint64_t width);
uint64_t choose(draft *d, uint64_t from, uint64_t to);

/* These append. With a name they also intend, and the name may be NULL. */
void put(draft *d, uint64_t width, uint64_t value);
void put_known(draft *d, const char *name, uint64_t width, uint64_t value);
uint64_t put_fresh(draft *d, const char *name, uint64_t width);
view put_noise(draft *d, const char *name, uint64_t size);
view put_text(draft *d, const char *name, const char *text);
view put_wide(draft *d, const char *name, const char *text);

/* `start` and a few letters; put_string also adds a NUL. */
view put_word(draft *d, const char *name, const char *start);
view put_string(draft *d, const char *name, const char *start);

void skip(draft *d, uint64_t size);
void align(draft *d, uint64_t unit);
void patch(draft *d, uint64_t at, uint64_t width, uint64_t value);
uint64_t rva_here(const draft *d);

/* A directory is what is written between these two. */
void begin_directory(draft *d, uint32_t index);
void end_directory(draft *d, uint32_t index);

void put_image(draft *d);
void put_exports(draft *d);
void put_imports(draft *d);
void put_resources(draft *d);
void put_debug(draft *d);
void put_clr(draft *d);
void put_rich(draft *d);
void put_runtime_tables(draft *d, uint64_t section_number, uint64_t section_rva);
void put_exceptions(draft *d);
directory_entry put_functions(draft *d, uint16_t machine, uint64_t entry_size);
void put_sbat(draft *d);
void put_certificates(draft *d);
void put_signature_lists(draft *d);
void put_object(draft *d);
void put_short_import(draft *d);
void put_archive(draft *d);

/* Returns the number of records. The string table starts with a name for a section. */
uint64_t put_symbols(draft *d, view *section_name);

/* Follows put_sbat, in the overlay. */
void put_revocations(draft *d);

#endif
