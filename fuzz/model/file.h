/* An opened file, its headers, and where its sections lie. Sums have 64 bits, so none wraps. */
#ifndef MODEL_FILE_H
#define MODEL_FILE_H

#include "model/facts.h"

/* In the order of pegate_format. */
typedef enum {
    NO_FORMAT,
    PE32,
    PE32_PLUS,
    ROM,
    TE,
    COFF,
    BIGOBJ,
    SHORT_IMPORT,
    ANONYMOUS,
    ARCHIVE
} file_format;

typedef enum { OPEN_ANY, OPEN_IMAGE, OPEN_MAPPED } opening;

enum { DOS_HEADER_SIZE = 64, FILE_HEADER_SIZE = 20, TE_HEADER_SIZE = 40, BIGOBJ_HEADER_SIZE = 56 };
enum { SECTION_HEADER_SIZE = 40, MOST_UNSORTED = 96 };
#define NO_SECTION UINT32_MAX

typedef struct {
    const uint8_t *data;
    uint64_t size;
    file_format format;
    outcome opened;
    uint64_t blame;
    bool is_mapped, has_dos_header, sections_ascend;
    bool as_firmware; /* a loader's profile never rounds PointerToRawData */
    uint64_t header, section_table, section_count;
    uint64_t origin, headers_end; /* the RVAs of the first byte, and of the headers' end */
    uint64_t machine, characteristics, subsystem, image_base, entry_point, section_alignment;
    uint64_t size_of_image, size_of_headers;
} model_file;

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t greatest(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* What is left of `size` bytes after the first `used`. */
static inline uint64_t left_of(uint64_t size, uint64_t used)
{
    return size - least(size, used);
}

static inline uint64_t round_up(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit * unit;
}

static inline bool is_power_of_two(uint64_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

static inline bool overlap(view a, view b)
{
    return greatest(a.offset, b.offset) < least(a.offset + a.size, b.offset + b.size);
}

static inline uint64_t bits_of(uint64_t value, uint32_t first, uint32_t count)
{
    return value >> first & (UINT64_MAX >> (64 - count));
}

/* bytes.c. Bytes outside the file read as 0. */
uint64_t number_at(const model_file *file, uint64_t offset, uint64_t width);
void store_number(uint8_t *bytes, uint64_t width, uint64_t value);
bool holds(const model_file *file, uint64_t offset, uint64_t size);
bool has_bytes(const model_file *file, uint64_t offset, const char *bytes, size_t size);
bool is_text(const model_file *file, view bytes, const char *text);
bool is_zeros(const model_file *file, view bytes);
view up_to(const model_file *file, view bytes, uint8_t end);
view after(view bytes, uint64_t count);
int32_t order_of(const model_file *file, view a, view b);

/* Reads the digits that start `text`, keeping the low 64 bits. Returns how many there are. */
uint64_t read_decimal(const model_file *file, view text, uint64_t *value);

/* machines.c */
typedef enum {
    CPU_UNKNOWN,
    CPU_OTHER,
    CPU_X64,
    CPU_IA64,
    CPU_ARM64,
    CPU_ARM,
    CPU_ARMNT,
    CPU_RISCV,
    CPU_LOONGARCH32,
    CPU_LOONGARCH64,
    CPU_MIPS,
    CPU_ALPHA,
    CPU_POWERPC,
    CPU_SUPERH
} processor;

processor processor_of(uint64_t machine);
bool is_native_machine(uint64_t machine); /* known, and not a ReadyToRun form */
bool has_32_bit_addresses(uint64_t machine);

static inline bool is_pe(const model_file *file)
{
    return file->format == PE32 || file->format == PE32_PLUS;
}

static inline bool is_loadable(const model_file *file)
{
    return is_pe(file) || file->format == TE;
}

static inline bool is_object(const model_file *file)
{
    return file->format >= COFF;
}

static inline bool is_efi(const model_file *file)
{
    return file->subsystem >= 10 && file->subsystem <= 13;
}

static inline uint64_t pointer_size(const model_file *file)
{
    return file->format == PE32_PLUS ? 8 : 4;
}

/* open.c */
model_file open_file(const uint8_t *data, uint64_t size, opening how);

/* fields.c. Fields are numbered as pegate_field_id is. An absent one is an empty view. */
enum {
    E_LFANEW = 16,
    MACHINE,
    NUMBER_OF_SECTIONS,
    TIME_DATE_STAMP,
    POINTER_TO_SYMBOL_TABLE,
    NUMBER_OF_SYMBOLS,
    SIZE_OF_OPTIONAL_HEADER,
    CHARACTERISTICS,
    MAGIC,
    ENTRY_POINT = 30,
    BASE_OF_CODE,
    BASE_OF_DATA,
    IMAGE_BASE,
    SECTION_ALIGNMENT,
    FILE_ALIGNMENT,
    WIN32_VERSION = 42,
    SIZE_OF_IMAGE,
    SIZE_OF_HEADERS,
    CHECK_SUM,
    SUBSYSTEM,
    DLL_CHARACTERISTICS,
    FLAGS_FOR_LOADER = 52,
    NUMBER_OF_RVA_AND_SIZES,
    BASE_OF_BSS,
    STRIPPED_SIZE = 61,
    FIELD_COUNT
};

enum {
    EXPORTS,
    IMPORTS,
    RESOURCES,
    EXCEPTIONS,
    CERTIFICATES,
    BASE_RELOCATIONS,
    DEBUG_ENTRIES,
    TLS = 9,
    LOAD_CONFIG,
    BOUND_IMPORTS,
    IAT,
    DELAY_IMPORTS,
    CLR,
    DIRECTORY_COUNT = 16
};

typedef struct {
    uint64_t rva, size, offset; /* all 0 if there is no such entry */
} directory_entry;

view field_place(const model_file *file, uint32_t id);
uint64_t field_value(const model_file *file, uint32_t id);
directory_entry directory_of(const model_file *file, uint64_t index);

/* layout.c */
typedef struct {
    uint64_t at, virtual_size, rva, raw_size, raw_pointer, flags;
} section_header;

/* The headers or a section in memory. Its first `stored` bytes come from `offset` in the file. */
typedef struct {
    uint64_t rva, size, offset, stored;
} piece;

section_header section_at(const model_file *file, uint64_t index);
bool has_raw_data(section_header section);
piece headers_piece(const model_file *file);
piece section_piece(const model_file *file, uint64_t index);
bool sections_ascend(const model_file *file);

/*
 * The indexes of the sections for which `key` is not UNFIXED, by ascending key and then index. A
 * table of more than MOST_UNSORTED keeps its order. The caller frees the result.
 */
typedef uint64_t section_key(const model_file *file, uint64_t index);
section_key place_in_memory;
uint32_t *sorted_sections(const model_file *file, section_key *key, size_t *count);

/* The file offset at which the headers and all raw data have ended. */
uint64_t sections_end(const model_file *file);

/* The highest address that the image can reach. */
uint64_t top_address(const model_file *file);

/* Whether the image would pass the top of its address space if its RVA `first` lay at `address`. */
bool passes_the_top(const model_file *file, uint64_t first, uint64_t address);

/* What lies from `rva` to the end of its piece, whether or not the file is long enough. */
outcome piece_from(const model_file *file, uint64_t rva, piece *rest);
outcome read_rva(const model_file *file, uint64_t rva, uint64_t size, view *bytes);

/* symbols.c. Where the headers say that the symbols are, and the strings if the file holds them. */
view symbol_table(const model_file *file);
view string_table(const model_file *file);

#endif
