#include "compare/compare.h"

#include <stdio.h>

#define ERROR(name) [IS_##name] = PEGATE_ERR_##name

static const pegate_status statuses[OUTCOME_COUNT] = {
    [IS_OK] = PEGATE_OK,
    [IS_END] = PEGATE_END,
    [IS_ABSENT] = PEGATE_ABSENT,
    [IS_ZERO_FILL] = PEGATE_ZERO_FILL,
    ERROR(ARGUMENT),
    ERROR(NOT_PE),
    ERROR(TOO_LARGE),
    ERROR(DOS_HEADER_TRUNCATED),
    ERROR(FILE_HEADER_TRUNCATED),
    ERROR(PE_SIGNATURE),
    ERROR(OPTIONAL_HEADER_TRUNCATED),
    ERROR(OPTIONAL_MAGIC),
    ERROR(SECTION_TABLE_TRUNCATED),
    ERROR(UNMAPPED),
    ERROR(TRUNCATED),
    ERROR(SECTION_ORDER),
    ERROR(LIMIT),
    ERROR(REJECTED),
    ERROR(FORMAT),
    ERROR(TE_STRIPPED_SIZE),
    ERROR(MAPPED),
    ERROR(BUFFER_SIZE),
    ERROR(ADDRESS_FIXED),
    ERROR(ADDRESS_ALIGNMENT),
    ERROR(ADDRESS_RANGE),
    ERROR(LAYOUT),
    ERROR(RELOCATION_TABLE),
    ERROR(RELOCATION_BLOCK),
    ERROR(RELOCATION_TYPE),
    ERROR(RELOCATION_MACHINE),
    ERROR(RELOCATION_PAIR),
    ERROR(RELOCATION_TARGET),
    ERROR(RELOCATION_PROTECTED),
    ERROR(EXPORT_SLOT),
    ERROR(RESOURCE_TREE),
    ERROR(SIGNATURE),
    ERROR(BLOCK_SIZE),
    ERROR(CERTIFICATE_TABLE),
    ERROR(CERTIFICATE),
    ERROR(RAW_OVERLAP),
    ERROR(SBAT_SECTION),
    ERROR(SBAT_ROW),
    ERROR(SBAT_LIST),
    ERROR(REVOKED),
    ERROR(OBJECT),
    ERROR(SYMBOL_TABLE),
    ERROR(SYMBOL_NAME),
    ERROR(RELOCATION_COUNT),
    ERROR(ARCHIVE_HEADER),
    ERROR(SIGNATURE_LIST),
    ERROR(AUTHENTICODE),
};

static answer_listener *listening;
static bool as_mapped;

void listen_to_answers(answer_listener *listener)
{
    listening = listener;
}

static void report(const char *name, const char *what)
{
    (void)fprintf(stderr, "model and library differ on %s, in a %s: the library's %s is ", name,
                  as_mapped ? "loaded image" : "file", what);
}

static _Noreturn void differ(const char *name, const char *what, uint64_t library, uint64_t model)
{
    report(name, what);
    (void)fprintf(stderr, "%#llx, and the model's %#llx\n", (unsigned long long)library,
                  (unsigned long long)model);
    abort();
}

/* NULL if the model leaves this answer open. */
static const fact *fact_for(const char *what, uint64_t value, fact_kind kind)
{
    const fact *next = next_fact();

    see(value);
    if (next != NULL && next->kind == FACT_REST_UNFIXED)
        return NULL;
    if (next == NULL || next->kind != kind)
        differ("which answer comes next", what, value, next != NULL ? next->value : 0);
    take_fact();
    return next;
}

void agree(const char *what, uint64_t value)
{
    const fact *expected = fact_for(what, value, FACT_NUMBER);

    if (expected == NULL)
        return;
    if (expected->value != value && expected->value != UNFIXED)
        differ(expected->name, what, value, expected->value);
    if (listening != NULL)
        listening(expected->name, value);
}

bool agree_ok(const char *what, pegate_status status)
{
    const fact *expected = fact_for(what, status, FACT_OUTCOMES);

    if (expected == NULL)
        return status == PEGATE_OK;
    for (uint32_t i = 0; i < OUTCOME_COUNT; i++)
        if (statuses[i] == status && (expected->value & ONLY(i)) != 0)
            return status == PEGATE_OK;
    report(expected->name, what);
    (void)fprintf(stderr, "%s, and the model allows", pegate_name(PEGATE_NAMES_STATUS, status));
    for (uint32_t i = 0; i < OUTCOME_COUNT; i++)
        if ((expected->value & ONLY(i)) != 0)
            (void)fprintf(stderr, " %s", pegate_name(PEGATE_NAMES_STATUS, statuses[i]));
    (void)fputc('\n', stderr);
    abort();
}

bool agree_step(const char *what, const pegate_walk *walk, pegate_status status)
{
    if (agree_ok(what, status))
        return true;
    agree(what, walk->error_offset);
    return false;
}

void settle(void)
{
    const fact *left = next_fact();

    if (left != NULL && left->kind != FACT_REST_UNFIXED)
        differ(left->name, "count of further answers", 0, 1);
    forget_facts();
}

view view_in(const subject *s, pegate_bytes bytes)
{
    return (view){ (uintptr_t)bytes.data - (uintptr_t)s->input.data, bytes.size };
}

static uint8_t *make_buffer(const uint8_t *start, size_t size)
{
    uint8_t *buffer = malloc(size != 0 ? size : 1);

    REQUIRE(buffer != NULL);
    return start != NULL ? memcpy(buffer, start, size) : memset(buffer, 0xa5, size);
}

twins make_twins(const uint8_t *start, size_t size)
{
    return (twins){ make_buffer(start, size), make_buffer(start, size), size };
}

void agree_twins(const char *what, twins buffers)
{
    char name[32];
    size_t at = 0;

    if (memcmp(buffers.library, buffers.model, buffers.size) == 0)
        return;
    while (buffers.library[at] == buffers.model[at])
        at++;
    (void)snprintf(name, sizeof name, "byte %#zx", at);
    differ(name, what, buffers.library[at], buffers.model[at]);
}

void free_twins(twins buffers)
{
    free(buffers.library);
    free(buffers.model);
}

subject open_subject(const uint8_t *data, size_t size, opening how)
{
    subject s = { .file = open_file(data, size, how), .input = { .data = data, .size = size } };

    s.opened = how == OPEN_ANY     ? pegate_open(&s.image, data, size)
               : how == OPEN_IMAGE ? pegate_open_image(&s.image, data, size)
                                   : pegate_open_mapped(&s.image, data, size);
    return s;
}

model_file as_read_by(const subject *s, pegate_profile profile)
{
    model_file file = s->file;

    file.as_firmware = profile >= PEGATE_PROFILE_EDK2;
    return file;
}

void compare_opening(const subject *s)
{
    model_open(&s->file);
    (void)AGREE_OK(s->opened);
    AGREE(s->image.error_offset);
    AGREE_VIEW(s, s->image.bytes);
    AGREE(s->image.format);
    AGREE(s->image.machine);
    AGREE(s->image.characteristics);
    AGREE(s->image.subsystem);
    AGREE(s->image.dll_characteristics);
    AGREE(s->image.image_base);
    AGREE(s->image.section_count);
    AGREE(s->image.entry_point);
    AGREE(s->image.section_alignment);
    AGREE(s->image.file_alignment);
    AGREE(s->image.size_of_image);
    AGREE(s->image.size_of_headers);
    settle();
}

void compare(comparison *area, const uint8_t *data, size_t size)
{
    static const opening openings[] = { OPEN_ANY, OPEN_MAPPED };

    for (size_t i = 0; i < COUNT_OF(openings) && !fuzz_input_changes(); i++) {
        const subject s = open_subject(data, size, openings[i]);

        as_mapped = openings[i] == OPEN_MAPPED;
        compare_opening(&s);
        if (!as_mapped || s.opened == PEGATE_OK)
            area(&s);
    }
    as_mapped = false;
}
